import type { Cursor } from '../tokens/cursor.js';
import { fold, functionName, readParts, seesName } from '../tokens/names.js';
import { type Token } from '../tokens/token.js';
import { words } from '../words.js';
import { callPiece } from './call.js';
import { constant, known, type Piece } from './piece.js';

export function namedOperand(cursor: Cursor): Piece {
  if (!seesName(cursor)) cursor.fail('an expression');
  const parts = readParts(cursor);
  if (cursor.done) return isSequence(parts) ? constant(functionName(parts)) : namedColumn(parts, cursor);
  while (cursor.take('..')) parts.push(...readParts(cursor));
  if (cursor.key() === '.' && isPosition(cursor, 1) && cursor.next()) parts.push(cursor.next());
  cursor.take('uescape <string>');
  // Oracle's `function@link(…)`.
  if (cursor.touches() && cursor.sees('<variable> (')) cursor.at++;
  if (cursor.key() === '(' && !isPostfixGroup(cursor)) return namedCall(parts, cursor);
  // PL/SQL's `cursor%NOTFOUND`.
  const isState = cursor.touches() && cursor.take('% found|notfound|rowcount|isopen');
  return isState || isSequence(parts) ? constant(functionName(parts)) : namedColumn(parts, cursor);
}

export function namedColumn(parts: readonly Token[], cursor: Cursor): Piece {
  return known({ kind: 'column', parts: parts.map((part) => fold(part, cursor)), start: parts[0]?.start });
}

const BUILT_IN_SCHEMAS = words('main pg_catalog dbo sys');

function namedCall(parts: readonly Token[], cursor: Cursor): Piece {
  const last = functionName(parts.slice(-1));
  const isMethod =
    parts.length > 1 && cursor.syntax.methods?.test(last) && !BUILT_IN_SCHEMAS.has(functionName(parts.slice(-2, -1)));
  return isMethod
    ? callPiece(last, cursor, namedColumn(parts.slice(0, -1), cursor))
    : callPiece(functionName(parts), cursor);
}

/** Snowflake's `$1` is a source's first column. */
export function isPosition(cursor: Cursor, ahead = 0): boolean {
  return cursor.syntax.stages && /^\$\d+$/.test(cursor.peek(ahead)?.text ?? '') && cursor.sees('<variable>', ahead);
}

function isSequence(parts: readonly Token[]): boolean {
  const last = parts.at(-1)?.key;
  return parts.length > 1 && (last === 'nextval' || last === 'currval');
}

/** Oracle's outer join mark, and Teradata's `(FORMAT '…')`, `(TITLE '…')` and `(INTEGER)`. */
export function isPostfixGroup(cursor: Cursor): boolean {
  const inner = cursor.over(cursor.peek()?.items ?? []);
  if (inner.sees('+ <end>')) return true;
  if (!cursor.speaks('attributes')) return false;
  const types = 'integer|int|smallint|byteint|bigint|float|decimal|char|varchar|casespecific|cs|uppercase';
  return [
    'format|title <string>',
    'named <name>',
    `not? ${types} (? ,|<end>`,
    'date ,|format',
    ...(cursor.sees('<string>', -1) ? ['date <end>'] : []),
  ].some((pattern) => inner.sees(pattern));
}
