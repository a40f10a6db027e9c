import { attributeOf, call, itemOf } from './access.js';
import { calculate } from './arithmetic.js';
import type { Call, CallArguments, Expression } from './ast.js';
import { NOTHING_NAMED } from './callable.js';
import { compare } from './compare.js';
import { applyFilter } from './filters.js';
import { GLOBALS } from './globals.js';
import type { Run } from './run.js';
import type { Scope } from './scope.js';
import { entriesOf, itemsOf, slice } from './sequences.js';
import { applyTest } from './tests.js';
import { joined, str } from './text.js';
import { Unknown } from './unknown.js';
import { Dict, isTruthy, sequenceOf, Tuple, Undefined } from './values.js';
import type { Arguments, Value } from './values.js';

export function evaluate(node: Expression, scope: Scope, run: Run): Value {
  run.budget.step();
  switch (node.kind) {
    case 'constant':
      return node.value;
    case 'name': {
      const value = lookUp(node.name, scope, run);
      return value === undefined ? (run.host.missing?.(node.name, run) ?? new Undefined(node.name)) : value;
    }
    case 'list':
      return evaluateAll(node.items, scope, run);
    case 'tuple':
      return new Tuple(evaluateAll(node.items, scope, run));
    case 'dict':
      run.budget.allocateItems(node.entries.length * 2);
      return new Dict(node.entries.map(([key, value]) => [evaluate(key, scope, run), evaluate(value, scope, run)]));
    case 'concat':
      return joined(
        evaluateAll(node.items, scope, run).map((item) => str(item, run)),
        '',
        run,
      );
    case 'attribute':
      return attributeOf(evaluate(node.of, scope, run), node.name, run);
    case 'item':
      return itemOf(evaluate(node.of, scope, run), evaluate(node.key, scope, run), run);
    case 'slice': {
      const of = evaluate(node.of, scope, run);
      const bounds = node.bounds.map((bound) => (bound ? evaluate(bound, scope, run) : null));
      const unknown = [of, ...bounds].find((value) => value instanceof Unknown);
      return unknown ? unknown.combine('[:]', unknown === of ? bounds : [of], run) : slice(of, bounds, run);
    }
    case 'call':
      return evaluateCall(node, scope, run);
    case 'filter':
      return applyFilter(node.name, evaluate(node.of, scope, run), evaluateArguments(node.args, scope, run), run);
    case 'test':
      return applyTest(node.name, evaluate(node.of, scope, run), evaluateArguments(node.args, scope, run), run);
    case 'not':
      return !isTruthy(evaluate(node.of, scope, run), run);
    case 'negative':
    case 'positive': {
      const value = evaluate(node.of, scope, run);
      if (typeof value === 'number') return node.kind === 'negative' ? -value : value;
      return calculate(node.kind === 'negative' ? '-' : '+', 0n, value, run);
    }
    case 'and':
    case 'or': {
      const left = evaluate(node.left, scope, run);
      return isTruthy(left, run) === (node.kind === 'or') ? left : evaluate(node.right, scope, run);
    }
    case 'arithmetic':
      return calculate(node.operator, evaluate(node.left, scope, run), evaluate(node.right, scope, run), run);
    case 'compare': {
      let left = evaluate(node.first, scope, run);
      return node.rest.every(([operator, operand]) => {
        const [earlier, right] = [left, evaluate(operand, scope, run)];
        if (run.choices.watching) {
          noteComparison(earlier, right, run);
          if (node.first.kind === 'constant') noteComparison(right, earlier, run);
        }
        left = right;
        return compare(operator, earlier, right, run);
      });
    }
    case 'conditional':
      if (isTruthy(evaluate(node.test, scope, run), run)) return evaluate(node.then, scope, run);
      return node.otherwise ? evaluate(node.otherwise, scope, run) : new Undefined('an if with no else');
  }
}

function noteComparison(value: Value, others: Value, run: Run): void {
  if (typeof value !== 'string') return;
  const candidates = sequenceOf(others) ?? [others];
  run.budget.step(candidates.length);
  // Any one item of a list leads into the same branch as the rest.
  const other = candidates.includes(value) ? value : candidates.find((candidate) => typeof candidate === 'string');
  if (other !== undefined) run.choices.compared(value, other);
}

function lookUp(name: string, scope: Scope, run: Run): Value | undefined {
  const local = scope.find(name);
  if (local !== undefined) return local;
  const global = run.host.global(name, run);
  return global === undefined ? GLOBALS.get(name) : global;
}

function evaluateAll(nodes: readonly Expression[], scope: Scope, run: Run): Value[] {
  return nodes.map((node) => evaluate(node, scope, run));
}

export function evaluateArguments(node: CallArguments, scope: Scope, run: Run): Arguments {
  const listed = evaluateAll(node.positional, scope, run);
  const positional = node.spread ? [...listed, ...itemsOf(evaluate(node.spread, scope, run), run)] : listed;
  if (node.named.length === 0 && !node.spreadNamed) return { positional, named: NOTHING_NAMED };
  const named = new Map(node.named.map(([name, value]) => [name, evaluate(value, scope, run)]));
  const more = node.spreadNamed && evaluate(node.spreadNamed, scope, run);
  if (more !== undefined && !(more instanceof Unknown))
    for (const [name, value] of entriesOf(more, run)) named.set(str(name, run), value);
  return { positional, named };
}

/** `caller` is the body of a `{% call %}` block. */
export function evaluateCall({ callee, args }: Call, scope: Scope, run: Run, caller?: Value): Value {
  const given = (): Arguments => {
    const values = evaluateArguments(args, scope, run);
    return caller ? { ...values, named: new Map(values.named).set('caller', caller) } : values;
  };
  const root = callee.kind === 'attribute' ? callee.of : callee;
  if (run.host.callMissing && root.kind === 'name' && lookUp(root.name, scope, run) === undefined)
    return run.host.callMissing(callee.kind === 'attribute' ? `${root.name}.${callee.name}` : root.name, given(), run);
  return call(evaluate(callee, scope, run), given(), run);
}
