import type { Source, TableSource } from '../sql/tree.js';

/** The tables that stand directly in the sources or their joins. */
export function tablesIn(sources: readonly Source[]): TableSource[] {
  const tables: TableSource[] = [];
  const stack = sources.toReversed();
  for (let source = stack.pop(); source; source = stack.pop()) {
    if (source.kind === 'table') tables.push(source);
    if (source.kind === 'join') stack.push(source.right, source.left);
  }
  return tables;
}

/** The source that a target only points to: `t` in `UPDATE t SET … FROM orders t`. */
export function declaredIn(from: readonly Source[], target: TableSource): TableSource | undefined {
  if (target.alias?.name !== undefined) return undefined;
  const wanted = target.name.join('.').toLowerCase();
  return tablesIn(from).find(({ alias, name }) =>
    alias?.name === undefined
      ? `.${name.join('.').toLowerCase()}`.endsWith(`.${wanted}`)
      : alias.name.toLowerCase() === wanted,
  );
}
