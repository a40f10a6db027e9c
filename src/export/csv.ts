import type { LineageDocument } from '../graph/document-model.js';
import { type Cell, printCsv } from '../report/csv.js';
import { groupBy } from '../graph/collections.js';
import { columnsByTable, tableInputs } from './lookup.js';

/** Headings with what stands under each. Users' sheets count on their order: add only at the end. */
function sheet<Row>(rows: readonly Row[], fields: Readonly<Record<string, (row: Row) => Cell>>): string {
  const cells = Object.values(fields);
  return printCsv([Object.keys(fields), ...rows.map((row) => cells.map((cell) => cell(row)))]);
}

const list = (items: Iterable<string> = []): string => [...items].join(', ');

export function columnsCsv({ columns, edges }: LineageDocument): string {
  const incoming = groupBy(edges, ({ to }) => to);
  return sheet(
    columns.filter((column) => !column.dropped),
    {
      id: (column) => column.id,
      table: (column) => column.table,
      column: (column) => column.name,
      type: (column) => column.type,
      pii: (column) => column.pii,
      pii_source: (column) => column.piiSource,
      owner: (column) => column.owner,
      tags: (column) => list(column.tags),
      description: (column) => column.description,
      inputs: (column) => list(incoming.get(column.id)?.map(({ from }) => from)),
      expression: (column) => column.expression?.replace(/\s*\n\s*/g, ' '),
      custom: ({ custom }) => (Object.keys(custom).length > 0 ? JSON.stringify(custom) : undefined),
      file: (column) => column.file,
      line: (column) => column.line,
    },
  );
}

export function tablesCsv(document: LineageDocument): string {
  const columns = columnsByTable(document);
  const inputs = tableInputs(document);
  const links = [...inputs].flatMap(([to, tables]) => [...tables.keys()].map((from) => ({ from, to })));
  const readers = groupBy(links, ({ from }) => from);
  return sheet(document.tables, {
    id: (table) => table.id,
    role: (table) => table.role,
    defined: (table) => table.defined,
    columns: (table) => table.columns.length,
    pii_columns: (table) => columns.get(table.id)?.filter(({ pii }) => pii).length ?? 0,
    owner: (table) => table.owner,
    tags: (table) => list(table.tags),
    description: (table) => table.description,
    reads: (table) => list(inputs.get(table.id)?.keys()),
    read_by: (table) => list(readers.get(table.id)?.map(({ to }) => to)),
    file: (table) => table.file,
    line: (table) => table.line,
  });
}
