import { append } from '../graph/collections.js';

/** Like `groupBy`, for values that have any number of keys. */
export function indexBy<T>(values: readonly T[], keysOf: (value: T) => readonly string[]): Map<string, T[]> {
  const index = new Map<string, T[]>();
  for (const value of values) for (const key of keysOf(value)) append(index, key, value);
  return index;
}
