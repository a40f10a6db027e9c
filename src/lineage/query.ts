import type { Query, QueryBody, Values } from '../sql/tree.js';
import { withCtes } from './cte.js';
import { evaluate } from './expression.js';
import { Relation } from './relation.js';
import { decide, singleRow } from './rows.js';
import type { Scope } from './scope.js';
import { applyLimit, evaluateOrder, resolveSelect } from './select.js';
import { combineArms } from './set-operation.js';
import { node } from './logic.js';
import { unite, type Value } from './value.js';

const STEPS_PER_QUERY = 16;

export function resolveQuery(query: Query, parent: Scope): Relation {
  parent.context.step(STEPS_PER_QUERY);
  const scope = withCtes(query.ctes, query.recursive === true, parent);
  if (query.body.kind === 'select') return resolveSelect(query.body, query, scope);
  return applyEnding(resolveBody(query.body, scope), query, scope);
}

/** Applies an `ORDER BY` and a limit that can name nothing but the relation's own columns. */
export function applyEnding(relation: Relation, { orderBy, limit }: Query, parent: Scope): Relation {
  if (!orderBy && !limit) return relation;
  const scope = parent.child();
  scope.bind([], relation, false);
  scope.aliasRule = 'alias-first';
  // Some dialects let it name the sources of the first arm, which are out of reach here.
  const order = scope.context.quietly(() => evaluateOrder(orderBy, relation.visible, scope));
  return relation.with({ rows: applyLimit(relation.rows, limit, order, scope), order });
}

export function resolveBody(body: QueryBody, scope: Scope): Relation {
  switch (body.kind) {
    case 'query':
      return resolveQuery(body, scope);
    case 'select':
      return resolveSelect(body, {}, scope);
    case 'values':
      return resolveValues(body, scope);
    case 'set':
      return combineArms(
        body,
        body.arms.map((arm) => resolveBody(arm, scope)),
        scope.context,
      );
  }
}

function resolveValues({ rows }: Values, scope: Scope): Relation {
  const { stem, first } = scope.context.rules.valuesColumns;
  const columns: Value[][] = [];
  for (const row of rows) row.forEach((expression, index) => (columns[index] ??= []).push(evaluate(expression, scope)));
  const fields = columns.map((values, index) => ({
    name: `${stem}${first + index}`,
    unnamed: true,
    value: unite('values', values),
  }));
  if (rows.length === 1) return new Relation(fields, singleRow());
  return new Relation(fields, decide([singleRow()], { kind: 'set', logic: node(`${rows.length} rows`), values: [] }));
}
