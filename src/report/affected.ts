import { unique } from '../graph/collections.js';
import type { Review } from '../review/model.js';
import { columnFacts } from './facts.js';

/** The tables whose columns or rows a review found new or different. */
export function affectedTables(review: Review): string[] {
  const { tables, columns, impact } = review;
  const columnIds = [
    ...columns.added,
    ...columns.removed,
    ...columns.changed,
    ...columns.renamed.map(({ to }) => to),
    ...impact.columns.map(({ column }) => column),
  ];
  const removed = new Set(tables.removed);
  return unique([
    ...tables.added,
    ...tables.renamed.map(({ to }) => to),
    ...columnIds.map((id) => columnFacts(review, id).table),
    ...[...impact.rows, ...impact.broken].map(({ table }) => table),
  ]).filter((table) => !removed.has(table));
}
