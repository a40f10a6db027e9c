import type { Call, Expression, Lambda, Ordering, Window } from '../sql/tree.js';
import { evaluate } from './expression.js';
import { argumentRole, generatesRows, isAggregate, takesRows } from './functions.js';
import { inlineScalar } from './inline.js';
import { ROLES, type Role } from './inputs.js';
import { asStructural, namedArgument } from './json.js';
import { columnOf, resolveColumn } from './names.js';
import type { Scope } from './scope.js';
import { combine, constant, withRole, type Part, type Value } from './value.js';

const COUNTED: Role = { kind: 'aggregate', form: 'none' };

export function evaluateCall(call: Call, scope: Scope): Value {
  const value = resultOf(call, scope);
  if (generatesRows(call.name)) scope.generators.push(value);
  return value;
}

function resultOf(written: Call, scope: Scope): Value {
  // BigQuery's `SAFE.f()` and PostgreSQL's `pg_catalog.f()` are `f()` as far as data goes.
  const call = written.name.includes('.')
    ? { ...written, name: written.name.replace(/^(?:safe|pg_catalog)\./, '') }
    : written;
  const proposed = proposedValue(call, scope);
  if (proposed) return proposed;
  const masked = isMask(call.name, scope);
  if (!masked && !call.over) {
    const inlined = inlineScalar(call, scope);
    if (inlined) return inlined;
    const structural = asStructural(call);
    if (structural) return evaluate(structural, scope);
  }
  if (call.over) scope.sawWindow = true;
  else if (isAggregate(call.name)) scope.sawAggregate = true;

  const counts = isCount(call);
  const parts = evaluateArguments(call, scope).map((part) =>
    masked ? { ...part, role: ROLES.hidden } : counts ? { ...part, role: COUNTED } : part,
  );
  if (call.filter)
    parts.push({
      value: combine('filter', withRole(ROLES.same, [evaluate(call.filter, scope)])),
      role: counts ? ROLES.nullTest : ROLES.condition,
    });
  if (call.orderBy)
    parts.push({ value: evaluateOrder(call.orderBy, scope), role: masked ? ROLES.key : orderRole(call) });
  if (call.over) parts.push({ value: evaluateWindow(call.over, scope), role: ROLES.key });
  const label = [`${written.name}()`, ...(call.distinct ? ['distinct'] : []), ...(call.modifiers ?? [])].join(' ');
  return combine(label, parts);
}

function proposedValue({ name, args: [column] }: Call, scope: Scope): Value | undefined {
  const row = name === 'values' || name === 'value' ? scope.find((level) => level.proposedRow) : undefined;
  return row && column?.kind === 'column' ? columnOf(row, column.parts.at(-1) ?? '', scope.context) : undefined;
}

function isMask(name: string, { context }: Scope): boolean {
  const { masks } = context.options;
  return masks.size > 0 && (masks.has(name) || masks.has(name.slice(name.lastIndexOf('.') + 1)));
}

/** `WITHIN GROUP (ORDER BY x)` gives these functions their value, and only sorts for the rest. */
function orderRole({ name }: Call): Role {
  return /^(?:mode|(?:approx_)?percentile(?:_cont|_disc)?)$/.test(name)
    ? { kind: 'aggregate', form: 'derived' }
    : ROLES.key;
}

/** Counts of every kind, `sum(CASE WHEN … THEN 1 ELSE 0 END)` among them. */
function isCount({ name, args }: Call): boolean {
  const [first] = args;
  if (name === 'sum') return first !== undefined && isIndicator(first);
  return isAggregate(name) && argumentRole(name, 0, args.length, false).form === 'none';
}

function isIndicator(expression: Expression): boolean {
  switch (expression.kind) {
    case 'literal':
      return /^(?:[01](?:\.0)?|null)$/.test(expression.text);
    case 'case':
      return [
        ...expression.branches.map(({ then }) => then),
        ...(expression.otherwise ? [expression.otherwise] : []),
      ].every(isIndicator);
    case 'call':
      return /^i(?:f|ff|if)$/.test(expression.name) && expression.args.slice(1).every(isIndicator);
    case 'operation': {
      const [operand] = expression.args;
      if (expression.operator === 'cast') return operand !== undefined && isIndicator(operand);
      return /^(?:[=<>]|<[=>]|>=|and|or|not|(?:not )?(?:in|i?like|between))$/.test(expression.operator);
    }
    default:
      return false;
  }
}

function evaluateArguments({ name, args }: Call, scope: Scope): Part[] {
  const values = args.map((argument) =>
    argument.kind === 'lambda' ? undefined : evaluateArgument(name, argument, scope),
  );
  const data = values.filter((value) => value !== undefined);
  return args.map((argument, index) => ({
    value: argument.kind === 'lambda' ? evaluateLambda(argument, data, scope) : (values[index] as Value),
    role: argumentRole(name, index, args.length, argument.kind === 'lambda'),
  }));
}

function evaluateArgument(name: string, argument: Expression, scope: Scope): Value {
  const countsRows = argument.kind === 'star' && !argument.repeats && /^count(?:_big)?$/.test(name);
  if (countsRows) return constant('1');
  if (argument.kind === 'column') return resolveColumn(argument, scope, takesRows(name));
  const { name: label, value } = namedArgument(argument);
  return label === undefined
    ? evaluate(argument, scope)
    : combine(`${label} =>`, withRole(ROLES.copy, [evaluate(value, scope)]));
}

/** Each parameter may be an element of any of the call's other arguments. */
export function evaluateLambda({ parameters, body }: Lambda, data: readonly Value[], scope: Scope): Value {
  const inner = scope.child();
  parameters.forEach((parameter, index) =>
    inner.locals.set(parameter, combine(`parameter ${index}`, withRole(ROLES.same, data))),
  );
  return evaluate(body, inner);
}

export function sortKeys(orderings: readonly Ordering[], values: readonly Value[]): Value {
  return combine(
    `order by ${orderings.map(({ direction }) => direction ?? 'asc').join()}`,
    withRole(ROLES.readable, values),
  );
}

function evaluateOrder(orderings: readonly Ordering[], scope: Scope): Value {
  return sortKeys(
    orderings,
    orderings.map(({ value }) => evaluate(value, scope)),
  );
}

function evaluateWindow(written: Window, scope: Scope): Value {
  let window = written;
  for (const seen = new Set<string>(); window.base !== undefined && !seen.has(window.base);) {
    const name: string = window.base;
    seen.add(name);
    const base = scope.find((level) => level.windows.get(name));
    window = {
      base: base?.base,
      partitionBy: [...(base?.partitionBy ?? []), ...window.partitionBy],
      orderBy: [...(base?.orderBy ?? []), ...window.orderBy],
      frame: window.frame ?? base?.frame,
    };
  }
  const keys = withRole(
    ROLES.readable,
    window.partitionBy.map((key) => evaluate(key, scope)),
  );
  const partition = combine((args) => ({ op: 'partition by', args, unordered: true }), keys);
  const frame = window.frame ? [evaluate(window.frame, scope)] : [];
  return combine('over', withRole(ROLES.readable, [partition, evaluateOrder(window.orderBy, scope), ...frame]));
}
