import type { Cursor } from '../tokens/cursor.js';
import { readName, readNameList, RESERVED } from '../tokens/names.js';
import type { SelectItem } from '../tree.js';
import { expressionPiece } from './expression.js';
import type { Piece } from './piece.js';
import { parseExpression } from './skeleton.js';

/** A select item whose expression is yet to be parsed. */
export interface PendingItem extends Omit<SelectItem, 'value'> {
  readonly piece: Piece;
}

/** T-SQL's `name = value`, DuckDB's `name: value`, and `@variable = value`. */
function readLeadingAlias(cursor: Cursor): string[] | undefined {
  const { aliasBeforeEquals, colonPaths } = cursor.syntax;
  const named =
    (aliasBeforeEquals && cursor.sees('<name>|<string> =')) || (!colonPaths && cursor.sees('<name>|<string> :'));
  if (named) return [readName(cursor.over([cursor.next(), cursor.next()]))];
  const from = cursor.at;
  const assigns = cursor.take('<variable> :=') || (aliasBeforeEquals && cursor.take('<variable> +|-|*|/? ='));
  return assigns ? [cursor.tokens[from]?.text.toLowerCase() ?? ''] : undefined;
}

function readTrailingAlias(cursor: Cursor): string[] | undefined {
  if (cursor.done) return undefined;
  if (cursor.take('as')) return cursor.key() === '(' ? readNameList(cursor) : [readName(cursor)];
  if (RESERVED.has(cursor.key()) || !cursor.sees('<name>|<string>')) cursor.fail();
  return [readName(cursor)];
}

export function readItem(cursor: Cursor): PendingItem {
  const leading = readLeadingAlias(cursor);
  const from = cursor.at;
  const piece = expressionPiece(cursor);
  const span = cursor.spanSince(from);
  const aliases = leading ?? readTrailingAlias(cursor);
  // Teradata's `(TITLE '…')` after an alias.
  if (cursor.reading.dialect.name === 'teradata') cursor.take('(');
  return { piece, aliases, span, comments: cursor.reading.comments.of(cursor.tokens) };
}

/** A list of items outside any `SELECT`: of `RETURNING`, `REPLACE` or `PIVOT`. */
export function readSelectItems(cursor: Cursor): SelectItem[] {
  return cursor.list(readItem).map(({ piece, ...item }) => ({ value: parseExpression(piece, cursor), ...item }));
}
