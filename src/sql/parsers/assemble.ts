/** What both adapters do with the parts that their parser found. */
import { asQuery } from '../nodes.js';
import type { EndingSlot, JoinHead } from '../skeleton/piece.js';
import type { Skeleton } from '../skeleton/skeleton.js';
import type { Cte, Expression, Query, QueryBody, SetOperation, Source } from '../tree.js';

/** Parentheses that only group leave no node. */
export function unwrapped(body: QueryBody): QueryBody {
  return body.kind === 'query' && !body.ctes && !body.orderBy && !body.limit ? body.body : body;
}

export interface QueryParts {
  readonly ctes: readonly Cte[];
  readonly recursive: boolean;
  readonly keys: readonly Expression[];
  readonly ending?: EndingSlot;
}

export function assembleQuery(body: QueryBody, { ctes, recursive, keys, ending }: QueryParts): Query {
  let query = asQuery(body);
  if (ending) {
    const orderBy =
      keys.length > 0 ? keys.map((value, index) => ({ value, direction: ending.directions[index] })) : undefined;
    query = query.limit
      ? { kind: 'query', body: query, orderBy, limit: ending.limit }
      : { ...query, orderBy: orderBy ?? query.orderBy, limit: ending.limit };
  }
  if (ctes.length === 0) return query;
  return { ...(query.ctes ? { kind: 'query', body: query } : query), ctes, recursive: recursive || undefined };
}

function startOf(body: QueryBody): number | undefined {
  if (body.kind === 'query') return startOf(body.body);
  return body.kind === 'select' ? body.items[0]?.span?.start : body.kind === 'set' ? body.start : undefined;
}

export function assembleSet(
  how: Pick<SetOperation, 'operator' | 'all' | 'byName'>,
  left: QueryBody,
  right: QueryBody,
): SetOperation {
  const armsOf = (side: QueryBody): readonly QueryBody[] =>
    side.kind === 'set' && side.operator === how.operator && side.all === how.all && side.byName === how.byName
      ? side.arms
      : [side];
  const arms = armsOf(unwrapped(left)).concat(
    how.operator === 'except' ? [unwrapped(right)] : armsOf(unwrapped(right)),
  );
  return { kind: 'set', ...how, arms, start: startOf(arms[1] ?? right) };
}

export function assembleJoin(head: JoinHead, left: Source, right: Source, on: Expression | undefined): Source {
  return head.wrap ? head.wrap(left) : { kind: 'join', ...head, left, right, on };
}

/** A node that an adapter does not know, with every expression under it. */
export function unknownExpression(label: string, node: unknown, skeleton: Skeleton): Expression {
  const parts: Expression[] = [];
  const pending = [node];
  while (pending.length > 0) {
    const next = pending.pop();
    if (typeof next === 'object' && next !== null) for (const inner of Object.values(next)) pending.push(inner);
    else if (typeof next === 'string' && /^n\d+$/.test(next) && skeleton.find(next)?.role === 'value')
      parts.push(skeleton.slot(next, 'value').value);
  }
  return { kind: 'unknown', label, parts: parts.reverse() };
}
