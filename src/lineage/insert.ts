import type { Insert, MultiInsert } from '../sql/tree.js';
import { alignByPosition, valueOfSlot } from './align.js';
import { assign, bindTarget, checkTargetColumn, returned, type Target } from './assignment.js';
import type { Context } from './context.js';
import { evaluate } from './expression.js';
import { REST, type TableShape } from './model.js';
import { naturalName } from './output-names.js';
import { insertWidth } from './problems.js';
import { resolveQuery } from './query.js';
import { Relation } from './relation.js';
import { decide, distinctOver, singleRow, type Rows } from './rows.js';
import type { Scope } from './scope.js';
import { applyFilter } from './select.js';
import { constant, realColumn, restField, type Field } from './value.js';
import { buildWrite, reportStars, withUniqueNames } from './write.js';

interface Placement {
  readonly table: TableShape;
  readonly columns?: readonly string[];
  readonly start?: number;
}

function positionalColumns(
  { table, columns }: Placement,
  width: number,
  context: Context,
): readonly string[] | undefined {
  if (columns?.length) return columns;
  if (table.columns.includes(REST)) return undefined;
  const { shortInserts } = context.rules;
  if (width >= table.columns.length || shortInserts === 'error') return table.columns;
  // The column that SQL Server fills by itself is nearly always the first.
  return shortInserts === 'identity' && width === table.columns.length - 1
    ? table.columns.slice(1)
    : table.columns.slice(0, shortInserts === 'pad' ? width : undefined);
}

/** Names the values after the columns that they land in. With no list and no known table, they keep their own names. */
export function place(values: readonly Field[], placement: Placement, context: Context): Field[] {
  const { table, start } = placement;
  for (const column of placement.columns ?? []) checkTargetColumn(table, column, start, context);
  const open = values.some((field) => field.rest);
  const columns = positionalColumns(placement, open ? Infinity : values.length, context);
  if (!columns) return withUniqueNames(values).flatMap(unlessNameless);
  const { slots, extra, mismatch } = alignByPosition(
    columns.map(() => false),
    values,
  );
  if (mismatch) context.report(insertWidth(table.id, columns.length, values.length, start));
  const placed = columns.flatMap((name, index) => {
    const slot = slots[index] ?? [];
    return slot.length > 0 ? { name, value: valueOfSlot(slot), span: slot[0]?.span } : [];
  });
  // A table's definition may be out of date, so what it has no room for is still followed.
  return [...placed, ...extra.flatMap(unlessNameless).filter(({ name }) => !columns.includes(name))];
}

/** A constant with no name says nothing of the table's columns. */
function unlessNameless(field: Field): Field[] {
  return field.unnamed && field.value.inputs.length === 0 ? [] : [field];
}

/** Matches values to columns by their names, as `BY NAME` and `MERGE … *` do. */
export function placeByName(values: readonly Field[], table: TableShape): readonly Field[] {
  if (table.columns.includes(REST)) return values;
  const source = new Relation(values, singleRow());
  return table.columns.flatMap((name) => {
    const listed = source.listed(name);
    return listed.length > 0
      ? listed
      : source.rests.flatMap(({ rest, span }) =>
          rest && !rest.except.has(name) ? { name, span, value: rest.valueOf(name) } : [],
        );
  });
}

function insertedFields(insert: Insert, source: Relation, table: TableShape, scope: Scope): Field[] {
  const partitions = insert.partitions ?? [];
  const fixed = partitions.flatMap(({ name, value }) => (value ? { name, value: evaluate(value, scope) } : []));
  if (!insert.query) return fixed;
  if (insert.byName) return [...placeByName(source.visible, table), ...fixed];
  const dynamic = partitions.filter(({ value }) => !value).map(({ name }) => name);
  const ordinary = (names: readonly string[]): string[] =>
    names.filter((name) => !partitions.some((partition) => partition.name === name));
  const known = insert.columns ?? (partitions.length > 0 && !table.columns.includes(REST) ? table.columns : undefined);
  const columns = known && [...ordinary(known), ...dynamic];
  const { visible } = source;
  const first = visible.length - dynamic.length;
  const values =
    columns || visible.slice(first).some((field) => field.rest)
      ? visible
      : visible.map((field, index) => ({ ...field, name: dynamic[index - first] ?? field.name }));
  return [...place(values, { table, columns, start: insert.target.start }, scope.context), ...fixed];
}

export function resolveInsert(insert: Insert, parent: Scope): Relation {
  const { context } = parent;
  const source = insert.query ? resolveQuery(insert.query, parent) : new Relation([], singleRow());
  reportStars(source, context);
  const scope = parent.child();
  const target = bindTarget(insert.target, scope);
  const fields = insertedFields(insert, source, target.table, parent);
  const upserted = insert.upsert && upsert(insert.upsert, target, new Relation(fields, source.rows), scope);
  const mode = insert.target.outside ? 'export' : 'insert';
  const byPosition = !insert.columns && !insert.byName;
  context.writes.push(
    buildWrite(
      { table: target.table.id, mode, byPosition },
      [...fields, ...(upserted?.fields ?? [])],
      upserted?.rows ?? source.rows,
    ),
  );
  return returned(insert.returning, target, source.rows, scope);
}

function upsert(
  clause: NonNullable<Insert['upsert']>,
  target: Target,
  proposed: Relation,
  scope: Scope,
): { fields: Field[]; rows: Rows } {
  const { table } = target;
  const defaults = restField(constant('default'), 'aliased', () => constant('default'));
  const row = proposed.with({ fields: [...proposed.fields, defaults] });
  scope.bindings.push({
    qualifier: [clause.rowAlias ?? 'excluded'],
    aliased: true,
    relation: row,
    qualifiedOnly: true,
    merged: new Set(),
  });
  scope.proposedRow = row;
  const fields = scope.context.quietly(() =>
    clause.assignments.flatMap((assignment) => assign(assignment, [target], scope)),
  );
  const keys = (clause.keys ?? []).flatMap((name) => [
    realColumn({ table: table.id, column: name }),
    ...proposed.listed(name).map((field) => field.value),
  ]);
  const rows = decide(
    [proposed.rows],
    distinctOver('distinct', clause.assignments.length > 0 ? 'upsert' : 'keep first', keys),
  );
  return { fields: fields.map(({ field }) => field), rows: applyFilter(rows, clause.where, scope) };
}

export function analyseMultiInsert({ query, targets, first }: MultiInsert, parent: Scope): void {
  const { context } = parent;
  const source = resolveQuery(query, parent);
  const scope = parent.child();
  scope.bind([], source, false);
  let earlier = source.rows;
  for (const { target, columns, values, when } of targets) {
    const table = context.target(target.name, target.outside);
    const fields = values?.map((value, index) => ({
      name: naturalName(value) ?? `column${index + 1}`,
      unnamed: !naturalName(value),
      value: evaluate(value, scope),
    }));
    // Under `FIRST`, and for an `ELSE`, the conditions before a target decide its rows too.
    const rows = applyFilter(first || !when ? earlier : source.rows, when, scope);
    earlier = applyFilter(earlier, when, scope);
    const placed = place(fields ?? source.visible, { table, columns, start: target.start }, context);
    context.writes.push(buildWrite({ table: table.id, mode: 'insert', byPosition: !columns }, placed, rows));
  }
}
