import { z } from 'zod';
import { compact } from '../../../graph/document/compact.js';
import type { DocumentTable } from '../../../graph/document-model.js';
import { REST } from '../../../lineage/model.js';
import { count } from '../../../report/words.js';
import type { Lineage } from '../lineage.js';
import { findTable } from '../subject.js';
import { matching } from './matching.js';
import { columnEntry, listing, noted, notesOn, PAGE, text, type Tool } from './tool.js';

interface TableEntry extends Pick<DocumentTable, 'id' | 'role' | 'owner' | 'description' | 'file' | 'line'> {
  readonly isSource: boolean;
  readonly columnCount: number;
}

export function tableEntry(lineage: Lineage, id: string): TableEntry {
  const { role, owner, description, file, line, columns } = lineage.tables.get(id) as DocumentTable;
  const isSource = lineage.state.tableGraph.tables.get(id)?.isSource === true;
  const columnCount = columns.filter((name) => name !== REST).length;
  return compact({ id, role, isSource, columnCount, owner, description, file, line });
}

export function tableLine({ id, role, isSource, owner, description }: TableEntry, note?: string): string {
  return noted(id, [note, isSource && 'source', role !== 'table' && role, owner && `owner: ${owner}`], description);
}

export const listTables: Tool<'list_tables'> = {
  description: 'The tables and views of the project, with owners and descriptions.',
  example: 'What tables are there?',
  input: z.strictObject({
    pattern: text('Only ids that hold this text; * stands for anything').optional(),
    kind: z.enum(['source', 'final']).optional().describe('source: built from no table; final: read by none'),
    ...PAGE,
  }),
  async run(args, context) {
    const lineage = await context.lineage();
    const { tableGraph } = lineage.state;
    const { kind, pattern } = args;
    const ofKind = kind && (kind === 'source' ? tableGraph.getSourceTables() : tableGraph.getFinalTables());
    const ids = (ofKind ?? lineage.document.tables)
      .map(({ id }) => id)
      .filter((id) => !lineage.tables.get(id)?.dropped);
    const found = pattern === undefined ? ids : matching(lineage, ids, pattern, [(id) => id]);
    const what = count(found.length, kind ? `${kind} table` : 'table') + (pattern ? ` matching "${pattern}"` : '');
    const tables = found.map((id) => tableEntry(lineage, id));
    return listing(
      `${what}${found.length > 0 ? ':' : '.'}`,
      tables,
      (table) => tableLine(table, count(table.columnCount, 'column')),
      args,
    );
  },
};

export const getTableSchema: Tool<'get_table_schema'> = {
  description: "A table's columns, with types, expressions, descriptions, owners and PII.",
  example: 'What columns does staging.orders have?',
  input: z.strictObject({ table: text('The table'), ...PAGE }),
  async run(args, context) {
    const lineage = await context.lineage();
    const { id, open = false } = findTable(lineage, args.table);
    const table = tableEntry(lineage, id);
    const columns = lineage.columnsOf(id).filter(({ name }) => name !== REST);
    const headline = `${tableLine(table)}\n${count(columns.length, 'column')}${open ? ' known; it may have more' : ''}:`;
    const result = listing(
      headline,
      columns.map(columnEntry),
      (column) => noted(column.name, [column.type, ...notesOn(column)], column.description),
      args,
    );
    return { ...result, data: { ...table, open, columns: result.data }, arguments: { table: id } };
  },
};

export const getExecutionOrder: Tool<'get_execution_order'> = {
  description: 'The order in which tables must be built. Tables of one level can be built at the same time.',
  example: 'In what order do things run?',
  input: z.strictObject({ table: text('Only what this table needs').optional(), ...PAGE }),
  async run(args, context) {
    const lineage = await context.lineage();
    const goal = args.table === undefined ? undefined : findTable(lineage, args.table).id;
    const needed = goal === undefined ? undefined : lineage.reachTables([goal], 'backward');
    const levels = new Map<string, number>();
    for (const { id } of lineage.state.tableGraph.getExecutionOrder()) {
      const before = lineage.nextTables(id, 'backward').map((source) => levels.get(source) ?? 0);
      if (needed?.has(id) !== false) levels.set(id, before.reduce((a, b) => Math.max(a, b), 0) + 1);
    }
    const order = [...levels].sort((a, b) => a[1] - b[1]).map(([id, level]) => ({ ...tableEntry(lineage, id), level }));
    const headline = `${count(order.length, 'table')} in order${goal ? `, to build ${goal}` : ''}; those of one level can run together:`;
    const result = listing(headline, order, ({ id, level, file }) => noted(`${level}. ${id}`, [file]), args);
    return { ...result, arguments: compact({ table: goal }) };
  },
};
