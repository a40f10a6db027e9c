import type { Case, Expression, FieldAccess, Operation, Struct, Subquery } from '../sql/tree.js';
import { evaluateCall, evaluateLambda } from './call.js';
import { ROLES, type Role } from './inputs.js';
import { node, unordered, type Logic } from './logic.js';
import { resolveColumn } from './names.js';
import { naturalName } from './output-names.js';
import { resolveQuery } from './query.js';
import type { Scope } from './scope.js';
import { evaluateStar, expandStar } from './star.js';
import { combine, constant, fieldOf, struct, withRole, type Field, type Part, type Value } from './value.js';

export function evaluate(expression: Expression, scope: Scope): Value {
  const value = evaluateByKind(expression, scope);
  scope.context.carry(value);
  return value;
}

function evaluateByKind(expression: Expression, scope: Scope): Value {
  switch (expression.kind) {
    case 'column':
      return resolveColumn(expression, scope);
    case 'literal':
      return constant(expression.text);
    case 'variable': {
      const { name } = expression;
      return scope.find((level) => level.locals.get(name)) ?? scope.context.variable(name) ?? constant(name);
    }
    case 'call':
      return evaluateCall(expression, scope);
    case 'operation':
      return evaluateOperation(expression, scope);
    case 'case':
      return evaluateCase(expression, scope);
    case 'field':
      return evaluateField(expression, scope);
    case 'struct':
      return evaluateStruct(expression, scope);
    case 'lambda':
      return evaluateLambda(expression, [], scope);
    case 'subquery':
      return evaluateSubquery(expression, scope);
    case 'star':
      return evaluateStar(expression, scope);
    case 'unknown':
      scope.context.gaps.add('an expression of a kind that is not known');
      return combine(`unknown ${expression.label}`, withRole(ROLES.readable, evaluateAll(expression.parts, scope)));
  }
}

export function evaluateAll(expressions: readonly Expression[], scope: Scope): Value[] {
  return expressions.map((expression) => evaluate(expression, scope));
}

function operandRole(operator: string, index: number): Role {
  switch (operator) {
    case 'is null':
    case 'is not null':
      return ROLES.hidden;
    case 'index':
      return index === 0 ? ROLES.same : ROLES.condition;
    case 'cast':
    case 'try_cast':
    case 'array':
    case 'any of':
    case '=>':
      return ROLES.same;
    case '||':
    case 'tuple':
    case 'collate':
      return ROLES.readable;
    default:
      return ROLES.derived;
  }
}

/** One form for each way of writing a condition: `a > b` is `b < a`, and the terms of an `AND` have no order. */
export function operatorLogic(operator: string, args: Logic[]): Logic {
  switch (operator) {
    case 'and':
    case 'or':
      return unordered(
        operator,
        args.flatMap((arg) => ('op' in arg && arg.op === operator ? arg.args : arg)),
      );
    case '=':
    case '<>':
      return args.length === 2 ? unordered(operator, args) : node(operator, args);
    case '>':
    case '>=':
      return node(operator.replace('>', '<'), args.toReversed());
    case 'between':
      return args.length === 3
        ? unordered('and', [node('<=', args.slice(0, 2).reverse()), node('<=', args.toSpliced(1, 1))])
        : node(operator, args);
    case 'in':
    case 'not in':
      return node(operator, [...args.slice(0, 1), unordered('list', args.slice(1))]);
    default:
      return node(operator, args);
  }
}

/** `a + b + c`, whether the reader gave it flat or nested to the left. Generated SQL chains thousands. */
function chainOperands({ operator, args }: Operation): readonly Expression[] {
  if (!['+', '*', '||', 'and', 'or'].includes(operator)) return args;
  const tails: (readonly Expression[])[] = [];
  let operands = args;
  for (
    let [first] = operands;
    operands.length > 1 && first?.kind === 'operation' && first.operator === operator && first.args.length > 1;
    [first] = operands
  ) {
    tails.push(operands.slice(1));
    operands = first.args;
  }
  return [...operands, ...tails.reverse().flat()];
}

function evaluateOperation(operation: Operation, scope: Scope): Value {
  const { operator } = operation;
  const parts = chainOperands(operation).map((operand, index) => ({
    value: evaluate(operand, scope),
    role: operandRole(operator, index),
  }));
  return combine((args) => operatorLogic(operator, args), parts);
}

function evaluateCase({ operand, branches, otherwise }: Case, scope: Scope): Value {
  const part = (expression: Expression, role: Role): Part => ({ value: evaluate(expression, scope), role });
  return combine(operand ? 'case of' : 'case', [
    ...(operand ? [part(operand, ROLES.condition)] : []),
    ...branches.flatMap(({ when, then }) => [part(when, ROLES.condition), part(then, ROLES.same)]),
    part(otherwise ?? { kind: 'literal', text: 'null' }, ROLES.same),
  ]);
}

function evaluateField({ value, path, operator }: FieldAccess, scope: Scope): Value {
  const whole = value.kind === 'column' ? resolveColumn(value, scope, true) : evaluate(value, scope);
  const field = path.reduce(fieldOf, whole);
  return operator === undefined ? field : { ...field, logic: node(operator, [field.logic]) };
}

function evaluateStruct({ fields }: Struct, scope: Scope): Value {
  return struct(
    fields.flatMap(({ name, value }, index): readonly Field[] => {
      if (value.kind === 'star') return expandStar(value, scope);
      const given = name ?? naturalName(value);
      return [{ name: given ?? `_${index + 1}`, unnamed: given === undefined, value: evaluate(value, scope) }];
    }),
  );
}

function evaluateSubquery({ use, query }: Subquery, scope: Scope): Value {
  const { visible, rows, traits } = resolveQuery(query, scope);
  const [only] = visible;
  const selected = traits.element ?? (only && visible.length === 1 && !only.rest ? only.value : struct(visible));
  const parts: Part[] = [{ value: { inputs: [], via: [], logic: rows.logic, subqueries: [rows] }, role: ROLES.hidden }];
  if (use !== 'exists') parts.push({ value: selected, role: ROLES.same });
  if (use === 'array' && traits.order) parts.push({ value: traits.order, role: ROLES.key });
  return combine(`subquery ${use}`, parts);
}
