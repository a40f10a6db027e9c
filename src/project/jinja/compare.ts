import type { Comparison } from './ast.js';
import { fail } from './error.js';
import type { Run } from './run.js';
import { itemsOf } from './sequences.js';
import { repr, stringOf } from './text.js';
import { Unknown } from './unknown.js';
import { Dict, Instance, isNumeric, sequenceOf, typeName } from './values.js';
import type { Value } from './values.js';

export function compare(operator: Comparison, left: Value, right: Value, run: Run): boolean {
  if (operator === '==' || operator === '!=') return equal(left, right, run) === (operator === '==');
  if (operator === 'in' || operator === 'not in') return contains(right, left, run) === (operator === 'in');
  if (left instanceof Unknown || right instanceof Unknown) return undecided(left, operator, right, run);
  const sign = order(left, right, run);
  return operator === '<' ? sign < 0 : operator === '<=' ? sign <= 0 : operator === '>' ? sign > 0 : sign >= 0;
}

function undecided(left: Value, operator: Comparison, right: Value, run: Run): boolean {
  return run.choices.either(`${repr(left, run)} ${operator} ${repr(right, run)}`);
}

export function equal(left: Value, right: Value, run: Run): boolean {
  run.budget.step();
  if (typeof left === 'string' && typeof right === 'string') {
    run.budget.scan(Math.min(left.length, right.length));
    run.host.compared?.(left, right);
    return left === right;
  }
  if (left === right) return true;
  if (left instanceof Unknown) return unknownEquals(left, right, run);
  if (right instanceof Unknown) return unknownEquals(right, left, run);
  if (isNumeric(left) && isNumeric(right)) return order(left, right, run) === 0;
  if (typeName(left) !== typeName(right)) return false;
  if (left instanceof Instance && right instanceof Instance)
    return !!left.identity && left.identity() === right.identity?.();
  return run.budget.nested(() => {
    if (left instanceof Dict && right instanceof Dict) {
      const holds = ([key, value]: readonly [Value, Value]): boolean => {
        const other = right.get(key);
        return other !== undefined && equal(value, other, run);
      };
      run.budget.allocateItems(left.size);
      return left.size === right.size && left.entries().every(holds);
    }
    const [a, b] = [sequenceOf(left), sequenceOf(right)];
    return !!a && !!b && a.length === b.length && a.every((item, at) => equal(item, b[at] ?? null, run));
  });
}

function unknownEquals(unknown: Unknown, other: Value, run: Run): boolean {
  if (other instanceof Unknown && other.label === unknown.label) return true;
  return other === null || typeof other !== 'object'
    ? run.choices.is(unknown.label, other)
    : undecided(unknown, '==', other, run);
}

export function contains(container: Value, item: Value, run: Run): boolean {
  // One answer serves for all items, or a loop over many would ask as many questions.
  if (container instanceof Unknown) return run.choices.either(`in ${container.label}`);
  if (typeof container === 'string') {
    return item instanceof Unknown
      ? undecided(item, 'in', container, run)
      : stringOf(container, run).includes(stringOf(item, run));
  }
  if (container instanceof Dict && !(item instanceof Unknown)) return container.get(item) !== undefined;
  return (sequenceOf(container) ?? itemsOf(container, run)).some((candidate) => equal(item, candidate, run));
}

/** Negative when `left` comes first; NaN when neither does and they are not equal. */
export function order(left: Value, right: Value, run: Run): number {
  run.budget.step();
  if (isNumeric(left) && isNumeric(right)) return left < right ? -1 : left > right ? 1 : left <= right ? 0 : NaN;
  if (typeof left === 'string' && typeof right === 'string') {
    run.budget.scan(Math.min(left.length, right.length));
    return left < right ? -1 : left > right ? 1 : 0;
  }
  if (left instanceof Unknown || right instanceof Unknown) return 0;
  if (typeName(left) === typeName(right)) {
    if (left instanceof Instance && right instanceof Instance && left.rank && right.rank)
      return left.rank() - right.rank();
    const [a, b] = [sequenceOf(left), sequenceOf(right)];
    if (a && b) {
      const at = a.findIndex((item, index) => index >= b.length || !equal(item, b[index] ?? null, run));
      if (at < 0 || at >= b.length) return a.length - b.length;
      return run.budget.nested(() => order(a[at] ?? null, b[at] ?? null, run));
    }
  }
  return fail(`a ${typeName(left)} and a ${typeName(right)} cannot be ordered`);
}

/** A stable sort, also when it is reversed. */
export function sorted<T>(items: readonly T[], keyOf: (item: T) => Value, reversed: boolean, run: Run): T[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => (reversed ? order(b.key, a.key, run) : order(a.key, b.key, run)))
    .map(({ item }) => item);
}
