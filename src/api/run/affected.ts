import { unique } from '../../graph/collections.js';
import type { Review } from '../../review/model.js';

/** The tables whose columns or rows a review found new or different. */
export function affectedTables({ tables, columns, impact, facts }: Review): string[] {
  const columnIds = [
    ...columns.added,
    ...columns.removed,
    ...columns.changed,
    ...columns.renamed.map(({ to }) => to),
    ...impact.columns.map(({ column }) => column),
  ];
  return unique([
    ...tables.added,
    ...tables.renamed.map(({ to }) => to),
    ...columnIds.flatMap((id) => facts.columns[id]?.table ?? []),
    ...[...impact.rows, ...impact.broken].map(({ table }) => table),
  ]);
}
