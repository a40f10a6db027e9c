import type { ExplorerData } from '../data.js';
import { Canvas } from './canvas.js';
import { Details } from './details.js';
import { fill, h } from './dom.js';
import { type Graph, type Item, keyOf, linkGraph } from './graph.js';
import { sceneOf } from './scene.js';
import { type Filters, isFiltering } from './search.js';
import { Sidebar } from './sidebar.js';

/** How far "Show more" may multiply a scene's budget before layout gets slow. */
const LARGEST_SCALE = 4;
const ZOOM_STEP = 1.25;

function button(label: string, title: string, onclick: () => void): HTMLElement {
  return h('button', { className: 'chip', title, ariaLabel: title, onclick }, label);
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = dark ? 'light' : 'dark';
}

/** Holds what is selected and filtered, and keeps the three panes in step with it. */
export class App {
  private readonly graph: Graph;
  private readonly sidebar: Sidebar;
  private readonly details: Details;
  private readonly canvas = new Canvas((item) => this.select(item));
  private readonly notice = h('div', { className: 'cut', role: 'status' });
  private filters: Filters;
  private selected?: Item;

  constructor(private readonly data: ExplorerData) {
    const select = (item: Item): void => this.select(item);
    this.graph = linkGraph(data);
    this.filters = { pii: false, changed: [...this.graph.items.values()].some(({ change }) => change) };
    this.sidebar = new Sidebar(this.graph, data.verdict !== undefined, { select, toggle: (name) => this.toggle(name) });
    this.details = new Details(this.graph, data, select);
  }

  start(root: HTMLElement): void {
    const { viewport } = this.canvas;
    const legend = h(
      'div',
      'legend',
      h('span', 'up', 'upstream'),
      h('span', 'down', 'downstream'),
      h('span', 'pii', 'carries PII'),
    );
    const tools = [
      button('−', 'Zoom out', () => viewport.zoom(1 / ZOOM_STEP)),
      button('+', 'Zoom in', () => viewport.zoom(ZOOM_STEP)),
      button('Fit', 'Fit to the window', () => this.canvas.fit()),
    ];
    root.append(
      h(
        'header',
        {},
        h('h1', {}, 'lineage-guard'),
        h('span', 'muted', this.data.summary),
        button('Overview', 'Overview', () => this.select(undefined)),
        button('◐', 'Light or dark', toggleTheme),
      ),
      this.sidebar.element,
      h('main', {}, this.canvas.element, this.notice, legend, h('div', 'tools', tools)),
      this.details.element,
    );
    addEventListener('keydown', (event) => this.onKey(event));
    addEventListener('popstate', () => this.show(this.addressed()));
    this.sidebar.filter(this.filters);
    this.show(this.addressed());
  }

  /** The selection is in the address, so that it can be linked to and the Back button works. */
  private addressed(): Item | undefined {
    const [[kind, id] = []] = new URLSearchParams(location.hash.slice(1));
    return id !== undefined && (kind === 'table' || kind === 'column')
      ? this.graph.items.get(keyOf({ kind, id }))
      : undefined;
  }

  private select(item: Item | undefined): void {
    if (item !== this.selected)
      history.pushState(null, '', `#${new URLSearchParams(item ? { [item.kind]: item.id } : {})}`);
    this.show(item);
  }

  private toggle(name: keyof Filters): void {
    if (name === 'changed' && !this.data.verdict) return;
    this.filters = { ...this.filters, [name]: !this.filters[name] };
    this.sidebar.filter(this.filters);
    this.draw();
  }

  private show(item: Item | undefined): void {
    this.selected = item;
    this.draw();
    this.details.show(item);
  }

  private draw(scale = 1): void {
    // A selected item is shown in its whole context: what it reads has mostly not changed.
    const filters = this.selected ? { ...this.filters, changed: false } : this.filters;
    const scene = sceneOf(this.graph, this.selected, filters, scale);
    this.canvas.show(scene, this.selected);
    const more = scale < LARGEST_SCALE && button('Show more', 'Show more', () => this.draw(scale * 2));
    const empty = isFiltering(this.filters) ? 'Nothing passes the filters.' : 'There is no lineage to show.';
    fill(this.notice, scene.cards.size === 0 ? empty : scene.cut && [scene.cut, more]);
  }

  private onKey(event: KeyboardEvent): void {
    const { input } = this.sidebar;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target === input) {
      if (event.key === 'Enter' || (event.key === 'Escape' && input.value === '')) this.canvas.focus();
      return;
    }
    const actions: Record<string, () => void> = {
      '/': () => {
        input.focus();
        input.select();
      },
      Escape: () => this.select(undefined),
      g: () => this.canvas.focus(),
      p: () => this.toggle('pii'),
      c: () => this.toggle('changed'),
      t: toggleTheme,
      '+': () => this.canvas.viewport.zoom(ZOOM_STEP),
      '=': () => this.canvas.viewport.zoom(ZOOM_STEP),
      '-': () => this.canvas.viewport.zoom(1 / ZOOM_STEP),
      '0': () => this.canvas.fit(),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]?.();
  }
}
