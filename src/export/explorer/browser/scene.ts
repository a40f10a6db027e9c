import { ensure, reachable } from '../../../graph/collections.js';
import { count, figure } from '../../../report/words.js';
import { type Column, type Edge, type Graph, inputsOf, type Item, outputsOf, type Table, tableOf } from './graph.js';
import { type Filters, isFiltering, passes, search } from './search.js';

export interface Wire {
  readonly from: Item;
  readonly to: Item;
  readonly mark?: Edge['mark'];
}

/** The part of the graph that is drawn. It stays small, whatever the size of the whole. */
export interface Scene {
  /** Each table with the columns that it shows. */
  readonly cards: ReadonlyMap<Table, readonly Column[]>;
  readonly wires: readonly Wire[];
  /** Says what was left out, if anything was. */
  readonly cut?: string;
}

interface Budget {
  readonly tables: number;
  readonly columns: number;
  /** Columns in one card. */
  readonly rows: number;
}

const MOST_WIRES = 1500;

/** Takes items in the order offered, while the budget lasts. */
class Stage {
  readonly cards = new Map<Table, Set<Column>>();
  private columns = 0;

  constructor(private readonly budget: Budget) {}

  has(item: Item): boolean {
    const card = this.cards.get(tableOf(item));
    return card !== undefined && (item.kind === 'table' || card.has(item));
  }

  offer(item: Item, rows = this.budget.rows): boolean {
    if (this.has(item)) return true;
    const table = tableOf(item);
    if (!this.cards.has(table) && this.cards.size >= this.budget.tables) return false;
    if (item.kind === 'column' && (this.columns >= this.budget.columns || (this.cards.get(table)?.size ?? 0) >= rows)) {
      return false;
    }
    const card = ensure(this.cards, table, () => new Set());
    if (item.kind === 'column') {
      card.add(item);
      this.columns++;
    }
    return true;
  }

  /** Two tables get a wire of their own only where `joins` says so and no column wire joins them. */
  scene(joins: (from: Table, to: Table) => boolean, cut?: string): Scene {
    const cards = new Map(
      [...this.cards].map(([table, shown]) => [table, table.columns.filter((one) => shown.has(one))]),
    );
    const wires = [...cards].flatMap(([to, columns]): Wire[] => {
      const edges = columns.flatMap(({ incoming }) => incoming.filter(({ from }) => this.has(from)));
      const wired = new Set(edges.map(({ from }) => from.table));
      const others = [...to.upstream].filter((from) => this.has(from) && !wired.has(from) && joins(from, to));
      return [...edges, ...others.map((from) => ({ from, to }))];
    });
    const over =
      wires.length > MOST_WIRES ? `Showing ${figure(MOST_WIRES)} of ${count(wires.length, 'edge')}` : undefined;
    return { cards, wires: wires.slice(0, MOST_WIRES), cut: cut ?? over };
  }
}

function partOf(stage: Stage, wanted: readonly Item[], noun: string): string | undefined {
  const shown = wanted.filter((item) => stage.has(item)).length;
  return shown < wanted.length ? `Showing ${figure(shown)} of ${count(wanted.length, noun)}` : undefined;
}

function ofColumn(column: Column, filters: Filters, scale: number): Scene {
  const stage = new Stage({ tables: 30 * scale, columns: 150 * scale, rows: 25 * scale });
  const sides = [inputsOf, outputsOf].map((next) => (from: Column) => next(from).filter((one) => passes(one, filters)));
  stage.offer(column);
  // Both ways at once, so that a wide upstream leaves room for the downstream.
  const queue = sides.map((next) => ({ from: column, next }));
  for (const { from, next } of queue) {
    for (const other of next(from)) if (!stage.has(other) && stage.offer(other)) queue.push({ from: other, next });
  }
  const all = new Set(sides.flatMap((next) => [...reachable([column], next)]));
  return stage.scene(() => false, partOf(stage, [...all], 'column'));
}

function ofTable(table: Table, filters: Filters, scale: number): Scene {
  const stage = new Stage({ tables: 25 * scale, columns: 250 * scale, rows: 10 * scale });
  const own = table.columns.filter((column) => passes(column, filters));
  const neighbours = [...table.upstream, ...table.downstream];
  stage.offer(table);
  const shown = own.filter((column) => stage.offer(column, 80 * scale));
  for (const other of [...table.upstream].slice(0, 12 * scale)) stage.offer(other);
  for (const other of [...table.downstream, ...table.upstream]) stage.offer(other);
  for (const column of shown) for (const other of [...inputsOf(column), ...outputsOf(column)]) stage.offer(other);
  const cut = partOf(stage, own, 'column') ?? partOf(stage, neighbours, 'neighbouring table');
  return stage.scene((from, to) => from === table || to === table, cut);
}

function ofMatches(graph: Graph, filters: Filters, scale: number): Scene {
  const stage = new Stage({ tables: 40 * scale, columns: 200 * scale, rows: 12 * scale });
  const matches = search(graph, '', filters);
  for (const item of matches) stage.offer(item);
  // Where a leak comes from and what a break lost are unchanged themselves, but tell the story.
  for (const item of matches) {
    if (item.kind !== 'column' || item.change !== 'leak' || !stage.has(item)) continue;
    const carriers = (column: Column): Column[] =>
      column.incoming.flatMap(({ from, mark }) => (mark === 'pii' ? from : []));
    for (const column of reachable([item], carriers)) stage.offer(column);
  }
  return stage.scene((_, to) => filters.changed && to.change !== undefined, partOf(stage, matches, 'item'));
}

/** Every table that is joined to another; with too many, those around the busiest. */
function ofEverything({ tables }: Graph, scale: number): Scene {
  const stage = new Stage({ tables: 120 * scale, columns: 0, rows: 0 });
  const degree = (table: Table): number => table.upstream.size + table.downstream.size;
  const joined = tables.filter((table) => degree(table) > 0).sort((a, b) => degree(b) - degree(a));
  const wanted = joined.length > 0 ? joined : tables;
  for (const start of wanted) {
    if (stage.has(start) || !stage.offer(start)) continue;
    reachable([start], (table) => [...table.upstream, ...table.downstream].filter((other) => stage.offer(other)));
  }
  return stage.scene(() => true, partOf(stage, wanted, 'table'));
}

/** `scale` multiplies the budget, for a reader who asks for more. */
export function sceneOf(graph: Graph, selected: Item | undefined, filters: Filters, scale = 1): Scene {
  if (selected)
    return selected.kind === 'column' ? ofColumn(selected, filters, scale) : ofTable(selected, filters, scale);
  return isFiltering(filters) ? ofMatches(graph, filters, scale) : ofEverything(graph, scale);
}
