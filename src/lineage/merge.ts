import type { Merge, MergeAction } from '../sql/tree.js';
import { assign, bindTarget, returned, type Target } from './assignment.js';
import { evaluate } from './expression.js';
import { place, placeByName } from './insert.js';
import { joinedRows } from './join.js';
import { node } from './logic.js';
import type { Relation } from './relation.js';
import { decide } from './rows.js';
import type { Scope } from './scope.js';
import { selectList } from './select-list.js';
import { resolveSource } from './source.js';
import type { Field } from './value.js';
import { buildWrite } from './write.js';

export function resolveMerge(merge: Merge, scope: Scope): Relation {
  const { context } = scope;
  const source = resolveSource(merge.source, scope);
  const sourceBindings = [...scope.bindings];
  const target = bindTarget(merge.target, scope);
  const both = scope.bindings;
  let rows = joinedRows('full', target.relation.rows, source.rows, evaluate(merge.on.value, scope), merge.on.span);

  const fields = merge.actions.flatMap((action) => {
    // A bare name can only mean the side that has a row.
    const absent =
      action.when === 'not matched'
        ? both.slice(sourceBindings.length)
        : action.when === 'matched'
          ? []
          : sourceBindings;
    for (const binding of both) binding.qualifiedOnly = absent.includes(binding);
    const values = action.condition ? [evaluate(action.condition.value, scope)] : [];
    const logic = node(
      `when ${action.when} then ${action.action}`,
      values.map((value) => value.logic),
    );
    rows = decide([rows], { kind: 'filter', logic, values, span: action.condition?.span });
    return actionFields(action, source, target, merge.target.start, scope);
  });
  for (const binding of both) binding.qualifiedOnly = false;
  context.writes.push(buildWrite({ table: target.table.id, mode: 'merge' }, fields, rows));
  return returned(merge.returning, target, rows, scope);
}

function actionFields(
  action: MergeAction,
  source: Relation,
  target: Target,
  start: number | undefined,
  scope: Scope,
): readonly Field[] {
  const { context } = scope;
  const { table } = target;
  if (action.action !== 'update' && action.action !== 'insert') return [];
  if (action.assignments?.length)
    return action.assignments.flatMap((assignment) => assign(assignment, [target], scope)).map(({ field }) => field);
  if (action.values?.length)
    return place(selectList(action.values, scope).fields, { table, columns: action.columns, start }, context);
  for (const { real } of source.visible) if (real) context.refer(real);
  const byPosition = action.columns !== undefined || context.rules.mergesRowByPosition;
  return byPosition
    ? place(source.visible, { table, columns: action.columns, start }, context)
    : placeByName(source.visible, table);
}
