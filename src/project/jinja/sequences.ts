import { fail } from './error.js';
import type { Run } from './run.js';
import { charactersOf } from './text.js';
import { Dict, Instance, integerOf, sequenceOf, Tuple, typeName, Undefined } from './values.js';
import type { Value } from './values.js';

/** What `map`, `select` and their like give. As in Python it is always true, and empty once it has been read. */
export class Generator extends Instance {
  readonly type = 'generator';

  constructor(private rest: readonly Value[]) {
    super();
  }

  override items(): readonly Value[] {
    const { rest } = this;
    this.rest = [];
    return rest;
  }
}

/** A new list of what a loop over the value would visit. */
export function itemsOf(value: Value, run: Run): Value[] {
  if (value instanceof Dict) {
    run.budget.allocateItems(value.size);
    return value.keys();
  }
  const items = typeof value === 'string' ? value : value instanceof Instance ? value.items?.(run) : sequenceOf(value);
  if (items === undefined) return fail(`a ${typeName(value)} cannot be looped over`);
  run.budget.allocateItems(items.length);
  return Array.from<Value>(items);
}

export function lengthOf(value: Value, run: Run): number {
  if (typeof value === 'string') return charactersOf(value, run).length;
  if (value instanceof Dict) return value.size;
  if (value instanceof Generator) return fail('a generator has no length');
  return (sequenceOf(value) ?? itemsOf(value, run)).length;
}

/** `value[start:stop:step]` */
export function slice(value: Value, [start = null, stop = null, step = null]: readonly Value[], run: Run): Value {
  if (value instanceof Undefined) value.refuse();
  const source = typeof value === 'string' ? charactersOf(value, run) : sequenceOf(value);
  if (source === undefined) return fail(`a ${typeName(value)} cannot be sliced`);
  const by = step === null ? 1 : integerOf(step);
  if (by === 0) fail('the step of a slice is zero');
  const [low, high] = by > 0 ? [0, source.length] : [-1, source.length - 1];
  const bound = (given: Value, absent: number): number => {
    if (given === null) return absent;
    const index = integerOf(given);
    return Math.max(low, Math.min(high, index < 0 ? index + source.length : index));
  };
  const [from, to] = by > 0 ? [bound(start, low), bound(stop, high)] : [bound(start, high), bound(stop, low)];
  if (typeof source === 'string' && by === 1) return source.slice(from, to);
  const length = Math.max(0, Math.ceil((to - from) / by));
  run.budget.allocateItems(length);
  const items = Array.from({ length }, (_, at) => source[from + at * by] ?? null);
  return typeof value === 'string' ? items.join('') : value instanceof Tuple ? new Tuple(items) : items;
}

/** The entries of a dict, or of a list of pairs. */
export function entriesOf(value: Value, run: Run): (readonly [Value, Value])[] {
  if (value instanceof Dict) {
    run.budget.allocateItems(value.size * 2);
    return value.entries();
  }
  return itemsOf(value, run).map((pair) => {
    const [key, item, ...more] = itemsOf(pair, run);
    return key === undefined || item === undefined || more.length > 0 ? fail('expected pairs') : [key, item];
  });
}

export function zip(lists: readonly Value[], run: Run): Value[] {
  const columns = lists.map((list) => itemsOf(list, run));
  const length = columns.reduce((least, column) => Math.min(least, column.length), columns[0]?.length ?? 0);
  return Array.from({ length }, (_, at) => new Tuple(columns.map((column) => column[at] ?? null)));
}
