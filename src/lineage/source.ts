import type { Alias, FunctionSource, Source, TableSource } from '../sql/tree.js';
import { renameByPosition } from './align.js';
import { throughHop } from './cte.js';
import { evaluate } from './expression.js';
import { crossJoin, resolveJoin } from './join.js';
import { resolvePivot, resolveUnpivot } from './pivot.js';
import { resolveQuery } from './query.js';
import { Relation, tableRelation } from './relation.js';
import { filterRows, singleRow, type Rows } from './rows.js';
import { Scope } from './scope.js';
import { resolveTableFunction } from './table-function.js';
import { spread } from './value.js';
import type { TableRead } from './variables.js';

/** Binds each source in the scope, and gives the rows of them all together. */
export function resolveFrom(sources: readonly Source[], scope: Scope, first?: Relation): Rows {
  let all = first;
  for (const source of sources) {
    const next = resolveSource(source, scope);
    if (all) scope.context.join(all);
    all = all ? crossJoin(all, next) : next;
    scope.starFields = all.visible;
  }
  scope.starFields = all?.visible ?? [];
  return all?.rows ?? singleRow();
}

/** Binds the source in the scope, and gives what a `*` over it would. */
export function resolveSource(source: Source, scope: Scope): Relation {
  switch (source.kind) {
    case 'table':
      return resolveTable(source, scope);
    case 'derived': {
      const relation = resolveQuery(source.query, source.lateral ? scope : besideSources(scope));
      return bindAs(throughHop(relation, source.alias?.name ?? 'subquery'), source.alias, [], scope);
    }
    case 'function':
      return bindFunction(source, scope);
    case 'join':
      return source.alias
        ? enclosed(source.alias, scope, (inner) => resolveJoin(source, inner))
        : resolveJoin(source, scope);
    case 'pivot':
      return enclosed(source.alias ?? innerAlias(source.source), scope, (inner) => resolvePivot(source, inner));
    case 'unpivot':
      return enclosed(source.alias ?? innerAlias(source.source), scope, (inner) => resolveUnpivot(source, inner));
  }
}

/** A subquery in `FROM` looks to the queries around it first. Some dialects make it lateral unasked, so its neighbours come last. */
function besideSources(scope: Scope): Scope {
  const around = scope.parent ?? new Scope(scope.context);
  return around.find((level) => level.bindings[0]) || scope.bindings.length === 0 ? around : scope;
}

function innerAlias(source: Source): Alias {
  return { name: source.alias?.name ?? (source.kind === 'table' ? source.name.at(-1) : undefined) };
}

/** A source that hides those inside it. */
function enclosed(alias: Alias, scope: Scope, resolve: (inner: Scope) => Relation): Relation {
  return bindAs(resolve(besideSources(scope).child()), alias, [], scope);
}

export function bindAs(
  relation: Relation,
  alias: Alias | undefined,
  ownName: readonly string[],
  scope: Scope,
): Relation {
  const renamed = alias?.columns
    ? relation.with({ fields: renameByPosition(relation.fields, alias.columns) })
    : relation;
  return scope.bind(alias?.name === undefined ? ownName : [alias.name], renamed, alias?.name !== undefined).relation;
}

function bindFunction(source: FunctionSource, scope: Scope): Relation {
  const name = source.alias?.name;
  return scope.bind(
    [name ?? source.name.split('.').at(-1) ?? ''],
    resolveTableFunction(source, scope),
    name !== undefined,
  ).relation;
}

function resolveTable(source: TableSource, scope: Scope): Relation {
  const { context } = scope;
  const [first = '', ...more] = source.name;
  if (more.length > 0 && context.rules.implicitUnnest && namesArrayColumn(source, scope)) {
    const parts = source.name.map((part) => context.options.dialect.foldColumn(part));
    const alias = source.alias ?? { name: parts.at(-1) };
    return bindFunction(
      { kind: 'function', name: 'unnest', args: [{ kind: 'column', parts, start: source.start }], alias },
      scope,
    );
  }
  const written = scope.targets.get(source);
  if (written) return bindAs(written, source.alias, source.name, scope);
  const local = more.length === 0 && !source.outside ? localTable(first, scope) : undefined;
  const relation = bindAs(local ?? readTable(source, scope), source.alias, source.name, scope);
  const { modifier } = source;
  if (!modifier) return relation;
  return relation.with({
    rows: filterRows(
      relation.rows,
      context.quietly(() => evaluate(modifier, scope)),
    ),
  });
}

/** A CTE, a table parameter of a function, or the one-row table `dual`. */
function localTable(name: string, scope: Scope): Relation | undefined {
  const key = name.toLowerCase();
  const cte = scope.find((level) => level.ctes.get(key));
  if (cte) return cte;
  const parameter = scope.find((level) => level.locals.get(key));
  if (parameter?.fields) return new Relation(spread(parameter), parameter.subqueries?.[0] ?? singleRow());
  return key === 'dual' ? new Relation([], singleRow()) : undefined;
}

export function readTable(table: TableRead, { context }: Scope): Relation {
  const changedRows = /^(?:inserted|deleted)$/i.test(table.name.join('.')) ? context.firedBy : undefined;
  return tableRelation(context.read(changedRows ? { name: changedRows } : table));
}

/** `FROM t, t.items`. A table's own name counts only for a two-part path, as a dataset may be called the same. */
function namesArrayColumn({ name }: TableSource, scope: Scope): boolean {
  const first = (name[0] ?? '').toLowerCase();
  const binding = scope.find((level) => level.bindingNamed([first]));
  if (binding) return binding.aliased || binding.qualifier.length === 1 || binding.qualifier.at(-2) !== first;
  return scope.find((level) => level.locals.get(first)) !== undefined;
}
