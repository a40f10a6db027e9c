import { ownAttribute } from './access.js';
import { method, table } from './callable.js';
import type { Method } from './callable.js';
import { fail } from './error.js';
import { fixed, truncated } from './format.js';
import { getter, LIST_FILTERS } from './list-filters.js';
import type { Run } from './run.js';
import { Generator, itemsOf } from './sequences.js';
import { TEXT_FILTERS } from './text-filters.js';
import { str, stringOf } from './text.js';
import { Unknown } from './unknown.js';
import { integerOf, isNumeric, isTruthy, typeName, Undefined } from './values.js';
import type { Arguments, Value } from './values.js';

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const LONGEST_NUMBER = 400;

function floatOf(value: Value): number | undefined {
  if (value instanceof Undefined) value.refuse();
  if (isNumeric(value)) return Number(value);
  const text =
    typeof value === 'string' && value.length < LONGEST_NUMBER ? value.trim().replace(/(?<=\d)_(?=\d)/g, '') : '';
  return DECIMAL.test(text) ? Number(text) : undefined;
}

function integerFrom(value: Value, base: number): bigint | undefined {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'string' && value.length < LONGEST_NUMBER) {
    const [, sign, digits = ''] =
      /^\s*([-+]?)(?:0[xob](?=\w))?(\w+)\s*$/i.exec(base === 10 ? value.replace(/[a-z]/i, '!') : value) ?? [];
    const values = Array.from(digits.replaceAll('_', ''), (digit) => parseInt(digit, base));
    if (values.length > 0 && !values.some(Number.isNaN))
      return values.reduce((total, digit) => total * BigInt(base) + BigInt(digit), 0n) * (sign === '-' ? -1n : 1n);
  }
  const float = floatOf(value);
  return float !== undefined && Number.isFinite(float) ? truncated(float) : undefined;
}

const numberOf = (value: Value): bigint | number =>
  typeof value === 'boolean'
    ? BigInt(value)
    : isNumeric(value)
      ? value
      : fail(`expected a number, found a ${typeName(value)}`);

const fallingBack: Method<Value> = method('default_value boolean', (run, value, fallback = '', ifFalse = false) => {
  const absent = value instanceof Undefined || (value instanceof Unknown && value.origin.kind === 'undefined');
  return absent || (isTruthy(ifFalse, run) && !isTruthy(value, run)) ? fallback : value;
});
const unchanged: Method<Value> = (value) => value;

const FILTERS = table<Method<Value>>({
  ...TEXT_FILTERS,
  ...LIST_FILTERS,
  default: fallingBack,
  d: fallingBack,
  int: method('default base', (_, value, fallback = 0n, base = 10n) => integerFrom(value, integerOf(base)) ?? fallback),
  float: method('default', (_, value, fallback = 0) => floatOf(value) ?? fallback),
  abs: method('', (_, value) => {
    const number = numberOf(value);
    return typeof number === 'number' ? Math.abs(number) : number < 0n ? -number : number;
  }),
  round: method('precision method', (_, value, precision = 0n, how = 'common') => {
    const [number, places] = [numberOf(value), Math.max(-99, Math.min(99, integerOf(precision)))];
    const scale = 10 ** places;
    if (how !== 'common') return (how === 'ceil' ? Math.ceil : Math.floor)(Number(number) * scale) / scale + 0;
    if (places >= 0 && typeof number === 'bigint') return number;
    if (!Number.isFinite(Number(number))) return number;
    if (places >= 0) return Number(fixed(Number(number), places));
    const rounded = Number(fixed(Number(number) * scale, 0)) * 10 ** -places;
    return typeof number === 'bigint' ? truncated(rounded) : rounded;
  }),
  attr: method(
    'name',
    (run, value, name = null) => ownAttribute(value, str(name, run), run) ?? new Undefined(str(name, run)),
  ),
  map: (value, { positional: [name, ...rest], named }, run) => {
    const change =
      name === undefined
        ? getter(named.get('attribute') ?? fail('map needs a filter or an attribute'), run, named.get('default'))
        : (item: Value): Value =>
            run.budget.nested(() => applyFilter(stringOf(name, run), item, { positional: rest, named }, run));
    return new Generator(isTruthy(value, run) ? itemsOf(value, run).map(change) : []);
  },
  // In SQL, dbt's conversions leave a value as it is.
  as_bool: unchanged,
  as_number: unchanged,
  as_text: unchanged,
  as_native: unchanged,
  is_list: method('', (_, value) => Array.isArray(value)),
});

/** `value | name(args)` */
export function applyFilter(name: string, value: Value, args: Arguments, run: Run): Value {
  run.budget.step();
  const filter = FILTERS.get(name);
  const given = [...args.positional, ...args.named.values()];
  if (value instanceof Unknown && filter !== fallingBack) return value.combine(`|${name}`, given, run);
  if (filter) return filter(value, args, run);
  // A tool such as Airflow adds filters of its own.
  const standIn = run.host.missing?.(name, run);
  return standIn instanceof Unknown
    ? standIn.combine('', [value, ...given], run, true)
    : fail(`there is no filter ${name}`);
}
