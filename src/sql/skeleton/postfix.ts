import { literal, operation } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { fold, functionName, readParts } from '../tokens/names.js';
import { canonical, type Token } from '../tokens/token.js';
import { readType } from '../tokens/types.js';
import type { Expression, Star } from '../tree.js';
import { callPiece } from './call.js';
import { INTERVAL_UNITS } from './date-parts.js';
import { expressionPiece } from './expression.js';
import { constant, form, knownValue, wrap, type Piece } from './piece.js';
import { isPostfixGroup } from './reference.js';
import { readStarOptions } from './star.js';

/** Applies what follows an operand and binds tighter than any operator: casts, subscripts, fields and JSON paths. */
export function withPostfixes(operand: Piece, cursor: Cursor): Piece {
  let piece = operand;
  for (let next; !cursor.done && (next = postfix(piece, cursor));) piece = next;
  return piece;
}

function field(piece: Piece, path: readonly string[], operator?: string): Piece {
  return wrap(piece, (value) =>
    value.kind === 'field' && value.operator === operator && value.path.length < 100
      ? { ...value, path: [...value.path, ...path] }
      : { kind: 'field', value, path, operator },
  );
}

export function cast(piece: Piece, type: string, operator = 'cast'): Piece {
  return wrap(piece, (value) => operation(operator, [value, literal(type)]));
}

function postfix(piece: Piece, cursor: Cursor): Piece | undefined {
  const key = cursor.key();
  switch (key) {
    case '::':
      cursor.at++;
      // T-SQL's `geography::Point(…)`.
      if (cursor.speaks('static methods') && cursor.sees('<name> (')) return callPiece(cursor.next().key, cursor);
      return cast(piece, readType(cursor));
    case '?':
      return cursor.key(1) === '::' && cursor.next() && cursor.next()
        ? cast(piece, readType(cursor), 'try_cast')
        : undefined;
    case '[':
      return subscript(piece, cursor.over(cursor.next().items));
    case '.':
      cursor.at++;
      return member(piece, cursor);
    case ':':
      return colonPath(piece, cursor);
    case '->':
    case '->>':
    case '#>':
    case '#>>':
      return arrowPath(piece, cursor);
    case '!':
      if (!cursor.touches() || (cursor.sees('<name>|(|<|>', 1) && !cursor.sees('as', 1))) return undefined;
      cursor.at++;
      return wrap(piece, (value) => operation('factorial', [value]));
    case 'collate': {
      cursor.at++;
      const collation = functionName(readParts(cursor));
      return wrap(piece, (value) => operation('collate', [value, literal(collation)]));
    }
    case '(': {
      if (!isPostfixGroup(cursor)) return undefined;
      // A title or a format leaves the value as it is.
      const [first] = cursor.peek()?.items ?? [];
      const mark = canonical([cursor.next()]);
      if (first?.key === 'title' || first?.key === 'format') return piece;
      return wrap(piece, (value) => operation('cast', [value, literal(mark)]));
    }
    default:
      return duration(piece, cursor);
  }
}

/** Db2's `3 DAYS`, and `(a - b) DAY TO SECOND`. Elsewhere the word is an alias. */
function duration(piece: Piece, cursor: Cursor): Piece | undefined {
  if (!INTERVAL_UNITS.has(cursor.key())) return undefined;
  const from = cursor.at;

  const isAmount =
    cursor.speaks('durations') || (cursor.speaks('constant durations') && cursor.sees('<number>|<string>', -1));
  if (!cursor.take('<any> (? to month|hour|minute|second (?') && !(isAmount && cursor.sees('+|-', -2) && cursor.next()))
    return undefined;
  const unit = canonical(cursor.since(from));
  return wrap(piece, (value) => operation('interval', [value, literal(unit)]));
}

function subscript(piece: Piece, inner: Cursor): Piece {
  if (inner.sees('<string> <end>')) return field(piece, [inner.next().text], '[]');
  if (inner.done || inner.sees('* <end>')) return form([piece, constant('*')], (args) => operation('index', args));
  // Here `::` is a cast only before a type's name, and `:` never starts a path.
  const partsBounds = (ahead: Cursor): boolean =>
    ahead.sees(':|,') || (ahead.key() === '::' && !ahead.sees('<name>', 1));
  const bounds: Piece[] = [];
  while (!inner.done)
    bounds.push(partsBounds(inner) ? constant(inner.next().key) : inner.until(partsBounds).whole(expressionPiece));
  return form([piece, ...bounds], (args) => operation('index', args));
}

function member(piece: Piece, cursor: Cursor): Piece {
  const { start } = cursor;
  if (cursor.take('*')) {
    const star = readStarOptions({ kind: 'star', qualifier: [], start }, cursor);
    return wrap(piece, (of): Star => (of.kind === 'column' ? { ...star, qualifier: of.parts } : { ...star, of }));
  }
  if (!cursor.sees('<name>|<string>|<number>|<variable>')) cursor.fail('a name');
  const name = cursor.next();
  if (cursor.key() === '(') return callPiece(name.text.toLowerCase(), cursor, piece);
  const value = knownValue(piece);
  // A trigger's `:new.email`.
  if (value?.kind === 'variable' && /^:(?:new|old)$/.test(value.name))
    return wrap(piece, (): Expression => ({ kind: 'column', parts: [value.name.slice(1), fold(name, cursor)] }));
  return field(piece, [fold(name, cursor)]);
}

/** `column:key.key`, whose keys keep their case. */
function colonPath(piece: Piece, cursor: Cursor): Piece | undefined {
  const isConstant = knownValue(piece)?.kind === 'literal';
  if (!cursor.syntax.colonPaths || isConstant || !cursor.sees(': <name>|[')) return undefined;
  cursor.at++;
  const keys: Token[] = cursor.key() === '[' ? [] : [cursor.next()];
  while (cursor.take('.|: <name>')) keys.push(cursor.peek(-1) as Token);
  return keys.length > 0
    ? field(
        piece,
        keys.map(({ text }) => text),
      )
    : piece;
}

function arrowPath(piece: Piece, cursor: Cursor): Piece | undefined {
  const operator = cursor.key();
  if (cursor.sees('<number>', 1)) {
    cursor.at++;
    return form([piece, constant(`${operator}${cursor.next().text}`)], (args) => operation('index', args));
  }
  if (!cursor.sees('<string>', 1)) return undefined;
  cursor.at++;
  const { text } = cursor.next();
  // `'key'::text`, as PostgreSQL prints its views.
  cursor.take(':: text [?');
  const isPath = operator.startsWith('#') || text.startsWith('$');
  if (isPath && !/^[\w$.,{}[\]" -]*$/.test(text))
    return form([piece, constant(`'${text}'`)], (args) => operation(operator, args));
  const keys = isPath ? text.split(/[$.,{}[\]"]+/).map((key) => key.trim()) : [text];
  const path = isPath ? keys.filter((key) => !/^\d*$/.test(key)) : keys;
  return wrap(piece, (value) => ({ kind: 'field', value, path, operator: isPath ? `${operator} ${text}` : operator }));
}
