import type { Mark } from '../../lineage/model.js';
import type { DocumentColumn, DocumentTable, LineageDocument } from '../document-model.js';
import { mergeMarks } from '../draft.js';
import type { Place } from '../model.js';
import { nameColumns } from '../stars.js';
import { columnFacts } from './columns.js';
import { compact } from './compact.js';
import { edgesInto } from './edges.js';
import { restoreGraph } from './restore.js';

/** Where a mark stands that a program has set. */
const IN_CODE: Place = { file: '<code>', line: 1 };

/** What a program has said of a column or table. */
export function markInCode({ marks = [] }: DocumentColumn | DocumentTable): Mark {
  const { pii, owner, tags, description, custom } = marks.find((mark) => mark.file === IN_CODE.file) ?? {};
  return compact({ pii, owner, tags, description, custom });
}

/** The table with this mark in place of any that a program set before. */
export function withTableMark(table: DocumentTable, mark: Mark): DocumentTable {
  const isSet = Object.keys(mark).length > 0;
  if (!isSet && !table.marks) return table;
  const { description, owner, tags, custom, file = '', line = 1 } = table;
  const stated = table.marks?.[0] ?? compact({ description, owner, tags, custom, file, line });
  const merged = mergeMarks([stated, mark]);
  const marks = isSet ? [stated, { ...mark, ...IN_CODE }] : undefined;
  return compact({ ...table, ...merged, pii: undefined, tags: merged.tags ?? [], marks });
}

/** The document with these marks, by column id, in place of any that a program set before, and all that follows. */
export function withMarks(document: LineageDocument, marks: ReadonlyMap<string, Mark>): LineageDocument {
  const graph = restoreGraph(document);
  nameColumns(graph, marks.keys());
  for (const [id, mark] of marks) {
    const column = graph.columns.get(id);
    if (!column) continue;
    column.marks = column.marks.filter((other) => other.place.file !== IN_CODE.file);
    if (Object.keys(mark).length > 0) column.marks.push({ ...mark, place: IN_CODE });
  }
  const factsOf = columnFacts(graph, document.piiPatterns ?? []);
  const before = new Map(document.columns.map((column) => [column.id, column]));
  const columns = [...graph.tables.values()].flatMap((table) => table.columns);
  const namesIn = (id: string): string[] =>
    graph.tables.get(id)?.columns.flatMap((column) => (column.dropped ? [] : column.name)) ?? [];
  return {
    ...document,
    tables: document.tables.map((table) => ({ ...table, columns: namesIn(table.id) })),
    columns: columns.map((column) => {
      const { expression, statement, fingerprint } = before.get(column.id) ?? {};
      return compact({ ...factsOf(column), expression, statement, fingerprint });
    }),
    edges: columns.flatMap(edgesInto),
  };
}
