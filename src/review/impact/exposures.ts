import type { Graph } from '../../graph/model.js';
import type { ImpactedExposure } from '../model.js';
import { sortedBy } from '../order.js';

/** The dashboards and the like that read a table whose values, rows or columns are affected. */
export function impactedExposures(head: Graph, affected: ReadonlySet<string>): ImpactedExposure[] {
  const impacted = head.exposures.flatMap(({ place, tables, ...exposure }) => {
    const ids = [...new Set(tables.map((table) => table.id))].filter((id) => affected.has(id));
    return ids.length > 0 ? { ...exposure, tables: ids, ...place } : [];
  });
  return sortedBy(impacted, ({ name }) => name);
}
