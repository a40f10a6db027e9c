import type { Call, CreateFunction, Expression, SetVariables } from '../sql/tree.js';
import { assignedValues } from './assignment.js';
import { evaluate } from './expression.js';
import { namedArgument } from './json.js';
import { resolveQuery } from './query.js';
import type { Relation } from './relation.js';
import { Scope } from './scope.js';
import { constant, unite, type Value } from './value.js';

type Invocation = Pick<Call, 'name' | 'args'>;

/** Reads the body of a function that the project defines in place of its call, so lineage and changes pass through. */
function inline<T>(
  call: Invocation,
  caller: Scope,
  read: (body: CreateFunction['body'], scope: Scope) => T,
): T | undefined {
  const { context } = caller;
  const definition = context.catalog.function(call.name);
  if (!definition || context.inlining.includes(call.name) || call.args.length > definition.parameters.length)
    return undefined;
  const scope = new Scope(context);
  const parameters = definition.parameters.map((parameter) => parameter.toLowerCase());
  for (const parameter of definition.parameters) scope.locals.set(parameter, constant('default'));
  for (const [position, argument] of call.args.entries()) {
    const { name, value } = namedArgument(argument);
    const index = name === undefined ? position : parameters.indexOf(name);
    const parameter = definition.parameters[index];
    if (parameter === undefined) return undefined;
    const given = evaluate(value, caller);
    scope.locals.set(parameter, given).set(`$${index + 1}`, given);
  }
  context.inlining.push(call.name);
  for (const step of definition.steps ?? []) assignLocals(step, scope);
  const result = read(definition.body, scope);
  context.inlining.pop();
  caller.sawAggregate ||= scope.sawAggregate;
  return result;
}

/** Any assignment may be the one that ran, so they add up. */
function assignLocals({ names, value }: SetVariables, scope: Scope): void {
  const values = value ? assignedValues(value, names.length, scope) : [];
  for (const [index, name] of names.entries()) {
    const given = values[index] ?? values[0] ?? constant('null');
    const earlier = scope.locals.get(name);
    scope.locals.set(name, earlier ? unite('assigned', [earlier, given]) : given);
  }
}

export function inlineScalar(call: Call, caller: Scope): Value | undefined {
  if (call.filter || call.orderBy) return undefined;
  return inline(call, caller, (body, scope) => {
    const expression: Expression = body.kind === 'query' ? { kind: 'subquery', use: 'value', query: body } : body;
    return { ...evaluate(expression, scope), mark: undefined, definition: undefined };
  });
}

export function inlineTable(call: Invocation, caller: Scope): Relation | undefined {
  return inline(call, caller, (body, scope) => {
    const query = body.kind === 'subquery' ? body.query : body;
    return query.kind === 'query' ? resolveQuery(query, scope) : undefined;
  });
}
