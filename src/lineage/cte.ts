import type { Cte, Query, SetOperation } from '../sql/tree.js';
import { renameByPosition } from './align.js';
import { resolveModification } from './modification.js';
import { applyEnding, resolveBody, resolveQuery } from './query.js';
import type { Relation } from './relation.js';
import type { Scope } from './scope.js';
import { combineArms } from './set-operation.js';
import type { Field } from './value.js';
import { walk } from './walk.js';

/** A scope in which the CTEs can be read. Even unused ones are resolved, since a database checks them too. */
export function withCtes(ctes: readonly Cte[] | undefined, recursive: boolean, parent: Scope): Scope {
  if (!ctes?.length) return parent;
  const scope = parent.child();
  const mayRecurse = recursive || scope.context.rules.implicitRecursion;
  for (const cte of ctes)
    scope.ctes.set(cte.name.toLowerCase(), throughHop(resolveCte(cte, mayRecurse, scope), cte.name));
  return scope;
}

/** Records that the relation's columns pass through a CTE or subquery, for full traces. */
export function throughHop(relation: Relation, name: string): Relation {
  const fields = relation.fields.map((field): Field => {
    if (field.rest) return field;
    const hop = { relation: name, column: field.name, span: field.span, from: field.value.via };
    return { ...field, value: { ...field.value, via: [hop] } };
  });
  return relation.with({ fields });
}

function named(relation: Relation, { columns }: Cte): Relation {
  return columns ? relation.with({ fields: renameByPosition(relation.fields, columns), origins: [] }) : relation;
}

function resolveCte(cte: Cte, mayRecurse: boolean, scope: Scope): Relation {
  const { query } = cte;
  if (query.kind !== 'query') return named(resolveModification(query, scope), cte);
  const body = query.body.kind === 'query' && !query.body.ctes ? query.body.body : query.body;
  if (mayRecurse && body.kind === 'set') {
    const recurses = body.arms.map((arm) => readsName({ kind: 'query', body: arm }, cte.name));
    if (recurses.includes(true) && !recurses[0]) return resolveRecursive(cte, query, body, recurses, scope);
  }
  return named(resolveQuery(query, scope), cte);
}

function readsName(query: Query, name: string): boolean {
  let found = false;
  walk(query, (node) => {
    found ||= node.kind === 'table' && node.name.length === 1 && node.name[0]?.toLowerCase() === name.toLowerCase();
    return !found;
  });
  return found;
}

function reach({ value }: Field): string {
  return `${value.holdsPii} ${value.inputs
    .map(({ table, column, form }) => `${table}.${column} ${form}`)
    .sort()
    .join()}`;
}

/** Feeds the CTE to itself until no column gains an input. */
function resolveRecursive(
  cte: Cte,
  query: Query,
  union: SetOperation,
  recurses: readonly boolean[],
  parent: Scope,
): Relation {
  const { context } = parent;
  const scope = withCtes(query.ctes, false, parent).child();
  const anchors = union.arms.map((arm, index) => (recurses[index] ? undefined : resolveBody(arm, scope)));
  const round = (previous: Relation): Relation => {
    scope.ctes.set(cte.name.toLowerCase(), previous);
    const arms = union.arms.map((arm, index) => anchors[index] ?? resolveBody(arm, scope));
    return named(combineArms(union, arms, context), cte);
  };
  const seed = named(
    combineArms(
      union,
      anchors.filter((anchor) => anchor !== undefined),
      context,
    ),
    cte,
  );
  const first = round(seed);
  let current = round(first);
  for (let rounds = current.fields.length; rounds > 0; rounds--) {
    const before = current;
    const next = round(before);
    // A column that has settled keeps its logic, however many rounds the others need.
    const fields = before.fields.map((field, index) => {
      const grown = next.fields[index] ?? field;
      return reach(grown) === reach(field) ? field : grown;
    });
    if (fields.every((field, index) => field === before.fields[index])) break;
    current = next.with({ fields });
  }
  return applyEnding(current, query, parent);
}
