import type { Change } from '../data.js';
import type { Item } from './graph.js';

export interface Badge {
  readonly text: string;
  readonly tone: Change | 'pii';
}

const CHANGE_WORDS: Partial<Record<Change, string>> = { rows: 'rows may differ', broken: 'breaks' };

/** An id as its qualifier, with the dot, and its own name. */
export function partsOf(item: Item): readonly [qualifier: string, own: string] {
  if (item.kind === 'column') return [`${item.table.id}.`, item.name];
  const start = item.role === 'outside' ? 0 : item.id.lastIndexOf('.') + 1;
  return [item.id.slice(0, start), item.id.slice(start)];
}

/** Words, so that colour is never the only sign. */
export function badgesOf(item: Item): Badge[] {
  const { change } = item;
  const columns = item.kind === 'table' ? item.columns : [item];
  const known = columns.some(({ pii }) => pii !== undefined && pii !== 'suspected');
  const pii = known ? 'PII' : item.kind === 'column' && item.pii ? 'PII?' : undefined;
  return [
    ...(pii ? [{ text: pii, tone: 'pii' as const }] : []),
    ...(change ? [{ text: CHANGE_WORDS[change] ?? change, tone: change }] : []),
  ];
}
