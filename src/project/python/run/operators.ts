import { applyOperator, dataIn } from '../frames/column.js';
import { unknownStep } from '../frames/steps.js';
import { frameValue } from '../frames/frame.js';
import { joinPaths } from '../libraries/files.js';
import { percentFormat } from '../libraries/strings.js';
import { keyOf } from './access.js';
import { across, distinct, oneOf } from './choices.js';
import { withoutNone } from './expressions.js';
import { isExact, itemsOf } from './iteration.js';
import type { Machine } from './machine.js';
import { asText, eachColumnBut, isLiteral, joinPieces, known } from './text.js';
import { constant, isNone, NONE, numberOf, optionsOf, type Site, unknown, type Value } from './values.js';

const COMPARISONS = new Set(['==', '!=', 'is', 'is not', 'in', 'not in']);
const MOST_REPEATS = 1000;

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function truthOf(value: Value): boolean | undefined {
  switch (value.kind) {
    case 'constant':
      return Boolean(value.value);
    case 'text':
      return value.pieces.some((piece) => isLiteral(piece) && piece.text) || (known(value) === '' ? false : undefined);
    case 'list':
      return value.inexact ? undefined : value.items.value.length > 0;
    case 'dict':
      return value.inexact ? undefined : value.entries.value.size > 0;
    case 'choice': {
      const [first, ...others] = value.options.map(truthOf);
      return others.every((other) => other === first) ? first : undefined;
    }
    case 'closure':
    case 'class':
      return true;
    default:
      return undefined;
  }
}

/** The truth of a test that decides a branch. */
export function decide(test: Value, machine: Machine): boolean | undefined {
  if (test.kind === 'column') machine.tests.push(test);
  return truthOf(test);
}

export function negate(operator: string, value: Value): Value {
  if (value.kind === 'column') return applyOperator(operator === '-' || operator === '+' ? operator : 'not', [value]);
  const [truth, number] = [truthOf(value), numberOf(value)];
  if (operator === 'not' && truth !== undefined) return constant(!truth);
  return operator === '-' && number !== undefined ? constant(-number) : unknown('value');
}

export function operate(operator: string, left: Value, right: Value, site: Site): Value {
  if ((operator === 'and' || operator === 'or') && left.kind !== 'column' && right.kind !== 'column') {
    if (operator === 'and') return truthOf(right) === false ? right : oneOf([right, constant(false)]);
    // `setting or 'default'` is taken as its default, like `os.getenv('setting', 'default')`.
    const usable = optionsOf(left).filter(
      (option) => truthOf(option) !== false && !(option.kind === 'unknown' && known(right)),
    );
    return oneOf([...usable, right]);
  }
  const operands = COMPARISONS.has(operator) ? [left, right] : [withoutNone(left), withoutNone(right)];
  return across(operands, ([a = NONE, b = NONE]) => operateOnce(operator, a, b, site));
}

function operateOnce(operator: string, left: Value, right: Value, site: Site): Value {
  const at = site.span.start;
  if (operator === '%' && left.kind === 'text') return percentFormat(left, right, site);
  if (left.kind === 'column' || right.kind === 'column') return applyOperator(operator, [left, right]);
  if (COMPARISONS.has(operator)) {
    const holds = operator.endsWith('in') ? contains(right, left, site) : equal(left, right);
    if (holds === undefined) return dataIn(site.machine.list([left, right])) ?? unknown('value');
    return constant(holds !== /not|!/.test(operator));
  }
  if (left.kind === 'frame') return frameValue(unknownStep(left.state.value, `the operator ${operator}`), left.flavour);
  if (left.kind === 'text' || right.kind === 'text') {
    if (operator === '/') return joinPaths([left, right], at);
    if (operator === '+') {
      const text = joinPieces([...asText(left, at).pieces, ...asText(right, at).pieces]);
      site.machine.step(text.pieces.length >> 4);
      return text;
    }
  }
  if (left.kind === 'dict' && right.kind === 'dict') {
    return site.machine.dict([...left.entries.value, ...right.entries.value], left.inexact || right.inexact);
  }
  if (left.kind === 'list' || right.kind === 'list') return combineLists(operator, left, right, site);
  const [a, b] = [numberOf(left), numberOf(right)];
  const result = a === undefined || b === undefined ? undefined : ARITHMETIC[operator]?.(a, b);
  return result === undefined ? unknown('value') : constant(result);
}

function equal(a: Value, b: Value): boolean | undefined {
  const [others, name] = [eachColumnBut(a) ?? eachColumnBut(b), known(a) ?? known(b)];
  if (others && name !== undefined) return !others.add(name);
  if (a.kind === 'unknown' || b.kind === 'unknown' || a.kind === 'choice' || b.kind === 'choice') return undefined;
  if (isNone(a) || isNone(b)) return isNone(a) && isNone(b);
  const [first, second] = [keyOf(a), keyOf(b)];
  return first === undefined || second === undefined ? undefined : first === second;
}

export function contains(container: Value, item: Value, site: Site): boolean | undefined {
  if (container.kind === 'text') {
    const [whole, part] = [known(container), known(item)];
    return whole === undefined || part === undefined ? undefined : whole.includes(part);
  }
  if (container.kind !== 'list' && container.kind !== 'dict') return undefined;
  const items = itemsOf(container, site);
  site.machine.step(items.length >> 4);
  const name = known(item);
  const mayBeUnlisted = name !== undefined && items.some((other) => eachColumnBut(other)?.has(name) === false);
  const matches = items.filter((other) => !eachColumnBut(other)).map((other) => equal(item, other));
  if (container.inexact && !eachColumnBut(item)) return undefined;
  return matches.includes(true) || (mayBeUnlisted || matches.includes(undefined) ? undefined : false);
}

export function combineLists(operator: string, left: Value, right: Value, site: Site): Value {
  const { machine } = site;
  const inexact = !isExact(left) || !isExact(right);
  const items = itemsOf(left, site);
  if (operator === '+') return machine.list([...items, ...itemsOf(right, site)], inexact);
  if (operator === '|') return machine.list(distinct([...items, ...itemsOf(right, site)]), inexact);
  if (operator === '*') {
    const times = numberOf(right);
    if (times === undefined || times > MOST_REPEATS) return machine.list(items, true);
    return machine.list(Array.from({ length: times }, () => items).flat());
  }
  if (operator !== '-' && operator !== '&') return unknown('value');
  const names = itemsOf(right, site);
  const kept = items.flatMap((item): readonly Value[] => {
    const but = eachColumnBut(item);
    if (!but) return contains(right, item, site) === (operator === '-') ? [] : [item];
    if (operator === '&') return names;
    const others = new Set([...but, ...names.flatMap((name) => known(name) ?? [])]);
    return [{ kind: 'text', pieces: [{ label: 'column', eachColumnBut: others }] }];
  });
  return machine.list(kept, inexact);
}
