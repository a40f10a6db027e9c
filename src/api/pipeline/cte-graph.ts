import { reachable } from '../../graph/collections.js';
import type { DocumentHop } from '../../graph/document-model.js';
import { freeId } from '../../graph/draft.js';
import { type Direction, IndexedColumnGraph } from './column-graph.js';
import type { Column, ColumnGraph, ColumnNode, Edge, Query, Step, Trace } from './model.js';

export type CteGraph = IndexedColumnGraph<ColumnNode, Step>;

/** The graph with each edge that passes through CTEs or subqueries replaced by its steps. */
export function withCtes(plain: ColumnGraph<Column, Edge>, queries: readonly Query[]): CteGraph {
  const nodes = new Map<string, ColumnNode>(plain.columns);
  const steps: Step[] = [];
  const covered = new Set<string>();
  for (const { id: queryId, hops = [] } of queries) {
    const own: (ColumnNode | undefined)[] = [];
    for (const hop of hops) {
      const to = hop.relation === undefined ? plain.columns.get(hop.column) : addCteColumn(nodes, hop, queryId);
      own.push(to);
      if (to?.layer === 'table') covered.add(`${queryId}\0to\0${to.id}`);
      for (const pointer of hop.from) {
        const from = typeof pointer === 'number' ? own[pointer] : plain.columns.get(pointer);
        if (from?.layer === 'table') covered.add(`${queryId}\0from\0${from.id}`);
        if (from && to) steps.push({ from, to, queryId });
      }
    }
  }
  const isDirect = ({ from, to, queryId }: Edge): boolean =>
    !covered.has(`${queryId}\0to\0${to.id}`) || !covered.has(`${queryId}\0from\0${from.id}`);
  return new IndexedColumnGraph(nodes, [...steps, ...plain.edges.filter(isDirect)]);
}

function addCteColumn(nodes: Map<string, ColumnNode>, hop: DocumentHop, queryId: string): ColumnNode {
  const { relation: table = '', column: name, expression } = hop;
  const id = freeId(`${queryId}:${table}.${name}`, nodes);
  const node = { layer: 'cte', id, table, name, expression, queryId } as const;
  nodes.set(id, node);
  return node;
}

/**
 * The steps among `columns`, which are all that `start` reaches. A CTE may pack several columns into one struct,
 * so its steps alone would lead to more.
 */
export function traceThroughCtes(graph: CteGraph, start: Column, columns: Set<Column>, direction: Direction): Trace {
  const allowed = (node: ColumnNode): boolean => node.layer === 'cte' || columns.has(node);
  const reached = reachable<ColumnNode>([start], (node) => graph.next(node, direction).filter(allowed));
  const feedsColumn = reachable<ColumnNode>(columns, (node) =>
    graph.next(node, 'backward').filter((other) => reached.has(other)),
  );
  const kept = new Set([...reached].filter((node) => feedsColumn.has(node)));
  const edges = [...kept].flatMap((node) => graph.edgesAt(node, direction));
  return { nodes: [...kept], edges: edges.filter(({ from, to }) => kept.has(from) && kept.has(to)) };
}
