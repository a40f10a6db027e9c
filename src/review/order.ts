import { compareText } from '../graph/collections.js';
import type { EndedFlow } from './model.js';

/** In an order that depends on nothing but the keys. */
export function sortedBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  return [...items]
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ item }) => item);
}

/** Flows by source, then by column. */
export function inOrder<T extends EndedFlow>(flows: readonly T[]): T[] {
  return sortedBy(flows, ({ source, column }) => `${source}\0${column}`);
}
