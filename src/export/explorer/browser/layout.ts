import { Graph, layout } from '@dagrejs/dagre';
import { type Column, type Item, type Table, tableOf } from './graph.js';
import { badgesOf, partsOf } from './labels.js';
import type { Scene, Wire } from './scene.js';

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rectangle extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly bounds: Rectangle;
  readonly cards: ReadonlyMap<Table, Rectangle>;
  /** Each table's heading and each column's row. */
  readonly rows: ReadonlyMap<Item, Rectangle>;
  /** SVG path data. */
  readonly paths: ReadonlyMap<Wire, string>;
}

/** What we use of dagre's graph, whose own declarations do not resolve under `NodeNext`. */
interface DagreGraph {
  setGraph(options: object): void;
  setNode(name: string, size: object): void;
  setEdge(from: string, to: string, options: object): void;
  edgeCount(): number;
  graph(): Partial<Rectangle>;
  /** `x` and `y` are its centre. */
  node(name: string): Rectangle;
  edge(from: string, to: string): { points: Point[] } | undefined;
}

// The style sheet gives rows these heights, and a font whose characters are this wide.
const HEAD = 34;
const ROW = 22;
const CHARACTER = 7.3;
const QUALIFIER_SCALE = 0.8;

/** Dagre's time grows steeply with links. Any beyond these are drawn, but do not steer the layout. */
const MOST_LINKS = 300;

export const hasFooter = (table: Table, shown: readonly Column[]): boolean =>
  shown.length > 0 && shown.length < table.columns.length;

function sizeOf(table: Table, shown: readonly Column[]): { width: number; height: number } {
  const widthOf = (item: Item): number =>
    Math.max(partsOf(item)[1].length, item.kind === 'table' ? partsOf(item)[0].length * QUALIFIER_SCALE : 0) *
      CHARACTER +
    badgesOf(item).reduce((sum, { text }) => sum + text.length * 6.5 + 18, 26);
  const width = Math.min(Math.max(...[table, ...shown].map(widthOf), shown.length > 0 ? 150 : 60), 440);
  return { width, height: HEAD + (shown.length + Number(hasFooter(table, shown))) * ROW };
}

function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      if (!last) return `M${x} ${y}`;
      const reach = x < last.x ? 60 : (x - last.x) / 2;
      return `C${last.x + reach} ${last.y} ${x - reach} ${y} ${x} ${y}`;
    })
    .join('');
}

/** Dagre places the tables and finds the lanes between them; wires then run from row to row along those lanes. */
export function layOut({ cards, wires }: Scene): Layout {
  const graph: DagreGraph = new Graph();
  const isOverview = [...cards.values()].every((shown) => shown.length === 0);
  graph.setGraph({
    rankdir: 'LR',
    nodesep: isOverview ? 8 : 18,
    edgesep: isOverview ? 1 : 10,
    ranksep: wires.length > 3 * cards.size ? 130 : 70,
  });
  const names = new Map([...cards.keys()].map((table, index) => [table, `t${index}`]));
  const nameOf = (item: Item): string => names.get(tableOf(item)) ?? '';
  for (const [table, shown] of cards) graph.setNode(nameOf(table), sizeOf(table, shown));
  for (const { from, to } of wires) {
    if (nameOf(from) !== nameOf(to) && graph.edgeCount() < MOST_LINKS) graph.setEdge(nameOf(from), nameOf(to), {});
  }
  if (cards.size > 0) layout(graph);

  // The cards of one rank share their centre, and are all given the width of the widest.
  const rankWidths = new Map<number, number>();
  for (const name of names.values()) {
    const { x, width } = graph.node(name);
    rankWidths.set(Math.round(x), Math.max(rankWidths.get(Math.round(x)) ?? 0, width));
  }
  const places = new Map<Table, Rectangle>();
  const rows = new Map<Item, Rectangle>();
  for (const [table, shown] of cards) {
    const { x, y, height } = graph.node(nameOf(table));
    const width = rankWidths.get(Math.round(x)) ?? 0;
    const card = { x: x - width / 2, y: y - height / 2, width, height };
    places.set(table, card);
    rows.set(table, { ...card, height: HEAD });
    shown.forEach((column, index) => rows.set(column, { ...card, y: card.y + HEAD + index * ROW, height: ROW }));
  }

  // A lane is level for the width of each rank that it passes, so that it clears the cards there.
  const across = ({ x, y }: Point): Point[] => {
    const width = rankWidths.get(Math.round(x));
    return width === undefined ? [] : [-1, 1].map((side) => ({ x: x + (side * width) / 2, y }));
  };
  const middle = ({ x, y, width, height }: Rectangle): Point => ({ x: x + width / 2, y: y + height / 2 });
  const pathOf = (wire: Wire): string => {
    const [from, to] = [rows.get(wire.from), rows.get(wire.to)];
    if (!from || !to) return '';
    const [start, end] = [
      { ...middle(from), x: from.x + from.width },
      { ...middle(to), x: to.x },
    ];
    if (nameOf(wire.from) === nameOf(wire.to))
      return `M${start.x} ${start.y - 4}C${start.x + 36} ${start.y - 8} ${start.x + 36} ${end.y + 8} ${start.x} ${end.y + 4}`;
    if (end.x < start.x) return curveThrough([start, end]);
    const lane = (graph.edge(nameOf(wire.from), nameOf(wire.to))?.points ?? []).slice(1, -1).flatMap(across);
    return curveThrough([start, ...lane, end]);
  };

  const { width = 0, height = 0 } = graph.graph();
  return {
    bounds: { x: 0, y: 0, width, height },
    cards: places,
    rows,
    paths: new Map(wires.map((wire) => [wire, pathOf(wire)])),
  };
}
