import type { Form } from '../../lineage/model.js';
import { compareText, groupBy } from '../collections.js';
import type { DocumentEdge, DocumentRowEdge, DocumentWay } from '../document-model.js';
import type { GraphColumn, GraphEdge, GraphTable } from '../model.js';
import { compact } from './compact.js';

const MOST_READABLE_FIRST: readonly Form[] = ['raw', 'derived', 'hashed', 'none'];

/** One edge for each column that feeds this one. */
export function edgesInto(column: GraphColumn): DocumentEdge[] {
  return [...groupBy(column.incoming, (edge) => edge.from.id)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([from, edges]) => {
      const [way, ...otherWays] = distinctWays(edges) as [DocumentWay, ...DocumentWay[]];
      return { from, to: column.id, ...way, ...(otherWays.length > 0 && { otherWays }) };
    });
}

function distinctWays(edges: readonly GraphEdge[]): DocumentWay[] {
  if (edges.length === 1) return edges.map(wayOf);
  const ways = edges.toSorted((a, b) => weakness(a) - weakness(b)).map(wayOf);
  return [...new Map(ways.map((way) => [JSON.stringify(way), way])).values()];
}

function weakness({ form, cleared, uncertain, path }: GraphEdge): number {
  return MOST_READABLE_FIRST.indexOf(form) * 8 + (cleared ? 4 : 0) + (uncertain ? 2 : 0) + (path ? 1 : 0);
}

function wayOf({ kind, form, path, except, uncertain, cleared, statement, place }: GraphEdge): DocumentWay {
  return compact({ kind, form, path, except, uncertain, cleared, statement: statement.id, line: place.line });
}

/** One edge for each column and each kind of clause in which it decides the table's rows. */
export function rowEdgesInto(table: GraphTable): DocumentRowEdge[] {
  const edges = new Map<string, DocumentRowEdge>();
  for (const { kind, inputs } of table.writes.flatMap((write) => write.clauses)) {
    for (const { id } of inputs) edges.set(`${id}\0${kind}`, { from: id, to: table.id, kind });
  }
  return [...edges].sort(([a], [b]) => compareText(a, b)).map(([, edge]) => edge);
}
