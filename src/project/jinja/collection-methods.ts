import type { Arithmetic } from './ast.js';
import { boundTo, method, positional, table } from './callable.js';
import type { Method } from './callable.js';
import { equal, sorted } from './compare.js';
import { fail } from './error.js';
import type { Run } from './run.js';
import { entriesOf, itemsOf } from './sequences.js';
import { repr } from './text.js';
import { Unknown } from './unknown.js';
import { Dict, Instance, integerOf, isTruthy, Tuple } from './values.js';
import type { Arguments, Value } from './values.js';

function indexOf(items: readonly Value[], sought: Value, run: Run): number {
  const at = items.findIndex((item) => equal(item, sought, run));
  return at < 0 ? fail(`${repr(sought, run)} is not in the list`) : at;
}

/** A method that changes its object and gives `None`. */
function changing<Self>(
  parameters: string,
  change: (run: Run, self: Self, ...values: (Value | undefined)[]) => unknown,
): Method<Self> {
  return method(parameters, (run, self, ...values) => {
    run.budget.allocateItems(1);
    change(run, self, ...values);
    return null;
  });
}

function splice(list: Value[], at: number, removed: number, added: Value[], run: Run): Value[] {
  run.budget.scan(list.length - at);
  return list.splice(at, removed, ...added);
}

export const TUPLE_METHODS = table<Method<readonly Value[]>>({
  index: method('value', (run, items, sought = null) => BigInt(indexOf(items, sought, run))),
  count: method('value', (run, items, sought = null) =>
    BigInt(items.filter((item) => equal(item, sought, run)).length),
  ),
});

export const LIST_METHODS = table<Method<Value[]>>({
  ...Object.fromEntries(TUPLE_METHODS),
  append: changing('object', (_, list, item = null) => list.push(item)),
  extend: changing('iterable', (run, list, items = null) => itemsOf(items, run).forEach((item) => list.push(item))),
  insert: changing('index object', (run, list, at = null, item = null) =>
    splice(list, Math.max(-list.length, Math.min(list.length, integerOf(at))), 0, [item], run),
  ),
  remove: changing('value', (run, list, item = null) => splice(list, indexOf(list, item, run), 1, [], run)),
  pop: method('index', (run, list, index = -1n) => {
    const at = integerOf(index) + (integerOf(index) < 0 ? list.length : 0);
    return list[at] === undefined ? fail('there is no such item to pop') : (splice(list, at, 1, [], run)[0] ?? null);
  }),
  clear: changing('', (_, list) => (list.length = 0)),
  copy: method('', (run, list) => itemsOf(list, run)),
  reverse: changing('', (run, list) => itemsOf(list, run).forEach((item, at) => (list[list.length - 1 - at] = item))),
  sort: changing('key reverse', (run, list, key, reverse = false) => {
    const keyOf = (item: Value): Value =>
      key instanceof Instance && key.call ? key.call(positional(item), run) : item;
    sorted(itemsOf(list, run), keyOf, isTruthy(reverse, run), run).forEach((item, at) => (list[at] = item));
  }),
});

/** As `dict.update` takes its arguments. */
export function updated(dict: Dict, args: Arguments, run: Run): Dict {
  for (const other of args.positional) {
    if (!(other instanceof Unknown)) for (const [key, value] of entriesOf(other, run)) dict.set(key, value);
  }
  run.budget.allocateItems(args.named.size);
  for (const [key, value] of args.named) dict.set(key, value);
  return dict;
}

export const DICT_METHODS = table<Method<Dict>>({
  get: method('key default', (_, dict, key = null, fallback = null) => {
    const found = dict.get(key);
    return found === undefined ? fallback : found;
  }),
  keys: method('', (run, dict) => itemsOf(dict, run)),
  values: method('', (run, dict) => entriesOf(dict, run).map(([, value]) => value)),
  items: method('', (run, dict) => entriesOf(dict, run).map((entry) => new Tuple(entry))),
  copy: method('', (run, dict) => new Dict(entriesOf(dict, run))),
  clear: changing('', (_, dict) => dict.clear()),
  update: (dict, args, run) => updated(dict, args, run) && null,
  __setitem__: changing('key value', (_, dict, key = null, value = null) => dict.set(key, value)),
  setdefault: method('key default', (run, dict, key = null, fallback = null) => {
    run.budget.allocateItems(2);
    if (dict.get(key) === undefined) dict.set(key, fallback);
    return dict.get(key) ?? null;
  }),
  pop: method('key default', (run, dict, key = null, fallback) => {
    const found = dict.get(key);
    dict.delete(key);
    return found !== undefined ? found : fallback !== undefined ? fallback : fail(`there is no key ${repr(key, run)}`);
  }),
});

/** Python's set. It keeps the order of insertion, so that a rendering is repeatable. */
export class ValueSet extends Instance {
  readonly type = 'set';
  readonly members: Dict;

  constructor(items: readonly Value[]) {
    super();
    this.members = new Dict(items.map((item) => [item, true]));
  }

  override items(): Value[] {
    return this.members.keys();
  }

  override truthy(): boolean {
    return this.members.size > 0;
  }

  override text(run: Run): string {
    return this.truthy() ? `{${repr(this.items(), run).slice(1, -1)}}` : 'set()';
  }

  override attribute(name: string): Value | undefined {
    return boundTo<ValueSet>(this, SET_METHODS.get(name));
  }

  override operate(operator: Arithmetic, other: Value, _reversed: boolean, run: Run): Value | undefined {
    return operator === '-' && other instanceof ValueSet ? sifted(this, other, false, run) : undefined;
  }
}

function sifted(set: Value, other: Value, shared: boolean, run: Run): ValueSet {
  const { members } = new ValueSet(itemsOf(other, run));
  return new ValueSet(itemsOf(set, run).filter((item) => (members.get(item) !== undefined) === shared));
}

const SET_METHODS = table<Method<ValueSet>>({
  add: changing('item', (_, set, item = null) => set.members.set(item, true)),
  discard: changing('item', (_, set, item = null) => set.members.delete(item)),
  remove: changing('item', (_, set, item = null) => set.members.delete(item)),
  update: changing('other', (run, set, other = null) =>
    itemsOf(other, run).forEach((item) => set.members.set(item, true)),
  ),
  union: (set, args, run) => new ValueSet([set, ...args.positional].flatMap((other) => itemsOf(other, run))),
  intersection: method('other', (run, set, other = null) => sifted(set, other, true, run)),
  difference: method('other', (run, set, other = null) => sifted(set, other, false, run)),
  issubset: method('other', (run, set, other = null) => !sifted(set, other, false, run).truthy()),
  issuperset: method('other', (run, set, other = null) => !sifted(other, set, false, run).truthy()),
  isdisjoint: method('other', (run, set, other = null) => !sifted(set, other, true, run).truthy()),
});
