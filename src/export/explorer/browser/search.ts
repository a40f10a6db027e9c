import type { Graph, Item } from './graph.js';

export interface Filters {
  readonly pii: boolean;
  readonly changed: boolean;
}

export const isFiltering = ({ pii, changed }: Filters): boolean => pii || changed;

export function passes(item: Item, { pii, changed }: Filters): boolean {
  return (!pii || (item.kind === 'column' && item.pii !== undefined)) && (!changed || item.change !== undefined);
}

const texts = new WeakMap<Item, string>();

function textOf(item: Item): string {
  let text = texts.get(item);
  if (text === undefined) {
    texts.set(item, (text = [item.id, item.owner, item.tags?.join(' '), item.description].join('\n').toLowerCase()));
  }
  return text;
}

/** 0 for the very name, up to 3 for a match only in the owner, tags or description. */
function rank(item: Item, words: readonly string[]): number {
  const id = item.id.toLowerCase();
  const last = words.at(-1) ?? '';
  if (id === last || id.endsWith(`.${last}`)) return 0;
  if (id.slice(id.lastIndexOf('.') + 1).includes(last)) return 1;
  return words.every((word) => id.includes(word)) ? 2 : 3;
}

/** What holds every word and passes the filters, best first. With neither, the tables. */
export function search(graph: Graph, query: string, filters: Filters): readonly Item[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0 && !isFiltering(filters)) return graph.tables;
  const ranks: Item[][] = [[], [], [], []];
  for (const item of graph.items.values()) {
    if (!passes(item, filters) || !words.every((word) => textOf(item).includes(word))) continue;
    ranks[words.length > 0 ? rank(item, words) : urgency(item)]?.push(item);
  }
  return ranks.flat();
}

function urgency({ change }: Item): number {
  if (change === 'leak' || change === 'broken') return 0;
  return change === undefined ? 3 : change === 'affected' || change === 'rows' ? 2 : 1;
}
