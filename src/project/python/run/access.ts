import { columnAttribute, columnItem } from '../frames/column-methods.js';
import { dataIn } from '../frames/column.js';
import { frameAttribute, frameItem, setFrameAttribute, setFrameItem } from '../frames/access.js';
import { dropColumns } from '../frames/steps.js';
import { pathAttribute } from '../libraries/files.js';
import { callClosure } from './calls.js';
import { across, oneOf } from './choices.js';
import { withoutNone } from './expressions.js';
import { itemsOf } from './iteration.js';
import { known, textOf } from './text.js';
import {
  callWith,
  type Class,
  constant,
  type Instance,
  isNone,
  NONE,
  numberOf,
  optionsOf,
  type Site,
  type Unknown,
  unknown,
  type Value,
} from './values.js';

const LONGEST_PATH = 200;

/** A dictionary key or a name, where it is known. */
export function keyOf(value: Value | undefined): string | undefined {
  return value?.kind === 'constant' ? String(value.value) : known(value);
}

/** Something unknown that is reached from another unknown. */
export function beyond(owner: Unknown, step: string, label: string): Unknown {
  return {
    kind: 'unknown',
    label,
    path: (owner.path + step).slice(-LONGEST_PATH),
    owner,
    excused: owner.excused,
    sql: owner.sql,
  };
}

/** A setting that is unknown, unless the config's `variables` give it. */
export function setting(fallback: Unknown, { machine, span }: Site): Value {
  const { variables } = machine.environment;
  const value = Object.hasOwn(variables, fallback.label) ? variables[fallback.label] : undefined;
  if (typeof value === 'string') return textOf(value, span.start);
  return typeof value === 'number' || typeof value === 'boolean' ? constant(value) : fallback;
}

/** The class and those it derives from, nearest first. */
export function ancestry(start: Class): Value[] {
  const found = new Set<Value>([start]);
  for (const each of found) if (each.kind === 'class') for (const base of each.bases) found.add(base);
  return [...found];
}

export function member(classes: readonly Value[], name: string, self: Instance | Class, site: Site): Value | undefined {
  const holder = classes.find((each) => each.kind === 'class' && each.scope.own(name));
  const value = holder?.kind === 'class' ? holder.scope.own(name) : undefined;
  if (value?.kind !== 'closure' || value.decorators.includes('staticmethod')) return value;
  if (value.decorators.includes('classmethod')) return { ...value, self: self.kind === 'class' ? self : self.of };
  if (self.kind === 'class') return value;
  const bound = { ...value, self };
  const property = value.decorators.find((decorator) => decorator.endsWith('property'));
  if (!property) return bound;
  const result = callClosure(bound, callWith(site));
  if (property.endsWith('cached_property')) self.scope.set(name, result);
  return result;
}

export function attribute(subject: Value, name: string, site: Site): Value {
  return across([withoutNone(subject)], ([value = NONE]) => attributeOf(value, name, site) ?? unknown(name, true));
}

function attributeOf(value: Value, name: string, site: Site): Value | undefined {
  switch (value.kind) {
    case 'unknown': {
      const option = value.path.endsWith('parse_args()') ? site.machine.handedOn.get(`--${name}`) : undefined;
      return option ?? beyond(value, `.${name}`, name);
    }
    case 'instance':
      return value.scope.own(name) ?? member(ancestry(value.of), name, value, site);
    case 'class':
      return member(ancestry(value), name, value, site);
    case 'native':
      return value.attribute?.(name);
    case 'frame':
      return frameAttribute(value, name, site);
    case 'column':
      return columnAttribute(value, name);
    case 'text':
      return pathAttribute(value, name, site);
    case 'dict':
      return value.entries.value.get(name);
    case 'closure':
      return name === 'function' ? value : undefined;
    default:
      return undefined;
  }
}

export function setAttribute(subject: Value, name: string, value: Value, site: Site): void {
  for (const target of optionsOf(subject)) {
    if (target.kind === 'instance' || target.kind === 'class') target.scope.set(name, value);
    else if (target.kind === 'frame') setFrameAttribute(target, name, value, site);
    else if (target.kind === 'dict') setItem(target, textOf(name, site.span.start), value, site);
  }
}

export function getItem(subject: Value, key: Value, site: Site): Value {
  return across(
    [withoutNone(subject), withoutNone(key)],
    ([value = NONE, chosen = NONE]) => itemOf(value, chosen, site) ?? unknown(known(chosen) ?? 'value'),
  );
}

/** The bounds of a slice with no step, where they are known. */
export function boundsOf(key: Value): (number | undefined)[] | undefined {
  const bounds = key.kind === 'unknown' ? key.bounds : undefined;
  const plain = bounds?.length === 2 && bounds.every((bound) => isNone(bound) || numberOf(bound) !== undefined);
  return plain ? bounds.map(numberOf) : undefined;
}

function itemOf(value: Value, key: Value, site: Site): Value | undefined {
  const { machine } = site;
  const [bounds, position] = [boundsOf(key), numberOf(key)];
  switch (value.kind) {
    case 'frame':
      return frameItem(value, key, site);
    case 'column':
      return columnItem(value, key);
    case 'native':
      return value.index?.(key, site);
    case 'list': {
      const items = value.items.value;
      if (key.kind === 'unknown' && key.bounds)
        return bounds && !value.inexact ? machine.list(items.slice(...bounds)) : machine.list(items, true);
      return (position === undefined || value.inexact ? undefined : items.at(position)) ?? oneOf(items);
    }
    case 'dict': {
      const name = keyOf(key);
      const entries = value.entries.value;
      if (name !== undefined) return entries.get(name) ?? entries.get('*');
      return dataIn(key) ?? oneOf([...entries.values()]);
    }
    case 'text': {
      const text = known(value);
      const part = bounds ? text?.slice(...bounds) : position === undefined ? undefined : text?.at(position);
      return part === undefined ? (dataIn(value) ?? (bounds && value)) : textOf(part, site.span.start);
    }
    case 'unknown':
      return dataIn(key) ?? setting(beyond(value, '[]', known(key) ?? 'value'), site);
    default:
      return undefined;
  }
}

export function setItem(subject: Value, key: Value, value: Value, site: Site): void {
  for (const target of optionsOf(subject)) {
    if (target.kind === 'frame') for (const option of optionsOf(key)) setFrameItem(target, option, value, site);
    else if (target.kind === 'native') target.store?.(key, value, site);
    else if (target.kind === 'dict') {
      const name = keyOf(key);
      target.inexact ||= name === undefined;
      site.machine.step(target.entries.value.size >> 4);
      target.entries.set(new Map(target.entries.value).set(name ?? '*', value));
    } else if (target.kind === 'list') {
      const [items, position] = [target.items.value, numberOf(key)];
      const inside = position !== undefined && items.at(position) !== undefined;
      target.inexact ||= !inside;
      target.items.set(inside ? items.with(position, value) : [...items, value]);
    }
  }
}

export function removeItem(subject: Value, key: Value, site: Site): void {
  if (subject.kind === 'frame') subject.state.set(dropColumns(subject.state.value, [key], site.span));
  if (subject.kind === 'dict')
    subject.entries.set(new Map([...subject.entries.value].filter(([name]) => name !== keyOf(key))));
}

/** The values for the targets of `a, *b, c = value`. */
export function unpack(value: Value, count: number, starred: number, site: Site): Value[] {
  const each = (pick: (index: number) => Value): Value[] => Array.from({ length: count }, (_, index) => pick(index));
  if (value.kind === 'choice') {
    const rows = value.options
      .filter((option) => !isNone(option))
      .map((option) => unpack(option, count, starred, site));
    return each((index) => oneOf(rows.flatMap((row) => row[index] ?? [])));
  }
  if (value.kind === 'frame' && value.flavour !== 'rows') return each(() => value);
  const items = itemsOf(value, site);
  if (starred < 0) return items.length === count ? [...items] : each(() => oneOf(items));
  const end = items.length - (count - starred - 1);
  return [...items.slice(0, starred), site.machine.list(items.slice(starred, end)), ...items.slice(end)];
}
