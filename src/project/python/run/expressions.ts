import { choose, dataIn } from '../frames/column.js';
import type { Argument, Expr, ExprOf, Generator } from '../syntax/ast.js';
import { attribute, getItem, keyOf } from './access.js';
import { callMethod, invoke } from './calls.js';
import { across, oneOf } from './choices.js';
import { lookUp } from './imports.js';
import { forEach, isExact, itemsOf } from './iteration.js';
import { type Machine, spanIn } from './machine.js';
import { decide, negate, operate, truthOf } from './operators.js';
import type { Scope } from './scope.js';
import { assign } from './statements.js';
import { asText, joinPieces, quoted } from './text.js';
import {
  type Call,
  type Closure,
  constant,
  entriesOf,
  isNone,
  NONE,
  optionsOf,
  type Site,
  unknown,
  type Value,
} from './values.js';

export function evaluate(node: Expr, machine: Machine, scope: Scope): Value {
  machine.step();
  const site = { machine, scope, span: spanIn(scope, node) };
  const value = compute(node, site);
  return value.kind === 'column' && node.kind !== 'name' ? { ...value, span: site.span } : value;
}

function compute(node: Expr, site: Site): Value {
  const { machine, scope } = site;
  const value = (part: Expr): Value => evaluate(part, machine, scope);
  switch (node.kind) {
    case 'name':
      return lookUp(node.name, scope);
    case 'constant':
      return constant(node.value);
    case 'string':
      return string(node, site);
    case 'attribute':
      return attribute(value(node.of), node.name, site);
    case 'index':
      return getItem(value(node.of), value(node.index), site);
    case 'slice':
      return { ...unknown('slice'), bounds: node.bounds.map((bound) => (bound ? value(bound) : NONE)) };
    case 'call':
      return call(node, site);
    case 'binary':
      return binary(node, site);
    case 'unary':
      if (node.operator === 'repr')
        return across([value(node.value)], ([item = NONE]) => quoted(item, site.span.start));
      return node.operator === 'yield' ? value(node.value) : negate(node.operator, value(node.value));
    case 'conditional': {
      const test = value(node.test);
      const truth = truthOf(test);
      if (truth !== undefined) return value(truth ? node.then : node.otherwise);
      const [then, otherwise] = [value(node.then), value(node.otherwise)];
      return test.kind === 'column' ? choose([[test, then]], otherwise) : oneOf([then, otherwise]);
    }
    case 'list': {
      const parts = node.items.map((item) =>
        item.kind === 'unary' && item.operator === '*' ? value(item.value) : machine.list([value(item)]),
      );
      return machine.list(
        parts.flatMap((part) => itemsOf(part, site)),
        !parts.every(isExact),
      );
    }
    case 'dict':
      return dict(node, site);
    case 'comprehension':
      return comprehension(node, { ...site, scope: scope.child() });
    case 'walrus': {
      const result = value(node.value);
      assign(node.target, result, site);
      return result;
    }
    case 'function':
      return makeClosure(node, machine, scope);
    case 'other':
      return dataIn(machine.list(node.parts.map(value))) ?? unknown('value');
  }
}

/** `a.b.c`, or the empty string for any other expression. */
export function dottedName(node: Expr): string {
  if (node.kind === 'name') return node.name;
  const of = node.kind === 'attribute' ? dottedName(node.of) : '';
  return of && node.kind === 'attribute' ? `${of}.${node.name}` : '';
}

export function makeClosure(node: ExprOf<'function'>, machine: Machine, scope: Scope): Closure {
  const defaults = node.parameters.flatMap(({ name, fallback }) =>
    fallback ? [[name, evaluate(fallback, machine, scope)] as const] : [],
  );
  return { kind: 'closure', name: 'lambda', node, scope, defaults: new Map(defaults), decorators: [] };
}

function string({ parts }: ExprOf<'string'>, { machine, scope, span }: Site): Value {
  const values = parts.map((part): Value => {
    if (part.kind !== 'chunk') return withoutNone(evaluate(part, machine, scope));
    return { kind: 'text', pieces: [{ text: part.text, at: scope.module.base + part.start }] };
  });
  return across(values, (chosen) => {
    const text = joinPieces(chosen.flatMap((item) => asText(item, span.start).pieces));
    machine.step(text.pieces.length >> 4);
    return { ...text, span };
  });
}

/** A script that goes on to use a value has made sure that it is there. */
export function withoutNone(value: Value): Value {
  return value.kind === 'choice' ? oneOf(value.options.filter((option) => !isNone(option))) : value;
}

function call({ callee, args }: ExprOf<'call'>, site: Site): Value {
  const { machine, scope } = site;
  if (callee.kind !== 'attribute') return invoke(evaluate(callee, machine, scope), withArguments(args, site));
  const receiver = evaluate(callee.of, machine, scope);
  // In a chain of calls, each step stands on a line of its own.
  const span = { start: spanIn(scope, callee).end - callee.name.length, end: site.span.end };
  return callMethod(receiver, callee.name, withArguments(args, { ...site, span }));
}

export function withArguments(written: readonly Argument[], site: Site): Call {
  const args: Value[] = [];
  const named = new Map<string, Value>();
  for (const argument of written) {
    const value = evaluate(argument.value, site.machine, site.scope);
    if (argument.spread === '**') {
      for (const option of optionsOf(value)) for (const [key, item] of entriesOf(option)) named.set(key, item);
      if (!isExact(value)) named.set('**', value);
    } else if (argument.name !== undefined) named.set(argument.name, value);
    else for (const item of argument.spread ? itemsOf(value, site) : [value]) args.push(item);
  }
  return { machine: site.machine, scope: site.scope, span: site.span, args, named };
}

function binary({ operators, operands }: ExprOf<'binary'>, site: Site): Value {
  const operand = (index: number): Value => evaluate(operands[index] as Expr, site.machine, site.scope);
  return operators.reduce((left, operator, index) => {
    const truth = operator === 'and' || operator === 'or' ? truthOf(left) : undefined;
    if (truth === undefined) return operate(operator, left, operand(index + 1), site);
    return truth === (operator === 'or') ? left : operand(index + 1);
  }, operand(0));
}

function dict({ entries }: ExprOf<'dict'>, { machine, scope }: Site): Value {
  const found = new Map<string, Value>();
  let inexact = false;
  for (const entry of entries) {
    const key = entry.key && keyOf(evaluate(entry.key, machine, scope));
    const value = evaluate(entry.value, machine, scope);
    if (key !== undefined) found.set(key, value);
    else if (!entry.key) for (const [name, item] of entriesOf(value)) found.set(name, item);
    else found.set('*', value);
    inexact ||= key === undefined && (entry.key !== undefined || !isExact(value));
  }
  return machine.dict(found, inexact);
}

function comprehension({ key, value, loops }: ExprOf<'comprehension'>, site: Site): Value {
  const { machine, scope } = site;
  const found: [string, Value][] = [];
  let inexact = false;
  const nest = ([loop, ...inner]: readonly Generator[]): void => {
    if (!loop) {
      const name = key && keyOf(evaluate(key, machine, scope));
      inexact ||= key !== undefined && name === undefined;
      found.push([name ?? '*', evaluate(value, machine, scope)]);
      return;
    }
    const over = evaluate(loop.over, machine, scope);
    inexact ||= !isExact(over);
    forEach(over, site, (item) => {
      assign(loop.target, item, site);
      const truths = loop.conditions.map((condition) => decide(evaluate(condition, machine, scope), machine));
      inexact ||= truths.includes(undefined);
      if (!truths.includes(false)) nest(inner);
      return true;
    });
  };
  nest(loops);
  return key
    ? machine.dict(found, inexact)
    : machine.list(
        found.map(([, item]) => item),
        inexact,
      );
}
