import type { Cte, Expression, Query, Statement } from '../../../sql/tree.js';
import type { Column } from '../frames/column.js';
import { type Frame, selectFrom, tableSource } from '../frames/frame.js';
import { Resolver } from '../frames/resolver.js';
import { DATA } from './render.js';

type Plain = Record<string, unknown>;

/** A copy of a tree in which `change` may replace any object. Trees can be deep, so it does not recurse. */
export function rewrite<T extends object>(root: T, change: (copy: Plain) => object | undefined): T {
  const top: Plain = { root };
  const waiting = [top];
  for (let holder = waiting.pop(); holder; holder = waiting.pop()) {
    for (const [key, child] of Object.entries(holder)) {
      if (typeof child !== 'object' || child === null) continue;
      const copy = (Array.isArray(child) ? [...(child as unknown[])] : { ...child }) as Plain;
      holder[key] = change(copy) ?? copy;
      if (holder[key] === copy) waiting.push(copy);
    }
  }
  return top.root as T;
}

export function shifted<T extends object>(root: T, by: number): T {
  return rewrite(root, (copy) => {
    if (typeof copy.start === 'number') copy.start += by;
    if (typeof copy.end === 'number') copy.end += by;
    return undefined;
  });
}

/** Puts the frame that parameters come from into a statement, in place of the literals that stood for them. */
export function withData(statement: Statement, data: readonly Column[]): { tree: Statement; needs: readonly Frame[] } {
  const frame = data.find((column) => column.frame)?.frame;
  if (!frame) return { tree: statement, needs: [] };
  const resolver = new Resolver({ ...frame, join: undefined });
  const source = tableSource([frame.name]);
  const found = (text: string): Column[] => [...text.matchAll(DATA)].flatMap(([, index]) => data[Number(index)] ?? []);
  const body = statement.kind === 'insert' ? statement.query?.body : undefined;
  const row = body?.kind === 'values' ? body.rows[0] : undefined;
  const build = (column: Column): Expression => {
    const value = column.build(resolver);
    return row ? value : { kind: 'subquery', use: 'value', query: selectFrom(source, { items: [{ value }] }) };
  };
  const fill = <T extends object>(root: T): T =>
    rewrite(root, ({ kind, text }) => {
      const args = kind === 'literal' ? found(String(text)).map(build) : [];
      return args.length > 1 ? { kind: 'operation', operator: '||', args } : args[0];
    });
  if (statement.kind !== 'insert' || !row) return { tree: fill(statement), needs: resolver.needs };
  const items = row.map((value) => ({
    value: fill(value),
    span: value.kind === 'literal' ? found(value.text)[0]?.span : undefined,
  }));
  // A row of unlisted columns fills every placeholder, but is one star.
  const firstStar = items.findIndex(({ value }) => value.kind === 'star');
  const query = selectFrom(source, {
    items: items.filter(({ value }, index) => value.kind !== 'star' || index === firstStar),
  });
  return { tree: { ...statement, query }, needs: resolver.needs };
}

/** The statement with CTEs put before its own, if it is of a kind that has any. */
export function withCtes(statement: Statement, ctes: readonly Cte[]): Statement {
  if (ctes.length === 0) return statement;
  const around = (body: Query): Query => ({ kind: 'query', ctes, body });
  switch (statement.kind) {
    case 'query':
      return around(statement);
    case 'create':
    case 'export':
    case 'multi-insert':
      return statement.query ? { ...statement, query: around(statement.query) } : statement;
    case 'insert':
    case 'update':
    case 'delete':
    case 'merge':
      return { ...statement, ctes: [...ctes, ...(statement.ctes ?? [])] };
    default:
      return statement;
  }
}

/** Equal for two statements that do the same, wherever they stand and however their frames are numbered. */
export function signature(statement: Statement): string {
  const numbers = new Map<string, number>();
  return JSON.stringify(statement, (key, value: unknown) =>
    key === 'start' || key === 'end' ? undefined : value,
  ).replace(/\bframe_\d+\b/g, (name) => String(numbers.get(name) ?? numbers.set(name, numbers.size).size - 1));
}
