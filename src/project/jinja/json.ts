import { sorted } from './compare.js';
import { fail } from './error.js';
import type { Run } from './run.js';
import { entriesOf, itemsOf } from './sequences.js';
import { replacedMatches } from './string-methods.js';
import { joined, str } from './text.js';
import { Unknown } from './unknown.js';
import { Dict, Instance, typeName } from './values.js';
import type { Value } from './values.js';

export const unicodeEscape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** As Python's `json.dumps` writes it. */
export function toJson(value: Value, layout: { sortKeys: boolean; indent?: number }, run: Run, depth = 0): string {
  run.budget.step();
  if (typeof value === 'string' || value instanceof Unknown) {
    const escape = (character: string): string => {
      const escaped = JSON.stringify(character).slice(1, -1);
      return escaped === character ? unicodeEscape(character) : escaped;
    };
    return `"${replacedMatches(str(value, run), /[^ -~]|["\\]/g, escape, run)}"`;
  }
  if (value === null || typeof value === 'boolean') return String(value);
  if (typeof value !== 'object') return str(value, run);
  if (value instanceof Instance) return fail(`a ${typeName(value)} cannot be written as JSON`);
  const inner = (item: Value): string => run.budget.nested(() => toJson(item, layout, run, depth + 1));
  const entries = value instanceof Dict ? entriesOf(value, run) : undefined;
  const parts = entries
    ? (layout.sortKeys ? sorted(entries, ([key]) => key, false, run) : entries).map(
        ([key, item]) => `${inner(typeof key === 'string' ? key : inner(key))}: ${inner(item)}`,
      )
    : itemsOf(value, run).map(inner);
  const [open, close] = entries ? ['{', '}'] : ['[', ']'];
  if (layout.indent === undefined || parts.length === 0) return open + joined(parts, ', ', run) + close;
  const width = Math.max(0, layout.indent);
  run.budget.allocate(width * (depth + 1) * 2);
  const margin = (level: number): string => `\n${' '.repeat(width * level)}`;
  return open + margin(depth + 1) + joined(parts, `,${margin(depth + 1)}`, run) + margin(depth) + close;
}
