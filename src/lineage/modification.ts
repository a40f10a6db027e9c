import type { Delete, Insert, Merge, Source, TableSource, Update } from '../sql/tree.js';
import { assign, returned, targetOf, type Assigned, type Target } from './assignment.js';
import type { Context } from './context.js';
import { withCtes } from './cte.js';
import { resolveInsert } from './insert.js';
import { resolveMerge } from './merge.js';
import { REST } from './model.js';
import { columnOf } from './names.js';
import { Relation } from './relation.js';
import type { Scope } from './scope.js';
import { applyFilter } from './select.js';
import { resolveFrom } from './source.js';
import { declaredIn, tablesIn } from './targets.js';
import { buildWrite } from './write.js';

/** Records what the statement writes, and gives the rows that it returns. */
export function resolveModification(statement: Insert | Update | Delete | Merge, parent: Scope): Relation {
  const scope = withCtes(statement.ctes, true, parent);
  switch (statement.kind) {
    case 'insert':
      return resolveInsert(statement, scope);
    case 'update':
      return resolveUpdate(statement, scope.child());
    case 'delete':
      return resolveDelete(statement, scope.child());
    case 'merge':
      return resolveMerge(statement, scope.child());
  }
}

/** A CTE as a target stands for the first table behind it. */
function throughCte(source: TableSource, scope: Scope): Target | undefined {
  const name = source.name.length === 1 ? (source.name[0] ?? '').toLowerCase() : undefined;
  const relation = name === undefined ? undefined : scope.find((level) => level.ctes.get(name));
  const [id] = relation?.rows.tables ?? [];
  if (!relation || id === undefined || !scope.context.rules.writesThroughCtes) return undefined;
  return {
    table: { id, columns: [REST] },
    name: (source.alias?.name ?? name ?? '').toLowerCase(),
    relation,
    isCte: true,
  };
}

/** The real columns that assigning to a CTE's column changes, whatever the CTE calls them. */
function behindCte({ target, field }: Assigned, context: Context): Assigned[] {
  const copied = target.isCte ? (columnOf(target.relation, field.name, context)?.inputs ?? []) : [];
  const real = copied.filter(({ kind }) => kind === 'copy');
  if (real.length === 0) return [{ target, field }];
  return real.map(({ table, column }) => ({
    target: { ...target, table: { id: table, columns: [REST] } },
    field: { ...field, name: column },
  }));
}

function declareTarget(source: TableSource, scope: Scope): Target {
  const target = throughCte(source, scope) ?? targetOf(source, scope.context);
  scope.targets.set(source, target.relation);
  return target;
}

function resolveUpdate(update: Update, scope: Scope): Relation {
  const { context } = scope;
  const declared = update.target.kind === 'table' ? declaredIn(update.from, update.target) : undefined;
  const sources: Source[] = declared ? [...update.from] : [update.target, ...update.from];
  const candidates = (declared ? [declared] : tablesIn([update.target])).map((source) => declareTarget(source, scope));
  const rows = applyFilter(resolveFrom(sources, scope), update.where, scope);
  const assigned = update.assignments
    .flatMap((assignment) => assign(assignment, candidates, scope))
    .flatMap((item) => behindCte(item, context));
  for (const table of new Set(
    [...candidates, ...assigned.map((item) => item.target)].map((target) => target.table.id),
  )) {
    const fields = assigned.filter(({ target }) => target.table.id === table).map((item) => item.field);
    if (fields.length > 0) context.writes.push(buildWrite({ table, mode: 'update' }, fields, rows));
    else context.reads.add(table);
  }
  return candidates[0] ? returned(update.returning, candidates[0], rows, scope) : new Relation([], rows);
}

function resolveDelete(statement: Delete, scope: Scope): Relation {
  const written = statement.targets.map((target) => declaredIn(statement.from, target) ?? target);
  const targets = written.map((source) => declareTarget(source, scope));
  const sources = [...written.filter((source) => statement.targets.includes(source)), ...statement.from];
  const rows = applyFilter(resolveFrom(sources, scope), statement.where, scope);
  for (const { table } of targets) scope.context.writes.push(buildWrite({ table: table.id, mode: 'delete' }, [], rows));
  return targets[0] ? returned(statement.returning, targets[0], rows, scope) : new Relation([], rows);
}
