import { count, figure } from '../../../report/words.js';
import { badges, fill, h, nameOf } from './dom.js';
import type { Graph, Item } from './graph.js';
import { type Filters, isFiltering, search } from './search.js';

const PAGE = 200;

interface Actions {
  readonly select: (item: Item) => void;
  readonly toggle: (filter: keyof Filters) => void;
}

/** The search box, the filters and what they find. */
export class Sidebar {
  readonly input = h('input', {
    type: 'search',
    placeholder: 'Search names, owners, tags  ( / )',
    ariaLabel: 'Search',
    role: 'combobox',
    ariaExpanded: 'true',
    spellcheck: false,
    oninput: () => this.find(),
    onkeydown: (event) => this.onKey(event),
  });
  private readonly chips = h('div', 'chips');
  private readonly list = h('div', {
    id: 'results',
    role: 'listbox',
    ariaLabel: 'Results',
    tabIndex: -1,
    onscroll: () => this.onScroll(),
  });
  readonly element = h('nav', 'sidebar', this.input, this.chips, this.list);
  private readonly tally = h('span', { className: 'tally', role: 'status' });
  private readonly buttons = new Map<keyof Filters, HTMLElement>();
  private filters: Filters = { pii: false, changed: false };
  private found: readonly Item[] = [];
  private active = 0;

  constructor(
    private readonly graph: Graph,
    isReview: boolean,
    private readonly actions: Actions,
  ) {
    this.input.setAttribute('aria-controls', this.list.id);
    const chip = (filter: keyof Filters, label: string): void => {
      this.buttons.set(filter, h('button', { className: 'chip', onclick: () => actions.toggle(filter) }, label));
    };
    chip('pii', 'PII');
    if (isReview) chip('changed', 'Changed');
    fill(this.chips, [...this.buttons.values()], this.tally);
  }

  filter(filters: Filters): void {
    this.filters = filters;
    for (const [name, button] of this.buttons) button.ariaPressed = String(filters[name]);
    this.find();
  }

  private find(): void {
    this.found = search(this.graph, this.input.value, this.filters);
    const narrowed = this.input.value.trim() !== '' || isFiltering(this.filters);
    this.tally.textContent = narrowed ? `${figure(this.found.length)} found` : count(this.found.length, 'table');
    this.list.replaceChildren();
    this.list.scrollTop = 0;
    this.extend();
    this.activate(0);
  }

  /** Results are added a page at a time, as the reader gets to them. */
  private extend(): void {
    const start = this.list.childElementCount;
    const rows = this.found.slice(start, start + PAGE).map((item, offset) => {
      const onclick = (): void => {
        this.activate(start + offset);
        this.actions.select(item);
      };
      const properties = { id: `result-${start + offset}`, className: `entry ${item.kind}`, role: 'option', onclick };
      return h('div', properties, nameOf(item), badges(item));
    });
    this.list.append(...rows);
  }

  private onScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = this.list;
    if (scrollHeight - scrollTop < 3 * clientHeight) this.extend();
  }

  private activate(index: number): void {
    this.list.children[this.active]?.removeAttribute('aria-selected');
    this.active = Math.max(Math.min(index, this.list.childElementCount - 1), 0);
    const row = this.list.children[this.active];
    row?.setAttribute('aria-selected', 'true');
    row?.scrollIntoView({ block: 'nearest' });
    this.input.setAttribute('aria-activedescendant', row?.id ?? '');
  }

  private onKey(event: KeyboardEvent): void {
    const item = this.found[this.active];
    if (event.key === 'ArrowDown') this.activate(this.active + 1);
    else if (event.key === 'ArrowUp') this.activate(this.active - 1);
    else if (event.key === 'Enter' && item) this.actions.select(item);
    else return;
    event.preventDefault();
  }
}
