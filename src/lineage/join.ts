import type { Join, JoinType } from '../sql/tree.js';
import { evaluate, operatorLogic } from './expression.js';
import { ROLES } from './inputs.js';
import { node, unordered } from './logic.js';
import { columnOf, missing } from './names.js';
import { Relation, withoutNames } from './relation.js';
import { decide, shareTables, type Rows } from './rows.js';
import type { Scope } from './scope.js';
import { resolveSource } from './source.js';
import { withSuffixes } from './suffixes.js';
import { combine, withRole, type Field, type Value } from './value.js';

interface Key {
  readonly name: string;
  readonly left: Value;
  readonly right: Value;
}

export function resolveJoin(join: Join, scope: Scope): Relation {
  // Joins nest to the left, and generated SQL has thousands.
  const chain = [join];
  let { left: first } = join;
  for (; first.kind === 'join' && !first.alias; first = first.left) chain.push(first);
  const start = scope.bindings.length;
  return chain.reduceRight((left, next) => joinTo(left, start, next, scope), resolveSource(first, scope));
}

export function crossJoin(left: Relation, right: Relation): Relation {
  return joined(
    [...left.visible, ...right.visible],
    joinedRows('cross', left.rows, right.rows, undefined),
    left,
    right,
  );
}

function joined(fields: readonly Field[], rows: Rows, left: Relation, right: Relation): Relation {
  return new Relation(fields, rows, { origins: [...(left.traits.origins ?? []), ...(right.traits.origins ?? [])] });
}

function joinTo(left: Relation, leftStart: number, join: Join, scope: Scope): Relation {
  const { context } = scope;
  context.join(left);
  scope.starFields = left.visible;
  const rightStart = scope.bindings.length;
  const right = resolveSource(join.right, scope);
  const side = (relation: Relation, name: string): Value =>
    columnOf(relation, name, context) ?? missing(name, [relation], join.span?.start, context);
  const keys = keyNames(join, left, right).map((name) => ({ name, left: side(left, name), right: side(right, name) }));

  const terms = keys.map((key) => operation('=', [key.left, key.right]));
  if (join.on) terms.push(evaluate(join.on, scope));
  if (join.natural) terms.push(...[...left.rests, ...right.rests].map((field) => field.value));
  const condition = terms.length > 1 ? operation('and', terms) : terms[0];
  const rows = joinedRows(join.type, left.rows, right.rows, condition, context.place(join.span));

  if (join.type.includes('semi') || join.type.includes('anti')) {
    const keepsRight = join.type.startsWith('right');
    const dropped = keepsRight ? scope.bindings.slice(leftStart, rightStart) : scope.bindings.slice(rightStart);
    for (const binding of dropped) binding.qualifiedOnly = true;
    return (keepsRight ? right : left).with({ rows });
  }
  const merged = keys.map((key) => ({ name: key.name, value: mergedKey(key, join.type) }));
  for (const field of merged) {
    scope.usingColumns.set(field.name, field);
    for (const binding of scope.bindings.slice(leftStart)) binding.merged.add(field.name);
  }
  const [first, second] = join.suffixes ? withSuffixes([left, right], join.suffixes, merged, context) : [left, right];
  return joined(starFields(first, second, merged, context.rules.usingKeepsPosition), rows, left, right);
}

function operation(operator: string, operands: readonly Value[]): Value {
  return combine((args) => operatorLogic(operator, args), withRole(ROLES.derived, operands));
}

function keyNames({ natural, using = [] }: Join, left: Relation, right: Relation): readonly string[] {
  if (!natural) return using;
  return left.visible.filter(({ name, rest }) => !rest && right.listed(name).length > 0).map(({ name }) => name);
}

/** The one column that `USING` leaves has the value of the side whose rows are all kept. */
function mergedKey({ left, right }: Key, type: JoinType): Value {
  if (type === 'full') return combine('coalesce()', withRole(ROLES.same, [left, right]));
  return type === 'right' ? right : left;
}

function starFields(left: Relation, right: Relation, merged: readonly Field[], keepsPosition: boolean): Field[] {
  const names = merged.map((field) => field.name);
  const inPlace = new Map(
    keepsPosition ? merged.filter(({ name }) => left.listed(name).length > 0).map((field) => [field.name, field]) : [],
  );
  const leading = merged.filter(({ name }) => !inPlace.has(name));
  const others = withoutNames(
    left.visible,
    leading.map(({ name }) => name),
  ).map((field) => inPlace.get(field.name) ?? field);
  return [...leading, ...others, ...withoutNames(right.visible, names)];
}

export function joinedRows(
  type: JoinType,
  left: Rows,
  right: Rows,
  condition: Value | undefined,
  span?: Join['span'],
): Rows {
  const sides = type === 'right' ? [right.logic, left.logic] : [left.logic, right.logic];
  const label = type === 'right' ? 'left' : type === 'cross' ? 'inner' : type;
  const logic = node(`${label} join`, condition ? [condition.logic] : []);
  // The sides of a self-join are told apart by their order, so only other joins may swap them freely.
  const symmetric = (label === 'inner' || label === 'full') && !shareTables(left, right);
  const whole = node('join', [logic, symmetric ? unordered('sides', sides) : node('sides', sides)]);
  return decide([left, right], { kind: 'join', logic, values: condition ? [condition] : [], span }, whole);
}
