/** Builders of the tree's common nodes. */
import type { Expression, Literal, Operation, Query, QueryBody, Select, Source, Star, Subquery } from './tree.js';

export const STAR: Star = { kind: 'star', qualifier: [] };

export function literal(text: string): Literal {
  return { kind: 'literal', text };
}

export function operation(operator: string, args: readonly Expression[]): Operation {
  return { kind: 'operation', operator, args };
}

export function subquery(query: Query, use: Subquery['use'] = 'value'): Subquery {
  return { kind: 'subquery', use, query };
}

export function asQuery(body: QueryBody): Query {
  return body.kind === 'query' ? body : { kind: 'query', body };
}

/** `SELECT * FROM source`, or the given columns of it. */
export function selectFrom(source: Source, columns?: readonly string[], more?: Partial<Select>): Query {
  const values = columns?.map((name): Expression => ({ kind: 'column', parts: [name] })) ?? [STAR];
  return asQuery({ kind: 'select', items: values.map((value) => ({ value })), from: [source], ...more });
}

/** A file, URL or stage as a source. */
export function outside(place: string, start?: number): Source & { kind: 'table' } {
  return { kind: 'table', name: [place], outside: true, start };
}
