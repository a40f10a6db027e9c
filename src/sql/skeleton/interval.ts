import { literal, operation } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { canonical } from '../tokens/token.js';
import { INTERVAL_UNITS } from './date-parts.js';
import { expressionPiece } from './expression.js';
import { wrap, type Piece } from './piece.js';

/** Nothing where `interval` is a column or a function. */
export function intervalPiece(cursor: Cursor): Piece | undefined {
  const length = amountLength(cursor);
  if (length === 0) return undefined;
  const amount = cursor.over(cursor.tokens.slice(cursor.at + 1, cursor.at + 1 + length)).whole(expressionPiece);
  cursor.at += 1 + length;
  let unit = readUnit(cursor) ?? '';
  // Spark's `INTERVAL 1 DAY 2 HOURS`.
  while (cursor.sees('<number>|<string>') && INTERVAL_UNITS.has(cursor.key(1)))
    unit += ` ${cursor.next().text} ${readUnit(cursor)}`;
  return wrap(amount, (value) => operation('interval', [value, literal(unit)]));
}

function readUnit(cursor: Cursor): string | undefined {
  if (!INTERVAL_UNITS.has(cursor.key())) return undefined;
  const from = cursor.at++;
  cursor.take('(');
  if (cursor.key() === 'to' && INTERVAL_UNITS.has(cursor.key(1))) cursor.take('to <any> (?');
  return canonical(cursor.since(from));
}

const AFTER_AMOUNTS = 'as|and|or|is|in|between|like|not|,|=|<|>|<=|>=|<>|<end>';

/** How many tokens stand between `INTERVAL` and its unit. */
function amountLength(cursor: Cursor): number {
  if (cursor.sees('<string>', 1) && !cursor.sees('*|/', 2)) return 1;
  if (cursor.sees('*|/|then|else|end|when', 1)) return 0;
  for (let ahead = 1, cases = 0; ahead < 200 && cursor.peek(ahead); ahead++) {
    const followsOperand = ahead > 1 && (cursor.peek(ahead - 1)?.kind !== 'symbol' || cursor.key(ahead - 1) === '?');
    if (cases === 0 && followsOperand && INTERVAL_UNITS.has(cursor.key(ahead))) return ahead - 1;
    if (cursor.key(ahead) === 'case') cases++;
    else if (cases > 0) cases -= Number(cursor.key(ahead) === 'end');
    else if (cursor.sees(AFTER_AMOUNTS, ahead) || cursor.sees('then|else|end|when|interval', ahead)) break;
  }
  return cursor.sees('<number>|<string>|<variable>', 1) || cursor.key(1) === '?' ? 1 : 0;
}
