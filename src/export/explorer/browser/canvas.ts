import { groupBy, reachable } from '../../../graph/collections.js';
import { visible } from '../../../report/safe-text.js';
import { count } from '../../../report/words.js';
import { badges, fill, h, nameOf } from './dom.js';
import type { Column, Item, Table } from './graph.js';
import { hasFooter, type Layout, layOut, type Rectangle } from './layout.js';
import type { Scene, Wire } from './scene.js';
import { Viewport } from './viewport.js';

const SVG = 'http://www.w3.org/2000/svg';
const [READABLE, READABLE_AT_A_GLANCE] = [0.7, 0.6];

/** The drawing: a card for each table, and wires between their rows. */
export class Canvas {
  private readonly world = h('div', 'world');
  readonly element = h('div', { className: 'canvas', role: 'group', ariaLabel: 'Lineage graph' }, this.world);
  readonly viewport = new Viewport(this.element, this.world);
  private readonly rows = new Map<Item, HTMLElement>();
  private readonly wires = new Map<Wire, SVGElement>();
  private into = new Map<Item, Wire[]>();
  private outOf = new Map<Item, Wire[]>();
  private layout?: Layout;
  private selected?: Item;

  constructor(private readonly select: (item: Item) => void) {}

  show(scene: Scene, selected: Item | undefined): void {
    const hadFocus = this.element.contains(document.activeElement);
    const layout = layOut(scene);
    [this.layout, this.selected] = [layout, selected];
    this.rows.clear();
    this.wires.clear();
    this.into = groupBy(scene.wires, ({ to }) => to);
    this.outOf = groupBy(scene.wires, ({ from }) => from);

    const sheet = document.createElementNS(SVG, 'svg');
    for (const [wire, path] of layout.paths) sheet.append(this.wire(wire, path));
    fill(
      this.world,
      sheet,
      [...layout.cards].map(([table, place]) => this.card(table, scene.cards.get(table) ?? [], place)),
    );

    const [entry] = selected ? [selected] : this.rows.keys();
    if (entry) this.rows.get(entry)?.setAttribute('tabindex', '0');
    const centre = entry && layout.rows.get(entry);
    this.viewport.fit(layout.bounds, selected ? READABLE : READABLE_AT_A_GLANCE, centre);
    this.light();
    if (hadFocus) this.focus();
  }

  fit(): void {
    if (this.layout) this.viewport.fit(this.layout.bounds);
  }

  focus(): void {
    this.world.querySelector<HTMLElement>('[tabindex="0"]')?.focus({ preventScroll: true });
  }

  private wire(wire: Wire, data: string): SVGElement {
    const path = document.createElementNS(SVG, 'path');
    path.setAttribute('d', data);
    path.classList.add('wire', wire.mark ?? (wire.from.kind === 'table' ? 'of-tables' : 'of-columns'));
    this.wires.set(wire, path);
    return path;
  }

  private card(table: Table, shown: readonly Column[], { x, y, width }: Rectangle): HTMLElement {
    const more = count(table.columns.length - shown.length, 'more column');
    const card = h(
      'div',
      `card ${table.role === 'source' ? 'source' : ''}`,
      [table, ...shown].map((item) => this.row(item)),
      hasFooter(table, shown) &&
        h('button', { className: 'row more', tabIndex: -1, onclick: () => this.select(table) }, more),
    );
    Object.assign(card.style, { left: `${x}px`, top: `${y}px`, width: `${width}px` });
    return card;
  }

  private row(item: Item): HTMLElement {
    const row = h(
      'button',
      {
        className: `row ${item.kind}`,
        title: visible(item.id),
        tabIndex: -1,
        ariaCurrent: String(item === this.selected),
        onclick: () => this.select(item),
        onpointerenter: () => this.light(item),
        onpointerleave: () => this.light(),
        onblur: () => this.light(),
        onkeydown: (event) => this.onKey(event, item),
      },
      item.kind === 'table' ? nameOf(item) : h('span', 'own', item.name),
      badges(item),
    );
    this.rows.set(item, row);
    return row;
  }

  /** Colours what is upstream and downstream of the item, or else of a selected column, and dims the rest. */
  private light(pointed?: Item): void {
    const wired = pointed && (this.into.has(pointed) || this.outOf.has(pointed)) ? pointed : undefined;
    const item = wired ?? (this.selected?.kind === 'column' ? this.selected : undefined);
    const starts = item ? [item] : [];
    const up = reachable(starts, (one) => this.into.get(one)?.map(({ from }) => from) ?? []);
    const down = reachable(starts, (one) => this.outOf.get(one)?.map(({ to }) => to) ?? []);
    this.world.classList.toggle('lit', item !== undefined);
    for (const [one, { classList }] of this.rows) {
      classList.toggle('up', one !== item && up.has(one));
      classList.toggle('down', one !== item && down.has(one));
    }
    for (const [{ from, to }, { classList }] of this.wires) {
      classList.toggle('up', up.has(to));
      classList.toggle('down', down.has(from));
    }
  }

  private onKey(event: KeyboardEvent, item: Item): void {
    if (!event.key.startsWith('Arrow') || event.altKey || event.metaKey) return;
    event.preventDefault();
    const next = this.neighbour(item, event.key);
    const [row, place] = next ? [this.rows.get(next), this.layout?.rows.get(next)] : [];
    if (!row || !place) return;
    this.rows.get(item)?.setAttribute('tabindex', '-1');
    row.tabIndex = 0;
    row.focus({ preventScroll: true });
    this.viewport.reveal(place);
    this.light(next);
  }

  /** Left and right follow a wire where there is one. Otherwise it is the nearest row that way. */
  private neighbour(item: Item, key: string): Item | undefined {
    const centreOf = (one: Item): readonly [number, number] => {
      const { x = 0, y = 0, width = 0 } = this.layout?.rows.get(one) ?? {};
      return [x + width / 2, y];
    };
    const [x, y] = centreOf(item);
    const sideways = key === 'ArrowLeft' || key === 'ArrowRight';
    const sign = key === 'ArrowLeft' || key === 'ArrowUp' ? -1 : 1;
    const wired = sign < 0 ? this.into.get(item)?.map(({ from }) => from) : this.outOf.get(item)?.map(({ to }) => to);
    return ((sideways && wired) || [...this.rows.keys()])
      .map((other) => {
        const [right, down] = [centreOf(other)[0] - x, centreOf(other)[1] - y];
        return { other, ahead: sign * (sideways ? right : down), distance: Math.abs(right) * 4 + Math.abs(down) };
      })
      .filter(({ ahead }) => ahead > 1)
      .sort((a, b) => a.distance - b.distance)[0]?.other;
  }
}
