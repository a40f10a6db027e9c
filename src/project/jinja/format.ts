import { fail } from './error.js';
import type { Run } from './run.js';
import { charactersOf, repr, str, withLongExponent } from './text.js';
import { Unknown } from './unknown.js';
import { Dict, Instance, isNumeric, Tuple, typeName } from './values.js';
import type { Arguments, Value } from './values.js';

const PERCENT_FIELD = /%(?:\(([^()%]*)\))?([-+ #0]{0,8})(\d{0,20})(?:\.(\d{0,20}))?(.?)/gs;
const BRACE_FIELD = /\{\{|\}\}|\{([^{}!:]*)(?:!([rsa]))?(?::([^{}]*))?\}|[{}]/g;
const SPECIFICATION = /^(?:(.)?([<>^=]))?([-+ ])?#?(0)?(\d+)?([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su;
const RADIXES = new Map(Object.entries({ d: 10, i: 10, u: 10, n: 10, x: 16, X: 16, o: 8, b: 2 }));
const MOST_DIGITS = 100;

interface Layout {
  readonly fill: string;
  readonly align?: string;
  readonly sign?: string;
  readonly width: number;
  readonly grouping?: string;
  readonly precision?: number;
  readonly type?: string;
}

/** `template % values` */
export function percentFormat(template: string, values: Value, run: Run): string {
  const queue = values instanceof Tuple ? values.items : [values];
  let used = 0;
  const text = str(template, run).replace(
    PERCENT_FIELD,
    (_, key: string | undefined, flags: string, width: string, precision: string | undefined, type: string) => {
      run.budget.step();
      if (type === '%') return '%';
      const value = key === undefined ? queue[used++] : values instanceof Dict ? values.get(key) : undefined;
      if (value === undefined) return fail('a format has too few arguments');
      const zeros = flags.includes('0') && !flags.includes('-') && !'sr'.includes(type);
      const layout: Layout = {
        fill: zeros ? '0' : ' ',
        align: zeros ? '=' : flags.includes('-') ? '<' : '>',
        sign: flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : undefined,
        width: Number(width),
        precision: precision === undefined ? undefined : Number(precision),
        type: type === 'r' ? 's' : type,
      };
      if (type === 's' || type === 'r') return laidOut((type === 's' ? str : repr)(value, run), layout, run);
      if (type === '') fail('a format ends in %');
      return laidOut(typeof value === 'number' && 'diu'.includes(type) ? truncated(value) : value, layout, run);
    },
  );
  if (used < queue.length && !(values instanceof Dict) && !Array.isArray(values))
    fail('a format has too many arguments');
  return text;
}

export function truncated(value: number): bigint {
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : fail(`${value} is no integer`);
}

/** `template.format(…)`; `member` reads the `.name` and `[key]` steps of a field. */
export function braceFormat(
  template: string,
  args: Arguments,
  member: (of: Value, key: Value) => Value,
  run: Run,
): string {
  let used = 0;
  return template.replace(BRACE_FIELD, (whole, field?: string, conversion?: string, specification?: string) => {
    run.budget.step();
    if (field === undefined) return whole.length === 2 ? whole.slice(1) : fail(`a format has a single ${whole}`);
    const [name = '', ...steps] = field.replaceAll(']', '').split(/[.[]/);
    const first = /^\d*$/.test(name) ? args.positional[name === '' ? used++ : Number(name)] : args.named.get(name);
    if (first === undefined) return fail(`a format has no argument for {${name}}`);
    let value = steps.reduce((of, step) => member(of, /^\d{1,9}$/.test(step) ? BigInt(step) : step), first);
    if (conversion) value = (conversion === 's' ? str : repr)(value, run);
    if (!specification) return laidOut(str(value, run), { fill: ' ', width: 0 }, run);
    const strftime = value instanceof Instance ? value.attribute?.('strftime', run) : undefined;
    if (strftime instanceof Instance && strftime.call)
      return str(strftime.call({ positional: [specification], named: new Map() }, run), run);
    return laidOut(value, layoutOf(specification), run);
  });
}

function layoutOf(specification: string): Layout {
  const [, fill, align, sign, zero, width, grouping, precision, type] =
    SPECIFICATION.exec(specification) ?? fail(`${specification} is no format`);
  return {
    fill: fill ?? zero ?? ' ',
    align: align ?? (zero && '='),
    sign,
    width: Number(width ?? 0),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
}

function laidOut(value: Value, layout: Layout, run: Run): string {
  if (value instanceof Unknown) return str(value, run);
  if (typeof value === 'string' && (layout.type ?? 's') === 's')
    return padded(value.slice(0, layout.precision), layout.width, layout.fill, layout.align ?? '<', run);
  if (!isNumeric(value)) return fail(`a ${typeName(value)} does not fit its format`);
  const number = typeof value === 'boolean' ? BigInt(value) : value;
  const negative = number < 0 || Object.is(number, -0);
  const sign = negative ? '-' : layout.sign === '-' ? '' : (layout.sign ?? '');
  const { grouping } = layout;
  let digits = digitsOf(negative ? -number : number, layout, run);
  if (grouping)
    digits = digits.replace(/^\d+/, (whole) => BigInt(whole).toLocaleString('en').replaceAll(',', grouping));
  if (layout.align === '=') return sign + padded(digits, layout.width - sign.length, layout.fill, '>', run);
  return padded(sign + digits, layout.width, layout.fill, layout.align ?? '>', run);
}

function digitsOf(size: bigint | number, { type, precision }: Layout, run: Run): string {
  if (type === undefined && precision === undefined) return str(size, run);
  const radix = RADIXES.get(type ?? '');
  if (radix !== undefined && typeof size === 'bigint') {
    run.budget.scan(str(size, run).length);
    return type === 'X' ? size.toString(radix).toUpperCase() : size.toString(radix);
  }
  const [value, places] = [Number(size), Math.min(precision ?? 6, MOST_DIGITS)];
  if (!Number.isFinite(value)) return str(value, run);
  if (type === 'f' || type === 'F') return fixed(value, places);
  if (type === '%') return `${fixed(value * 100, places)}%`;
  if (type === 'e') return withLongExponent(value.toExponential(places));
  if (type !== undefined && type !== 'g') return fail(`a ${typeName(size)} does not fit the format ${type}`);
  const [mantissa = '', exponent] = value.toExponential(Math.max(places, 1) - 1).split('e');
  const plain = Number(exponent) >= -4 && Number(exponent) < Math.max(places, 1);
  return plain ? String(Number(`${mantissa}e${exponent}`)) : withLongExponent(`${Number(mantissa)}e${exponent}`);
}

/** Like `toFixed`, but a tie goes to the even digit, as in Python. */
export function fixed(value: number, places: number): string {
  if (Math.abs(value) >= 1e21) return BigInt(value).toString() + (places > 0 ? `.${'0'.repeat(places)}` : '');
  const exact = value.toFixed(MOST_DIGITS);
  const cut = exact.length - MOST_DIGITS + places;
  const kept = exact.slice(0, places === 0 ? cut - 1 : cut);
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(kept) ? kept : value.toFixed(places);
}

export function padded(text: string, width: number, fill: string, align: string, run: Run): string {
  const room = width > 0 ? Math.max(0, width - charactersOf(text, run).length) : 0;
  run.budget.allocate(text.length + room * fill.length);
  const before = align === '>' ? room : align === '^' ? Math.floor(room / 2) : 0;
  return fill.repeat(before) + text + fill.repeat(room - before);
}
