import type { GraphColumn } from '../../graph/model.js';
import type { EdgeEnds, Review } from '../model.js';
import { sortedBy } from '../order.js';
import type { Pairing } from './pairing.js';
import type { Structure } from './structure.js';

/** Only a column that came, went or changed can have other edges, so a refactor shows none. */
export function compareEdges(pairing: Pairing, { columns, changed }: Structure): Review['edges'] {
  const onlyInto = (column: GraphColumn | undefined, other?: GraphColumn): EdgeEnds[] => {
    if (!column) return [];
    const known = new Set(other?.incoming.map((edge) => pairing.key(edge.from)));
    const sources = new Set(column.incoming.map((edge) => edge.from));
    return [...sources].filter((from) => !known.has(pairing.key(from))).map(({ id }) => ({ from: id, to: column.id }));
  };
  const ordered = (edges: EdgeEnds[]): EdgeEnds[] => sortedBy(edges, ({ from, to }) => `${to}\0${from}`);
  return {
    added: ordered([
      ...columns.added.flatMap((column) => onlyInto(column)),
      ...changed.flatMap(({ base, head }) => onlyInto(head, base)),
    ]),
    removed: ordered([
      ...columns.removed.flatMap((column) => onlyInto(column)),
      ...changed.flatMap(({ base, head }) => onlyInto(base, head)),
    ]),
  };
}
