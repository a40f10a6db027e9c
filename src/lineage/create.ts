import type { AlterTable, ColumnDefinition, CreateTable, Query, TableName } from '../sql/tree.js';
import { renameByPosition } from './align.js';
import { evaluate } from './expression.js';
import { mergeMarks, readComments } from './marked.js';
import { REST, type OutputColumn, type TableShape, type Write } from './model.js';
import { insertWidth } from './problems.js';
import { resolveQuery } from './query.js';
import { tableRelation } from './relation.js';
import type { Scope } from './scope.js';
import { readTable } from './source.js';
import { buildWrite, outputColumn, reportStars, withUniqueNames } from './write.js';

/** A query's result as a table of its own. */
export function materialise(query: Query, target: Pick<Write, 'table' | 'mode'>, scope: Scope): Write {
  const relation = resolveQuery(query, scope);
  reportStars(relation, scope.context);
  return buildWrite(target, withUniqueNames(relation.visible), relation.rows);
}

export function analyseCreate(create: CreateTable, scope: Scope): void {
  const { context } = scope;
  const { id } = context.target(create.name);
  if (create.query) {
    context.writes.push(createFromQuery(create, create.query, id, scope));
    return;
  }
  const borrowed = [...(create.inherits ?? []), ...(create.like ?? [])].flatMap((name) =>
    readTable({ name }, scope).fields.map((field) => field.name),
  );
  const own = new Set(create.columns.map((column) => column.name));
  const taken = [...new Set(borrowed)].filter((name) => !own.has(name));
  const names = taken.length + own.size > 0 ? [...taken, ...own] : [REST];
  const declared = create.columns.map((column) => declaredColumn(column, { id, columns: names }, scope));
  const columns = [
    ...names.filter((name) => !own.has(name)).map((name) => ({ name, inputs: [], via: [] })),
    ...declared,
  ];
  context.writes.push({ table: id, mode: 'create', columns, clauses: [], rowSources: [] });
  for (const parent of create.inherits ?? []) inherit(parent, id, scope);
}

/** A child's rows are read through its parent, and a partition gets those written to the parent. */
function inherit(parentName: TableName, child: string, scope: Scope): void {
  const parent = tableRelation(scope.context.catalog.table(parentName));
  scope.context.writes.push(buildWrite({ table: child, mode: 'insert' }, parent.fields, parent.rows));
}

function createFromQuery({ columns, object }: CreateTable, query: Query, id: string, scope: Scope): Write {
  const { context } = scope;
  const relation = resolveQuery(query, scope);
  const { visible } = relation;
  reportStars(relation, context);
  const selected = new Set(visible.map((field) => field.name));
  // MySQL adds declared columns to the query's, and partition columns only repeat some of them.
  const addsColumns = object === 'table' && context.rules.createAddsColumns;
  const byName = addsColumns || (columns.length < visible.length && columns.every(({ name }) => selected.has(name)));
  if (!byName && columns.length > visible.length && relation.rests.length === 0) {
    context.report(insertWidth(id, columns.length, visible.length, columns[0]?.start));
  }
  const fields = byName
    ? visible
    : renameByPosition(
        visible,
        columns.map((column) => column.name),
      );
  const write = buildWrite({ table: id, mode: 'create', byPosition: !byName }, withUniqueNames(fields), relation.rows);

  const declared = new Map(
    columns.map((column) => [column.name, declaredColumn(column, { id, columns: [REST] }, scope)]),
  );
  const described = write.columns.map((column) => {
    const { type, mark } = declared.get(column.name) ?? {};
    declared.delete(column.name);
    return { ...column, type, mark: mark ? mergeMarks(column.mark, mark) : column.mark };
  });
  return { ...write, columns: [...declared.values(), ...described] };
}

function declaredColumn(
  { name, type, generated, comments, start }: ColumnDefinition,
  table: TableShape,
  parent: Scope,
): OutputColumn {
  const span = start === undefined ? undefined : { start, end: start + name.length };
  const mark = readComments(comments, parent.context);
  const declared = { name, type, mark, span, inputs: [], via: [] };
  if (!generated) return declared;
  const scope = parent.child();
  scope.bind(table.id.split('.'), tableRelation(table), false);
  const value = evaluate(generated, scope);
  // A conversion of the column itself, as in `USING a::int`, brings nothing new to it.
  const isOwn = value.inputs.length > 0 && value.inputs.every(({ column }) => column === name);
  return isOwn ? declared : { ...outputColumn({ name, value, span }), type, mark };
}

/** New and changed columns, and rows taken from another table. Renames and drops are the catalog's to apply. */
export function analyseAlter({ name, actions }: AlterTable, scope: Scope): void {
  const { context } = scope;
  const { writes } = context;
  const definitions = actions.flatMap((action) => ('column' in action ? action.column : []));
  const target = context.target(name);
  context.step(target.columns.length);
  if (definitions.length > 0) {
    const widened = { id: target.id, columns: [...target.columns, ...definitions.map((column) => column.name)] };
    const columns = definitions.map((column) => declaredColumn(column, widened, scope));
    writes.push({ table: target.id, mode: 'alter', columns, clauses: [], rowSources: [] });
  }
  const move = (from: TableName, table: string): void => {
    const { fields, rows } = readTable({ name: from }, scope);
    writes.push(buildWrite({ table, mode: 'insert' }, fields, rows));
  };
  for (const action of actions) {
    if (action.kind !== 'take-rows') continue;
    move(action.from, target.id);
    if (action.swap) move(name, context.target(action.from).id);
  }
}
