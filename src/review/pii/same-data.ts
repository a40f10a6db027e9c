import { groupBy, reachable } from '../../graph/collections.js';
import type { GraphColumn, GraphEdge } from '../../graph/model.js';
import { overlap, WHOLE } from '../../graph/pii/field-paths.js';
import type { Pairing } from '../diff/pairing.js';

/** Whether a column on base and one on head are made from some of the same data. */
export function shareData(pairing: Pairing, a: GraphColumn, b: GraphColumn): boolean {
  if (shareInput(pairing, ingredients(a), ingredients(b))) return true;
  // Two fields of one document are not the same data, though they come from one column.
  const whole = (column: GraphColumn): GraphColumn[] =>
    ingredients(column).flatMap((edge) => (edge.path ? [] : edge.from));
  const upstream = (column: GraphColumn): GraphEdge[] => [...reachable([column], whole)].flatMap(ingredients);
  return shareInput(pairing, upstream(a), upstream(b));
}

/** The edges by which data arrives, rather than only choosing among other data. */
function ingredients(column: GraphColumn): GraphEdge[] {
  const readable = column.incoming.filter((edge) => edge.form !== 'none');
  const parts = readable.filter((edge) => edge.kind !== 'condition');
  return parts.length > 0 ? parts : readable;
}

function shareInput(pairing: Pairing, own: readonly GraphEdge[], other: readonly GraphEdge[]): boolean {
  const byKey = groupBy(own, (edge) => pairing.key(edge.from));
  return other.some(({ from, path = WHOLE }) =>
    byKey.get(pairing.key(from))?.some(({ path: read = WHOLE }) => overlap(read, path)),
  );
}
