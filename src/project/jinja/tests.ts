import { calculate } from './arithmetic.js';
import type { Comparison } from './ast.js';
import { method, positional, table } from './callable.js';
import type { Method } from './callable.js';
import { compare, equal } from './compare.js';
import { fail } from './error.js';
import type { Run } from './run.js';
import { STRING_METHODS } from './string-methods.js';
import { str } from './text.js';
import { Unknown } from './unknown.js';
import { Dict, Instance, isNumeric, Undefined } from './values.js';
import type { Arguments, Value } from './values.js';

const is = (test: (value: Value) => boolean): Method<Value> => method('', (_, value) => test(value));
const comparing = (operator: Comparison): Method<Value> =>
  method('other', (run, value, other = null) => compare(operator, value, other, run));
const leaves = (value: Value, divisor: Value, remainder: bigint, run: Run): boolean =>
  equal(calculate('%', value, divisor, run), remainder, run);
const cased = (name: string): Method<Value> =>
  method('', (run, value) => STRING_METHODS.get(name)?.(str(value, run), positional(), run) ?? false);
const isContainer = (value: Value): boolean =>
  typeof value === 'string' || (typeof value === 'object' && value !== null && !(value instanceof Instance));

const COMPARING = table<Method<Value>>({
  in: comparing('in'),
  ...Object.fromEntries(
    (
      [
        ['==', 'eq', 'equalto'],
        ['!=', 'ne'],
        ['<', 'lt', 'lessthan'],
        ['<=', 'le'],
        ['>', 'gt', 'greaterthan'],
        ['>=', 'ge'],
      ] as const
    ).flatMap((names) => names.map((name) => [name, comparing(names[0])])),
  ),
});

const TESTS = table<Method<Value>>({
  defined: is((value) => !(value instanceof Undefined)),
  undefined: is((value) => value instanceof Undefined),
  none: is((value) => value === null),
  true: is((value) => value === true),
  false: is((value) => value === false),
  boolean: is((value) => typeof value === 'boolean'),
  integer: is((value) => typeof value === 'bigint'),
  float: is((value) => typeof value === 'number'),
  number: is(isNumeric),
  string: is((value) => typeof value === 'string'),
  mapping: is((value) => value instanceof Dict || (value instanceof Instance && value.mapping === true)),
  sequence: is((value) => isContainer(value) || value instanceof Undefined),
  iterable: is((value) => isContainer(value) || (value instanceof Instance && !!value.items)),
  callable: is((value) => value instanceof Undefined || (value instanceof Instance && !!value.call)),
  escaped: is(() => false),
  lower: cased('islower'),
  upper: cased('isupper'),
  odd: method('', (run, value) => leaves(value, 2n, 1n, run)),
  even: method('', (run, value) => leaves(value, 2n, 0n, run)),
  divisibleby: method('num', (run, value, divisor = null) => leaves(value, divisor, 0n, run)),
  sameas: method('other', (_, value, other) => value === other),
});

/** `value is name(args)` */
export function applyTest(name: string, value: Value, args: Arguments, run: Run): boolean {
  const test = COMPARING.get(name) ?? TESTS.get(name) ?? fail(`there is no test ${name}`);
  if (!(value instanceof Unknown) || COMPARING.has(name)) return test(value, args, run) === true;
  if (name !== 'defined' && name !== 'undefined') return run.choices.either(`${value.label} is ${name}`);
  const defined = value.origin.kind !== 'undefined' || run.choices.either(`${value.label} is defined`);
  return defined === (name === 'defined');
}
