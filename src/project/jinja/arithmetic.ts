import type { Arithmetic } from './ast.js';
import { overBudget, TEMPLATE_LIMITS } from './budget.js';
import { fail } from './error.js';
import { percentFormat } from './format.js';
import type { Run } from './run.js';
import { joined, str } from './text.js';
import { Unknown } from './unknown.js';
import { Instance, isNumeric, sequenceOf, Tuple, typeName, Undefined } from './values.js';
import type { Value } from './values.js';

export function calculate(operator: Arithmetic, left: Value, right: Value, run: Run): Value {
  if (isNumeric(left) && isNumeric(right)) {
    if ((operator === '/' || operator === '//' || operator === '%') && Number(right) === 0) fail('division by zero');
    if (
      typeof left === 'number' ||
      typeof right === 'number' ||
      operator === '/' ||
      (operator === '**' && Number(right) < 0)
    )
      return ofFloats(operator, Number(left), Number(right));
    return ofIntegers(operator, BigInt(left), BigInt(right), run);
  }
  if (operator === '%' && typeof left === 'string') return percentFormat(left, right, run);
  if (left instanceof Undefined) left.refuse();
  if (right instanceof Undefined) right.refuse();
  const result =
    (operator === '+' ? sum(left, right, run) : undefined) ??
    (left instanceof Unknown ? left.combine(operator, [right], run) : undefined) ??
    (right instanceof Unknown ? right.combine(operator, [left], run) : undefined) ??
    (operator === '*' ? (repeat(left, right, run) ?? repeat(right, left, run)) : undefined) ??
    (left instanceof Instance ? left.operate?.(operator, right, false, run) : undefined) ??
    (right instanceof Instance ? right.operate?.(operator, left, true, run) : undefined);
  return result ?? fail(`${operator} does not apply to a ${typeName(left)} and a ${typeName(right)}`);
}

function sum(left: Value, right: Value, run: Run): Value | undefined {
  const unknown = left instanceof Unknown || right instanceof Unknown;
  if (!unknown && typeName(left) !== typeName(right)) return undefined;
  if (typeof left === 'string' || typeof right === 'string') return joined([str(left, run), str(right, run)], '', run);
  if (!sequenceOf(left) && !sequenceOf(right)) return undefined;
  const [a = [], b = []] = [left, right].map((side) => (side instanceof Unknown ? side.items() : sequenceOf(side)));
  run.budget.allocateItems(a.length + b.length);
  return left instanceof Tuple ? new Tuple([...a, ...b]) : [...a, ...b];
}

function repeat(what: Value, count: Value, run: Run): Value | undefined {
  if (typeof count !== 'bigint' && typeof count !== 'boolean') return undefined;
  const source = typeof what === 'string' ? what : sequenceOf(what);
  if (source === undefined) return undefined;
  const times = source.length === 0 ? 0 : Math.max(0, Number(count));
  if (typeof source === 'string') {
    run.budget.allocate(source.length * times);
    return source.repeat(times);
  }
  run.budget.allocateItems(source.length * times);
  const items = Array.from({ length: source.length * times }, (_, at) => source[at % source.length] ?? null);
  return what instanceof Tuple ? new Tuple(items) : items;
}

function bitsOf(value: bigint): number {
  const size = Math.abs(Number(value));
  return Number.isFinite(size) ? Math.log2(size || 1) : value.toString(16).length * 4;
}

function ofIntegers(operator: Exclude<Arithmetic, '/'>, a: bigint, b: bigint, run: Run): bigint {
  const bits = operator === '**' ? bitsOf(a) * Number(b) : bitsOf(a) + bitsOf(b);
  if (!(bits <= TEMPLATE_LIMITS.integerBits)) overBudget('a number in it grows too large');
  run.budget.scan(bits);
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '**':
      return a ** b;
    case '%':
      return ((a % b) + b) % b;
    case '//':
      return (a - (((a % b) + b) % b)) / b;
  }
}

function ofFloats(operator: Arithmetic, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '**':
      return a === 0 && b < 0 ? fail('division by zero') : a ** b;
    case '%':
      return a % b === 0 ? 0 * Math.sign(b) : a < 0 !== b < 0 ? (a % b) + b : a % b;
    case '//':
      return Math.round((a - ofFloats('%', a, b)) / b) || 0 * Math.sign(a / b);
  }
}
