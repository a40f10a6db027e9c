import type { Change } from '../data.js';
import type { Item } from './graph.js';

export interface Badge {
  readonly text: string;
  readonly tone: Change | 'pii';
}

const CHANGE_WORDS: Partial<Record<Change, string>> = { rows: 'rows may differ', broken: 'breaks' };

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
