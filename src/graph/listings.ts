import type { TableName } from '../sql/tree.js';
import { append } from './collections.js';
import { keyOf } from './plan/model.js';
import { endings } from './plan/spellings.js';
import type { ColumnDeclaration, TableDeclaration } from './unit.js';

/** Lists the columns of a table that the project does not define, with names folded as the dialect folds them. */
export type ColumnLookup = (name: TableName) => readonly ColumnDeclaration[] | undefined;

type Listing = Pick<TableDeclaration, 'name' | 'columns'>;

/** Looks tables up under any spelling that fits just one of them: `users` for `public.users`, and the other way round. */
export function lookupIn(tables: readonly Listing[]): ColumnLookup {
  const exact = new Map(tables.map((table) => [keyOf(table.name), table]));
  const byEnding = new Map<string, Listing[]>();
  for (const table of exact.values()) for (const ending of endings(table.name)) append(byEnding, keyOf(ending), table);
  return (name) => {
    const [longer, rival] = byEnding.get(keyOf(name)) ?? [];
    const shorter = (): Listing | undefined =>
      endings(name)
        .map((ending) => exact.get(keyOf(ending)))
        .find(Boolean);
    return (exact.get(keyOf(name)) ?? (rival ? undefined : (longer ?? shorter())))?.columns;
  };
}
