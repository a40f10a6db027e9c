import type { Assignment, Expression, Returning, TableSource } from '../sql/tree.js';
import { alignByPosition, valueOfSlot } from './align.js';
import type { Context } from './context.js';
import { evaluate, evaluateAll } from './expression.js';
import { ROLES } from './inputs.js';
import { place } from './insert.js';
import { applyComments } from './marked.js';
import { REST, type TableShape } from './model.js';
import { unknownColumn } from './problems.js';
import { Relation, tableRelation } from './relation.js';
import type { Rows } from './rows.js';
import type { Scope } from './scope.js';
import { selectList } from './select-list.js';
import { bindAs } from './source.js';
import { combine, spread, withRole, type Field, type Value } from './value.js';
import { buildWrite } from './write.js';

/** A table that a statement changes. */
export interface Target {
  readonly table: TableShape;
  /** Lower-case: its alias, or the last part of its name. */
  readonly name: string;
  readonly relation: Relation;
  readonly isCte?: boolean;
}

export interface Assigned {
  readonly target: Target;
  readonly field: Field;
}

export function targetOf({ name, outside, alias }: TableSource, context: Context): Target {
  const table = context.target(name, outside);
  return { table, name: (alias?.name ?? name.at(-1) ?? '').toLowerCase(), relation: tableRelation(table) };
}

export function bindTarget(source: TableSource, scope: Scope): Target {
  const target = targetOf(source, scope.context);
  bindAs(target.relation, source.alias, source.name, scope);
  return target;
}

export function checkTargetColumn(
  table: TableShape,
  column: string,
  start: number | undefined,
  context: Context,
): void {
  if (table.columns.includes(column) || table.columns.includes(REST)) context.refer({ table: table.id, column });
  else context.report(unknownColumn(column, [table.id], start));
}

/** The values of `a = x` or `(a, b) = (…)`, one for each column. */
export function assignedValues(expression: Expression, count: number, scope: Scope): Value[] {
  if (count === 1) return [evaluate(expression, scope)];
  if (expression.kind === 'operation' && expression.operator === 'tuple') return evaluateAll(expression.args, scope);
  const row = evaluate(expression, scope);
  const { slots } = alignByPosition(new Array<boolean>(count).fill(false), row.fields?.() ?? spread(row));
  return slots.map(valueOfSlot);
}

/** `t.a`, `a`, or the struct field `a.b`, as a column of one of the targets. */
function assignedColumn(
  parts: readonly string[],
  targets: readonly Target[],
): { target?: Target; column: string; whole: boolean } {
  for (let length = parts.length - 1; length > 0; length--) {
    const target = targets.find(({ name }) => name === parts[length - 1]?.toLowerCase());
    if (target) return { target, column: parts[length] ?? '', whole: length === parts.length - 1 };
  }
  const column = parts[0] ?? '';
  const holding = (name: string): Target | undefined => targets.find(({ table }) => table.columns.includes(name));
  return { target: holding(column) ?? holding(REST) ?? targets[0], column, whole: parts.length === 1 };
}

export function assign(assignment: Assignment, targets: readonly Target[], scope: Scope): Assigned[] {
  const { context } = scope;
  const { columns, span, comments } = assignment;
  const values = assignedValues(assignment.value, columns.length, scope);
  return columns.flatMap((parts, index) => {
    const { target, column, whole } = assignedColumn(parts, targets);
    const given = values[index];
    if (!target || !given) return [];
    if (!target.isCte) checkTargetColumn(target.table, column, span?.start, context);
    const value = whole ? given : combine(`set ${parts.at(-1)}`, withRole(ROLES.readable, [given]));
    return {
      target,
      field: { name: column, span, value: applyComments({ ...value, definition: span }, comments, context) },
    };
  });
}

/** What `RETURNING` or `OUTPUT` gives, after writing it to the table that `INTO` names. */
export function returned(returning: Returning | undefined, target: Target, rows: Rows, scope: Scope): Relation {
  if (!returning) return new Relation([], rows);
  const { context } = scope;
  for (const name of ['inserted', 'deleted', 'new', 'old']) {
    scope.bindings.push({
      qualifier: [name],
      aliased: true,
      relation: target.relation,
      qualifiedOnly: true,
      merged: new Set(),
    });
  }
  if (scope.starFields.length === 0) scope.starFields = target.relation.visible;
  const { fields, origins } = selectList(returning.items, scope);
  if (returning.into) {
    const { columns, target: into } = returning.into;
    const { table } = targetOf(into, context);
    context.writes.push(
      buildWrite(
        { table: table.id, mode: 'insert' },
        place(fields, { table, columns, start: into.start }, context),
        rows,
      ),
    );
  }
  return new Relation(fields, rows, { origins });
}
