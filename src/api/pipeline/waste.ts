import { groupBy } from '../../graph/collections.js';
import type { LineageDocument } from '../../graph/document-model.js';
import { REST } from '../../lineage/model.js';

/** Columns that a query builds for other queries, yet that feed no value and decide no rows. */
export function unusedColumns({ tables, columns, edges, rowEdges, statements, exposures }: LineageDocument): string[] {
  const used = new Set([
    ...edges.filter(({ from, to }) => from !== to).map(({ from }) => from),
    ...rowEdges.map(({ from }) => from),
    ...statements.filter(({ writes }) => writes.length === 0).flatMap(({ references }) => references),
  ]);
  const read = new Set(statements.flatMap(({ reads, writes }) => reads.filter((table) => !writes.includes(table))));
  const exposed = new Set(exposures.flatMap((exposure) => exposure.tables));
  const judged = new Set(
    tables.filter(({ id, defined }) => defined && read.has(id) && !exposed.has(id)).map(({ id }) => id),
  );
  return columns
    .filter(({ id, table, name, dropped }) => judged.has(table) && name !== REST && !dropped && !used.has(id))
    .map(({ id }) => id);
}

/** Groups of columns that are computed in the same way from the same columns. */
export function repeatedTransformations({ columns, edges }: LineageDocument): string[][] {
  const computed = new Set(edges.filter(({ kind }) => kind !== 'copy' && kind !== 'unread').map(({ to }) => to));
  const candidates = columns.filter(({ id, fingerprint }) => computed.has(id) && fingerprint !== undefined);
  return [...groupBy(candidates, (column) => column.fingerprint).values()]
    .filter((group) => group.length > 1)
    .map((group) => group.map(({ id }) => id));
}
