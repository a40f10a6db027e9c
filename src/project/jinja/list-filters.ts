import { itemOf } from './access.js';
import { calculate } from './arithmetic.js';
import { method } from './callable.js';
import type { Given, Method } from './callable.js';
import { equal, order, sorted } from './compare.js';
import { fail } from './error.js';
import type { Run } from './run.js';
import { entriesOf, Generator, itemsOf, lengthOf } from './sequences.js';
import { backwards } from './string-methods.js';
import { applyTest } from './tests.js';
import { joined, str, stringOf } from './text.js';
import { Dict, integerOf, isTruthy, sequenceOf, Tuple, Undefined } from './values.js';
import type { Value } from './values.js';

/** Reads a dotted `attribute` argument from an item. */
export function getter(attribute: Given, run: Run, fallback?: Value): (item: Value) => Value {
  if (attribute == null) return (item) => item;
  const steps: Value[] =
    typeof attribute === 'string'
      ? str(attribute, run)
          .split('.')
          .map((step) => (/^\d{1,9}$/.test(step) ? BigInt(step) : step))
      : [attribute];
  return (item) => {
    run.budget.step(steps.length);
    return steps.reduce((of, step) => {
      const found = itemOf(of, step, run);
      return found instanceof Undefined && fallback != null ? fallback : found;
    }, item);
  };
}

function sortKey(attribute: Given, caseSensitive: Given, run: Run, fallback?: Value): (item: Value) => Value {
  const read = getter(attribute, run, fallback);
  if (isTruthy(caseSensitive ?? false, run)) return read;
  return (item) => {
    const key = read(item);
    if (typeof key !== 'string') return key;
    run.budget.allocate(key.length);
    return key.toLowerCase();
  };
}

function selecting(keep: boolean, byAttribute: boolean): Method<Value> {
  return (value, args, run) => {
    const read = getter(byAttribute ? args.positional[0] : undefined, run);
    const [name, ...rest] = args.positional.slice(byAttribute ? 1 : 0);
    const passes = (item: Value): boolean =>
      name === undefined
        ? isTruthy(item, run)
        : applyTest(stringOf(name, run), item, { ...args, positional: rest }, run);
    return new Generator(isTruthy(value, run) ? itemsOf(value, run).filter((item) => passes(read(item)) === keep) : []);
  };
}

function extreme(sign: number): Method<Value> {
  return method('case_sensitive attribute', (run, value, caseSensitive, attribute) => {
    const [items, key] = [itemsOf(value, run), sortKey(attribute, caseSensitive, run)];
    if (items.length === 0) return new Undefined('the extreme of an empty list');
    return items.reduce((best, item) => (order(key(item), key(best), run) * sign > 0 ? item : best));
  });
}

function end(at: number): Method<Value> {
  return method('', (run, value) => {
    const item = (sequenceOf(value) ?? itemsOf(value, run)).at(at);
    return item === undefined ? new Undefined('an item of an empty list') : item;
  });
}

function countOf(value: Value, run: Run): number {
  const count = integerOf(value);
  if (count < 1) fail('expected a positive count');
  run.budget.allocateItems(count);
  return count;
}

const length: Method<Value> = method('', (run, value) => BigInt(lengthOf(value, run)));

export const LIST_FILTERS: Readonly<Record<string, Method<Value>>> = {
  length,
  count: length,
  first: end(0),
  last: end(-1),
  min: extreme(-1),
  max: extreme(1),
  select: selecting(true, false),
  reject: selecting(false, false),
  selectattr: selecting(true, true),
  rejectattr: selecting(false, true),
  list: method('', (run, value) => itemsOf(value, run)),
  items: method('', (run, value) => new Generator(entriesOf(value, run).map((entry) => new Tuple(entry)))),
  reverse: method('', (run, value) =>
    typeof value === 'string' ? backwards(value, run) : new Generator(itemsOf(value, run).reverse()),
  ),
  join: method('d attribute', (run, value, separator = '', attribute) =>
    joined(
      itemsOf(value, run)
        .map(getter(attribute, run))
        .map((item) => str(item, run)),
      str(separator, run),
      run,
    ),
  ),
  sum: method('attribute start', (run, value, attribute, start = 0n) =>
    itemsOf(value, run)
      .map(getter(attribute, run))
      .reduce((total, item) => calculate('+', total, item, run), start),
  ),
  sort: method('reverse case_sensitive attribute', (run, value, reverse = false, caseSensitive, attribute) => {
    const keys = (typeof attribute === 'string' ? attribute.split(',') : [attribute]).map((one) =>
      sortKey(one, caseSensitive, run),
    );
    return sorted(itemsOf(value, run), (item) => keys.map((key) => key(item)), isTruthy(reverse, run), run);
  }),
  dictsort: method('case_sensitive by reverse', (run, value, caseSensitive, by, reverse = false) => {
    const pairs = entriesOf(value, run).map((entry) => new Tuple(entry));
    return sorted<Value>(pairs, sortKey(by === 'value' ? 1n : 0n, caseSensitive, run), isTruthy(reverse, run), run);
  }),
  unique: method('case_sensitive attribute', (run, value, caseSensitive, attribute) => {
    const [firsts, keyOf] = [new Dict(), sortKey(attribute, caseSensitive, run)];
    for (const item of itemsOf(value, run)) if (firsts.get(keyOf(item)) === undefined) firsts.set(keyOf(item), item);
    return new Generator(firsts.entries().map(([, item]) => item));
  }),
  groupby: method('attribute default case_sensitive', (run, value, attribute, fallback, caseSensitive) => {
    const keyOf = sortKey(attribute, caseSensitive, run, fallback);
    const groups: Value[][] = [];
    for (const item of sorted(itemsOf(value, run), keyOf, false, run)) {
      const last = groups.at(-1);
      if (last && equal(keyOf(last[0] ?? null), keyOf(item), run)) last.push(item);
      else groups.push([item]);
    }
    return groups.map(
      (group) => new Tuple([getter(attribute, run, fallback)(group[0] ?? null), group], ['grouper', 'list']),
    );
  }),
  batch: method('linecount fill_with', (run, value, count = null, fill = null) => {
    const [items, size] = [itemsOf(value, run), countOf(count, run)];
    while (fill !== null && items.length % size !== 0) items.push(fill);
    return new Generator(
      Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size)),
    );
  }),
  slice: method('slices fill_with', (run, value, count = null, fill = null) => {
    const [items, slices] = [itemsOf(value, run), countOf(count, run)];
    const [size, longer] = [Math.floor(items.length / slices), items.length % slices];
    const start = (at: number): number => at * size + Math.min(at, longer);
    return new Generator(
      Array.from({ length: slices }, (_, at) => [
        ...items.slice(start(at), start(at + 1)),
        ...(fill !== null && at >= longer ? [fill] : []),
      ]),
    );
  }),
};
