import { operation, subquery } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { readParts } from '../tokens/names.js';
import { canonical, isQuery, type Token } from '../tokens/token.js';
import { words } from '../words.js';
import { arrayPiece, bracesPiece, constructorPiece } from './constructors.js';
import { expressionPiece } from './expression.js';
import { intervalPiece } from './interval.js';
import { constant, firstWord, form, known, knownValue, wrap, type Piece } from './piece.js';
import { isPosition, namedColumn, namedOperand } from './reference.js';

import { queryPiece } from './query.js';
import { parseQuery } from './skeleton.js';
import { anyColumn, readStarOptions } from './star.js';

/** One operand, without the operators before and after it. */
export function operandPiece(cursor: Cursor): Piece {
  const next = cursor.peek() ?? cursor.fail('an expression');
  switch (next.kind) {
    case 'number':
      return constant(cursor.next().text.toLowerCase());
    case 'string':
      return readString(cursor);
    case 'variable':
      return isPosition(cursor) ? namedColumn([cursor.next()], cursor) : variable(cursor.next().text);
    case 'group':
      cursor.at++;
      return groupPiece(next, cursor);
    case 'word':
      return keywordOperand(cursor) ?? namedOperand(cursor);
    case 'quoted':
      return namedOperand(cursor);
    default:
      return symbolOperand(cursor);
  }
}

function variable(name: string): Piece {
  return known({ kind: 'variable', name: name.toLowerCase() });
}

/** Adjacent strings are one. In T-SQL the second is an alias, as in `'a' 'label'`. */
function readString(cursor: Cursor): Piece {
  let { text } = cursor.next();
  while (cursor.peek()?.kind === 'string' && !cursor.syntax.aliasBeforeEquals) text += cursor.next().text;
  cursor.take('uescape <string>');
  return constant(`'${text}'`);
}

/** `*`, and the parameters of drivers and clients: `?`, `:name`, `%s`, `%(name)s`, `&name`. */
function symbolOperand(cursor: Cursor): Piece {
  const from = cursor.at;
  if (cursor.take('*')) {
    if (cursor.sees('columns (')) return wrap(operandPiece(cursor), (star) => ({ ...star, repeats: undefined }));
    return known(readStarOptions({ kind: 'star', qualifier: [], start: cursor.peek(-1)?.start }, cursor));
  }
  // SQL Server's money.
  if (cursor.take('$ -|+? <number>')) return constant(canonical(cursor.since(from)));
  if (cursor.key() === '?') {
    cursor.at++;
    if (cursor.touches()) cursor.take('<number>');
    return constant('?');
  }
  if (cursor.touches(1) && cursor.takeAny([': <name>|<number>|<string>', '&|&& <name>|<number>']))
    return variable(`${cursor.key(-2)}${cursor.peek(-1)?.text}`);
  // DuckDB's `#1` is a column by its position.
  if (cursor.take('# <number>')) return known(anyColumn(cursor.since(from)));
  if (cursor.touches(1) && cursor.takeAny(['% (? s|d', '\\ n'])) return constant(canonical(cursor.since(from)));
  return cursor.fail('an expression');
}

function groupPiece(group: Token, outer: Cursor): Piece {
  const cursor = outer.over(group.items);
  if (group.key === '[') return arrayPiece(cursor);
  if (group.key === '{') return bracesPiece(cursor);
  if (isQuery(group.items)) return subqueryPiece(cursor);
  const members = cursor.list(aliasedExpression);
  const [only] = members;
  if (!only || members.length > 1) return form(members, (args) => operation('tuple', args));
  return knownValue(only) ? only : ['(', only, ')'];
}

export function subqueryPiece(cursor: Cursor): Piece {
  const piece = queryPiece(cursor);
  // In an expression, sqlparser-rs takes a second parenthesis for the start of another expression.
  return firstWord(piece) === '(' ? known(subquery(parseQuery(piece, cursor))) : ['(', piece, ')'];
}

/** ClickHouse and Spark allow an alias inside parentheses. */
export function aliasedExpression(cursor: Cursor): Piece {
  const piece = expressionPiece(cursor);
  cursor.take('as <name>');
  return piece;
}

const CONSTANTS = words('null true false default');
const TYPED_STRINGS = words(`date time datetime timestamp timestamptz timestamp_ntz timestamp_ltz timestamp_tz timetz
  numeric bignumeric decimal bigdecimal json jsonb uuid bool boolean int integer bigint smallint real double float text
  varchar char bytea inet cidr ipaddress point box regclass xml bit tinyint`);
const REGISTERS =
  'current date|time|timestamp|user|schema|server|timezone|path|sqlid|client_acctng|client_applname|client_userid|client_wrkstnname|degree|isolation|member';

function keywordOperand(cursor: Cursor): Piece | undefined {
  const key = cursor.key();
  const from = cursor.at;
  if (cursor.key(1) === '.') return undefined;
  if (CONSTANTS.has(key) && cursor.key(1) !== '(') return constant(cursor.next().key);
  if (cursor.syntax.niladic.has(key) && !cursor.sees('(|<string>', 1)) return constant(cursor.next().key);
  const spelled = (): Piece => constant(canonical(cursor.since(from)));
  if (TYPED_STRINGS.has(key)) {
    const typed = ['<any> <string>', 'double precision <string>', '<any> (? with|without local? time zone <string>'];
    return cursor.takeAny(typed) ? spelled() : undefined;
  }
  switch (key) {
    case 'case':
      return casePiece(cursor);
    case 'interval':
      return intervalPiece(cursor);
    case 'current':
      return cursor.takeAny([REGISTERS, 'current of global? <name>|<variable>']) ? spelled() : undefined;
    case 'next':
    case 'previous':
    case 'nextval':
      if (!cursor.take('<any> value? for')) return undefined;
      readParts(cursor);
      cursor.take('over (');
      return spelled();
    case 'array':
    case 'struct':
    case 'range':
    case 'map':
    case 'multiset':
      return constructorPiece(cursor);
    default:
      return key.startsWith('${') || key.startsWith('$(') ? variable(cursor.next().text) : undefined;
  }
}

function casePiece(cursor: Cursor): Piece {
  cursor.at++;
  const pieces: Piece[] = ['case', cursor.key() === 'when' ? [] : expressionPiece(cursor)];
  do {
    cursor.expect('when');
    const conditions = [expressionPiece(cursor)];
    while (cursor.take(',')) conditions.push(expressionPiece(cursor));
    cursor.expect('then');
    const condition = conditions.length > 1 ? form(conditions, (args) => operation('tuple', args)) : conditions;
    pieces.push('when', condition, 'then', expressionPiece(cursor));
  } while (cursor.key() === 'when');
  if (cursor.take('else')) pieces.push('else', expressionPiece(cursor));
  cursor.expect('end');
  cursor.take('case');
  return [pieces, 'end'];
}
