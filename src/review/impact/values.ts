import type { GraphColumn } from '../../graph/model.js';
import type { Pairing } from '../diff/pairing.js';
import type { ImpactedColumn } from '../model.js';
import { sortedBy } from '../order.js';
import { Paths } from '../paths.js';
import { isPresent } from '../presence.js';

export interface Reach {
  readonly column: GraphColumn;
  readonly previous?: Reach;
}

/** The changed columns and all that they feed, each by its shortest path. */
export function reachOf(changed: readonly GraphColumn[]): Map<GraphColumn, Reach> {
  const reached = new Map<GraphColumn, Reach>(changed.map((column) => [column, { column }]));
  for (const previous of reached.values()) {
    for (const { to } of previous.column.outgoing) if (!reached.has(to)) reached.set(to, { column: to, previous });
  }
  return reached;
}

export function impactedColumns(pairing: Pairing, reached: ReadonlyMap<GraphColumn, Reach>): ImpactedColumn[] {
  const paths = new Paths<Reach>();
  const existed = ({ column }: Reach): boolean => {
    if (column.table.role === 'temporary' || column.dropped) return false;
    const base = pairing.columns.other(column);
    // What is read from an unread statement's table stands for its `*`, which is listed itself.
    return base !== undefined && (!column.table.defined || (isPresent(column) && isPresent(base)));
  };
  const impacted = [...reached.values()].filter((reach) => reach.previous && existed(reach));
  return sortedBy(impacted, ({ column }) => column.id).map((reach) => ({
    column: reach.column.id,
    ...paths.of(reach),
  }));
}
