import type { Mark } from '../../lineage/model.js';
import type { DocumentColumn, LineageDocument } from '../document-model.js';
import type { Place } from '../model.js';
import { nameColumns } from '../stars.js';
import { columnFacts } from './columns.js';
import { compact } from './compact.js';
import { edgesInto } from './edges.js';
import { restoreGraph } from './restore.js';

/** Where a mark stands that a program has set. */
export const IN_CODE: Place = { file: '<code>', line: 1 };

/** What a program has said of a column. */
export function markInCode({ marks = [] }: DocumentColumn): Mark {
  const { pii, owner, tags, description, custom } = marks.find((mark) => mark.file === IN_CODE.file) ?? {};
  return compact({ pii, owner, tags, description, custom });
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
