import { groupBy, reachable } from '../../graph/collections.js';
import { components } from '../../graph/components.js';
import type { ColumnGraph, ColumnNode, Step } from './model.js';

export type Direction = 'backward' | 'forward';

export class IndexedColumnGraph<Node extends ColumnNode, Link extends Step<Node>> implements ColumnGraph<Node, Link> {
  readonly #incoming: ReadonlyMap<string, Link[]>;
  readonly #outgoing: ReadonlyMap<string, Link[]>;

  constructor(
    readonly columns: ReadonlyMap<string, Node>,
    readonly edges: readonly Link[],
  ) {
    this.#incoming = groupBy(edges, (edge) => edge.to.id);
    this.#outgoing = groupBy(edges, (edge) => edge.from.id);
  }

  getIncoming(id: string): readonly Link[] {
    return this.#incoming.get(id) ?? [];
  }

  getOutgoing(id: string): readonly Link[] {
    return this.#outgoing.get(id) ?? [];
  }

  getSourceColumns(): Node[] {
    return [...this.columns.values()].filter((column) => !this.#incoming.has(column.id));
  }

  getFinalColumns(): Node[] {
    return [...this.columns.values()].filter((column) => !this.#outgoing.has(column.id));
  }

  edgesAt({ id }: Node, direction: Direction): readonly Link[] {
    return direction === 'forward' ? this.getOutgoing(id) : this.getIncoming(id);
  }

  next(node: Node, direction: Direction): Node[] {
    return this.edgesAt(node, direction).map((edge) => (direction === 'forward' ? edge.to : edge.from));
  }

  /** Nearest first, starting with `start`. */
  reach(start: Node, direction: Direction): Set<Node> {
    return reachable([start], (node) => this.next(node, direction));
  }

  /** Where the ways up from a column end. Columns that only feed one another end there together. */
  origins(start: Node): Node[] {
    const groups = components([start], (node) => this.next(node, 'backward'));
    const isEnd = (group: readonly Node[]): boolean => {
      const members = new Set(group);
      return group.every((node) => this.next(node, 'backward').every((source) => members.has(source)));
    };
    return groups.filter(isEnd).flatMap((group) => group.filter((node) => node !== start));
  }

  /** A shortest one; none when `from` does not reach `to`. */
  path(from: Node, to: Node): Link[] {
    const arrivals = new Map<Node, Link | undefined>([[from, undefined]]);
    for (const node of arrivals.keys()) {
      if (node === to) break;
      for (const edge of this.getOutgoing(node.id)) if (!arrivals.has(edge.to)) arrivals.set(edge.to, edge);
    }
    const path: Link[] = [];
    for (let edge = arrivals.get(to); edge; edge = arrivals.get(edge.from)) path.push(edge);
    return path.reverse();
  }
}
