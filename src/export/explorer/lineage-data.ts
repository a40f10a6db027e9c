import { groupBy } from '../../graph/collections.js';
import type { DocumentColumn, DocumentTable, LineageDocument } from '../../graph/document-model.js';
import { linesOf } from '../../report/comment/sql-diff.js';
import { count } from '../../report/words.js';
import { carriesPii, columnsById, tableInputs } from '../lookup.js';
import type { ColumnData, Described, EdgeData, ExplorerData } from './data.js';

const LEVELS = { error: 'error', warning: 'warning', info: 'notice' } as const;

export function indexesOf(ids: readonly string[]): Map<string, number> {
  return new Map(ids.map((id, index) => [id, index]));
}

/** Empty lists are left out, since there may be 50,000 of them. */
function described(subject: DocumentTable | DocumentColumn): Omit<Described, 'id'> {
  const { description, owner, tags, custom = {}, file, line } = subject;
  const filled = {
    tags: tags.length > 0 ? tags : undefined,
    custom: Object.keys(custom).length > 0 ? custom : undefined,
  };
  return { description, owner, file, line, ...filled };
}

function piiOf({ pii, piiForm = 'raw', suspected }: DocumentColumn): ColumnData['pii'] {
  return pii ? piiForm : suspected ? 'suspected' : undefined;
}

export function lineageData(document: LineageDocument): ExplorerData {
  const tableAt = indexesOf(document.tables.map(({ id }) => id));
  const columnAt = indexesOf(document.columns.map(({ id }) => id));
  const columns = columnsById(document);
  const inputs = tableInputs(document);
  const statements = document.statements.filter(({ writes, type }) => writes.length > 0 && type !== 'drop');
  const writers = groupBy(
    statements.flatMap(({ writes }, index) => writes.map((table) => ({ table, index }))),
    ({ table }) => table,
  );
  const summary = [count(document.tables.length, 'table'), count(document.columns.length, 'column'), document.dialect];

  return {
    summary: summary.join(' · '),
    tables: document.tables.map((table) => ({
      id: table.id,
      role: table.dropped ? 'dropped' : inputs.has(table.id) || table.role !== 'table' ? table.role : 'source',
      reads: [...(inputs.get(table.id)?.keys() ?? [])].flatMap((id) => tableAt.get(id) ?? []),
      statements: writers.get(table.id)?.map(({ index }) => index) ?? [],
      ...described(table),
    })),
    columns: document.columns.map((column) => ({
      id: column.id === `${column.table}.${column.name}` ? undefined : column.id,
      table: tableAt.get(column.table) ?? -1,
      name: column.name,
      type: column.type,
      pii: piiOf(column),
      piiVia: column.piiVia === undefined ? undefined : columnAt.get(column.piiVia),
      expression: column.expression && linesOf(column.expression).join('\n'),
      ...described(column),
    })),
    edges: document.edges.map((edge): EdgeData => {
      const [from, to] = [columns.get(edge.from), columns.get(edge.to)];
      const plain = [columnAt.get(edge.from) ?? -1, columnAt.get(edge.to) ?? -1, edge.kind] as const;
      return from && to && carriesPii(edge, from, to) ? [...plain, 'pii'] : plain;
    }),
    rowEdges: document.rowEdges.map(({ from, to, kind }) => [columnAt.get(from) ?? -1, tableAt.get(to) ?? -1, kind]),
    statements: statements.map(({ file, line, sql, status }) => ({ file, line, sql, status })),
    findings: document.issues
      .toSorted((a, b) => Number(a.severity === 'info') - Number(b.severity === 'info'))
      .map(({ severity, code, message, table, file, line }) => ({
        level: LEVELS[severity],
        title: table ? `${code}: ${table}` : code,
        message,
        subject: table,
        file,
        line,
      })),
  };
}
