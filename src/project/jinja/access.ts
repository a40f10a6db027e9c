import { boundTo, Callable } from './callable.js';
import { DICT_METHODS, LIST_METHODS, TUPLE_METHODS } from './collection-methods.js';
import { fail } from './error.js';
import { braceFormat } from './format.js';
import type { Run } from './run.js';
import { STRING_METHODS } from './string-methods.js';
import { charactersOf, str } from './text.js';
import { Unknown } from './unknown.js';
import { Dict, Instance, sequenceOf, Tuple, typeName, Undefined } from './values.js';
import type { Arguments, Value } from './values.js';

/** `value.name`: an attribute, or else an item. */
export function attributeOf(value: Value, name: string, run: Run): Value {
  const found = ownAttribute(value, name, run);
  if (found !== undefined) return found;
  const item = ownItem(value, name, run);
  return item === undefined ? absent(value, name) : item;
}

/** `value[key]`: an item, or else an attribute. */
export function itemOf(value: Value, key: Value, run: Run): Value {
  if (value instanceof Undefined) value.refuse();
  const found = ownItem(value, key, run);
  if (found !== undefined) return found;
  if (key instanceof Unknown) return key.combine(' of ', [value], run);
  const attribute = typeof key === 'string' ? ownAttribute(value, key, run) : undefined;
  return attribute === undefined ? absent(value, typeof key === 'string' ? key : 'an item') : attribute;
}

export function call(callee: Value, args: Arguments, run: Run): Value {
  if (callee instanceof Undefined) callee.refuse();
  return callee instanceof Instance && callee.call
    ? callee.call(args, run)
    : fail(`a ${typeName(callee)} cannot be called`);
}

function absent(value: Value, name: string): Undefined {
  return new Undefined(`${name.slice(0, 80)} of a ${typeName(value)}`);
}

export function ownAttribute(value: Value, name: string, run: Run): Value | undefined {
  if (value instanceof Undefined) value.refuse();
  if (value instanceof Instance) return value.attribute?.(name, run);
  if (value instanceof Dict) return boundTo(value, DICT_METHODS.get(name));
  if (Array.isArray(value)) return boundTo(value, LIST_METHODS.get(name));
  if (value instanceof Tuple)
    return value.fields.includes(name)
      ? value.items[value.fields.indexOf(name)]
      : boundTo(value.items, TUPLE_METHODS.get(name));
  if (typeof value !== 'string') return undefined;
  if (name === 'format')
    return new Callable((args) => braceFormat(str(value, run), args, (of, key) => itemOf(of, key, run), run));
  const found = STRING_METHODS.get(name);
  return found && new Callable((args) => found(str(value, run), args, run));
}

function ownItem(value: Value, key: Value, run: Run): Value | undefined {
  if (value instanceof Instance) return value.item?.(key, run);
  if (typeof key === 'string') run.budget.scan(key.length);
  if (value instanceof Dict) return Array.isArray(key) || key instanceof Dict ? undefined : value.get(key);
  if (typeof key !== 'bigint' && typeof key !== 'boolean') return undefined;
  return (typeof value === 'string' ? charactersOf(value, run) : sequenceOf(value))?.at(Number(key));
}
