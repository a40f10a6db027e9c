import { isMapping } from '../variables.js';

/** YAML and JSON from a pull request may have any shape, so it is read only through these. */
export type Mapping = Readonly<Record<string, unknown>>;

const EMPTY: Mapping = Object.freeze(Object.create(null) as Mapping);

export const mappingOf = (value: unknown): Mapping => (isMapping(value) ? value : EMPTY);

/** A single value counts as a list of one. */
export const listOf = (value: unknown): readonly unknown[] =>
  Array.isArray(value) ? value : value == null ? [] : [value];

export const mappingsOf = (value: unknown): Mapping[] => listOf(value).filter(isMapping);

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

export const textsOf = (value: unknown): string[] => listOf(value).flatMap((item) => textOf(item) ?? []);

export function memberOf(mapping: unknown, key: string): unknown {
  return isMapping(mapping) && Object.hasOwn(mapping, key) ? mapping[key] : undefined;
}

export function flagOf(value: unknown): boolean | undefined {
  const word = typeof value === 'boolean' ? String(value) : (textOf(value)?.trim() ?? '');
  return /^(true|yes|y|on|1)$/i.test(word) ? true : /^(false|no|n|off|0)$/i.test(word) ? false : undefined;
}
