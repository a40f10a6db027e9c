import type { Cursor } from '../tokens/cursor.js';
import { readName, readNameList, RESERVED } from '../tokens/names.js';
import { canonical, parenthesised } from '../tokens/token.js';
import type { SelectItem } from '../tree.js';
import { expressionPiece } from './expression.js';
import { form, known, knownValue, type Piece } from './piece.js';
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

function readItem(cursor: Cursor): PendingItem {
  const leading = readLeadingAlias(cursor);
  const from = cursor.at;
  const piece = expressionPiece(cursor);
  const span = cursor.spanSince(from);
  const aliases = leading && !leading[0]?.startsWith('@') ? leading : (readTrailingAlias(cursor) ?? leading);
  // Teradata's `(TITLE '…')` after an alias.
  if (cursor.speaks('attributes')) cursor.take('(');
  return { piece, aliases, span, comments: cursor.reading.comments.of(cursor.tokens) };
}

/** A list of items outside any `SELECT`: of `RETURNING`, `REPLACE` or `PIVOT`. */
export function readSelectItems(cursor: Cursor): SelectItem[] {
  return cursor.list(readItem).map(({ piece, ...item }) => ({ value: parseExpression(piece, cursor), ...item }));
}

/** Reads all that is left as the items of a `SELECT`. */
export function readSelectList(cursor: Cursor): PendingItem[] {
  if (cursor.sees('transform ( using|row')) return [readTransform(cursor)];
  // Redshift's `EXCLUDE` may close the whole list.
  const from = cursor.at;
  const late = cursor.speaks('late exclude');
  const list = late
    ? cursor.until((ahead) => ahead.at > from && ahead.sees('exclude <name>|(') && !ahead.sees('*|,|as', -1))
    : cursor;
  const items = list.list(readItem);
  if (!cursor.take('exclude')) return items;
  const except = cursor.key() === '(' ? readNameList(cursor) : cursor.list(readName);
  return items.map((item) => {
    const value = knownValue(item.piece);
    return value?.kind === 'star' ? { ...item, piece: known({ ...value, except }) } : item;
  });
}

/** Hive's `TRANSFORM (…) USING 'script' AS (…)`: any input may reach any output. */
function readTransform(cursor: Cursor): PendingItem {
  const from = cursor.at++;
  const inputs = cursor.group().list(expressionPiece);
  const modifiers = [
    canonical(cursor.until('using').tokens),
    canonical(cursor.until((ahead) => ahead.sees('as (|<name>')).tokens),
  ];
  const span = cursor.spanSince(from);
  const outputs = cursor.take('as') ? cursor.until('row format|recordreader') : undefined;
  const list = outputs?.key() === '(' || !outputs ? outputs : cursor.over([parenthesised(outputs.tokens)]);
  cursor.rest();
  const piece = form(inputs, (args) => ({ kind: 'call', name: 'transform using', args, modifiers }));
  return { piece, span, aliases: list ? readNameList(list) : ['key', 'value'] };
}
