import type { Clause, Expression, Ordering, Query, Select, SelectItem } from '../sql/tree.js';
import { sortKeys } from './call.js';
import { evaluate } from './expression.js';
import { node } from './logic.js';
import { Relation } from './relation.js';
import { decide, distinctOver, filterRows, sealed, type Rows } from './rows.js';
import type { Scope } from './scope.js';
import { selectList, type Selected } from './select-list.js';
import { resolveFrom } from './source.js';
import { spread, struct, type Field, type Value } from './value.js';

type Ending = Pick<Query, 'orderBy' | 'limit'>;

export function resolveSelect(select: Select, ending: Ending, parent: Scope): Relation {
  const scope = parent.child();
  const { rules } = scope.context;
  let rows = resolveFrom(select.from, scope);
  for (const { name, window } of select.windows ?? []) scope.windows.set(name, window);
  for (const { aliases, value } of select.bindings ?? []) scope.locals.set(aliases?.[0] ?? '', evaluate(value, scope));

  const selected = selectList(select.items, scope);
  scope.aliasRule = rules.aliasesInWhere ? 'column-first' : 'none';
  rows = applyFilter(rows, select.where, scope);
  scope.aliasRule = rules.groupingPrefers === 'alias' ? 'alias-first' : 'column-first';
  addAliases(selected.selfNamed, scope);
  rows = applyGrouping(rows, select, selected, scope);
  rows = applyFilter(rows, select.having, scope);
  if (scope.sawWindow || select.qualify) rows = sealed(rows);
  if (select.qualify) rows = sealed(applyFilter(rows, select.qualify, scope));

  if (scope.generators.length > 0) rows = decide([rows], distinctOver('join', 'generate', scope.generators));

  const { fields, origins, wideStar } = selected;
  scope.aliasRule = 'alias-first';
  const order = evaluateOrder(ending.orderBy, fields, scope);
  if (select.distinctOn) {
    const keys = [...select.distinctOn.map((key) => outputOrExpression(key, fields, scope)), ...(order ? [order] : [])];
    rows = decide([rows], distinctOver('distinct', 'distinct on', keys));
  } else if (select.distinct) {
    rows = decide(
      [rows],
      distinctOver(
        'distinct',
        'distinct',
        fields.map((field) => field.value),
      ),
    );
  }
  rows = applyLimit(rows, ending.limit, order, scope);

  const element = select.as === 'struct' ? struct(fields) : select.as === 'value' ? fields[0]?.value : undefined;
  const columns = select.as === 'value' && element ? spread(element) : fields;
  return new Relation(columns, rows, { origins, wideStar, order, element });
}

function addAliases(fields: readonly Field[], { aliases }: Scope): void {
  for (const { name, value, rest } of fields) if (!rest && !aliases.has(name)) aliases.set(name, value);
}

export function applyFilter(rows: Rows, clause: Clause | undefined, scope: Scope): Rows {
  return clause ? filterRows(rows, evaluate(clause.value, scope), scope.context.place(clause.span)) : rows;
}

function applyGrouping(rows: Rows, { groupBy }: Select, selected: Selected, scope: Scope): Rows {
  if (!groupBy && !scope.sawAggregate) return rows;
  const written = groupBy?.keys ?? [];
  const keys =
    written === 'all' ? selected.groupable : written.map((key) => outputOrExpression(key, selected.fields, scope));
  // A constant groups nothing, so `GROUP BY ALL` and the list that it stands for are the same.
  const deciding = keys.filter(({ inputs, logic }) => inputs.length > 0 || ('op' in logic && logic.args.length > 0));
  const label = deciding.length === 0 && written !== 'all' && keys.length > 0 ? 'group by constant' : 'group by';
  return decide([rows], distinctOver('grouping', label, deciding, scope.context.place(groupBy?.span)));
}

/** A key of `GROUP BY` or `ORDER BY`, which may be the position of an output. */
function outputOrExpression(key: SelectItem['value'], fields: readonly Field[], scope: Scope): Value {
  if (key.kind === 'operation' && ['rollup', 'cube', 'grouping sets', 'tuple'].includes(key.operator)) {
    const values = key.args.map((inner) => outputOrExpression(inner, fields, scope));
    return {
      ...struct(values.map((value) => ({ name: '', value }))),
      logic: node(
        key.operator,
        values.map(({ logic }) => logic),
      ),
    };
  }
  if (key.kind !== 'literal') return evaluate(key, scope);
  if (key.text === 'all') return struct(fields);
  return outputAt(key, fields) ?? evaluate(key, scope);
}

function outputAt(ordinal: Expression & { kind: 'literal' }, fields: readonly Field[]): Value | undefined {
  if (!/^\d+$/.test(ordinal.text)) return undefined;
  const upTo = fields.slice(0, Number(ordinal.text));
  const firstOpen = upTo.findIndex((field) => field.rest);
  return firstOpen < 0 ? fields[Number(ordinal.text) - 1]?.value : struct(upTo.slice(firstOpen));
}

export function evaluateOrder(
  orderBy: readonly Ordering[] | undefined,
  fields: readonly Field[],
  scope: Scope,
): Value | undefined {
  if (!orderBy?.length) return undefined;
  addAliases(fields, scope);
  return sortKeys(
    orderBy,
    orderBy.map(({ value }) => outputOrExpression(value, fields, scope)),
  );
}

/** An order decides rows only where a limit cuts them. */
export function applyLimit(rows: Rows, limit: Clause | undefined, order: Value | undefined, scope: Scope): Rows {
  if (!limit) return rows;
  const values = [evaluate(limit.value, scope), ...(order ? [order] : [])];
  const logic = node(
    'limit',
    values.map((value) => value.logic),
  );
  return decide([rows], { kind: 'limit', logic, values, span: scope.context.place(limit.span) });
}
