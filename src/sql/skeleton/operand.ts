import { literal, operation, subquery } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { fold, functionName, readName, readParts, seesName } from '../tokens/names.js';
import { canonical, endOfAngles, isQuery, type Token } from '../tokens/token.js';
import type { Expression } from '../tree.js';
import { words } from '../words.js';
import { callPiece, structPiece } from './call.js';
import { INTERVAL_UNITS } from './date-parts.js';
import { expressionPiece } from './expression.js';
import { constant, firstWord, form, known, knownValue, wrap, type Piece } from './piece.js';

import { queryPiece } from './query.js';
import { parseQuery } from './skeleton.js';
import { readStarOptions } from './star.js';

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
  if (cursor.touches(1) && cursor.takeAny(['% (? s|d', '# <number>', '\\ n']))
    return constant(canonical(cursor.since(from)));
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
function aliasedExpression(cursor: Cursor): Piece {
  const piece = expressionPiece(cursor);
  cursor.take('as <name>');
  return piece;
}

function arrayPiece(cursor: Cursor): Piece {
  const comprehension = cursor.over(cursor.tokens).until('for <name> ,|in').tokens.length < cursor.tokens.length;
  if (!comprehension) return form(cursor.list(expressionPiece), (args) => operation('array', args));
  const element = expressionPiece(cursor);
  cursor.expect('for');
  const parameters = cursor.until('in').list(readName);
  cursor.expect('in');
  const list = expressionPiece(cursor);
  const bodies = cursor.take('if') ? [element, cursor.whole(expressionPiece)] : [cursor.whole(() => element)];
  return form([list, ...bodies], (args) => ({
    kind: 'call',
    name: 'list_transform',
    args: args.map((body, index): Expression => (index === 0 ? body : { kind: 'lambda', parameters, body })),
  }));
}

/** A struct or object constant, an ODBC escape, or a parameter such as `{name}` and `{name:Type}`. */
function bracesPiece(cursor: Cursor): Piece {
  if (cursor.sees('fn <name>') && cursor.take('fn')) return cursor.whole(expressionPiece);
  const typed = cursor.reading.dialect.name === 'clickhouse' && cursor.sees('<name> : <name>');
  if (typed || cursor.sees('<name>|<number>|{ <end>') || cursor.sees('d|t|ts <string>'))
    return constant(`{${canonical(cursor.tokens)}}`);
  const names: (string | undefined)[] = [];
  const values = cursor.list((entry) => {
    names.push(entry.sees('<any> :') ? entry.next().text : undefined);
    entry.take(':');
    return expressionPiece(entry);
  });
  return structPiece(names, values);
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

function readUnit(cursor: Cursor): string | undefined {
  if (!INTERVAL_UNITS.has(cursor.key())) return undefined;
  const from = cursor.at++;
  cursor.take('(');
  if (cursor.key() === 'to' && INTERVAL_UNITS.has(cursor.key(1))) cursor.take('to <any> (?');
  return canonical(cursor.since(from));
}

/** Nothing where `interval` is a column or a function. */
function intervalPiece(cursor: Cursor): Piece | undefined {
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

/** `ARRAY[…]`, `ARRAY<T>[…]`, `STRUCT<a T>(…)`, `MAP {…}` and `RANGE<T> '…'`. */
function constructorPiece(cursor: Cursor): Piece | undefined {
  const from = cursor.at;
  const end = endOfAngles(cursor.tokens, from + 1);
  const typed = end > from + 1;
  const after = cursor.tokens[end];
  // `map['key']` reads a column of that name, and Flink's `MAP['key', value]` builds one.
  const isList =
    cursor.sees('array|multiset') || (cursor.key() === 'map' && after?.items.some(({ key }) => key === ','));
  const opens = after?.key === '{' || (after?.key === '[' && isList);
  if (!after || !(opens || (typed && (after.key === '(' || after.kind === 'string')))) return undefined;
  cursor.at = end;
  if (after.key !== '(') return operandPiece(cursor);
  const fields = cursor.over(cursor.tokens.slice(from + 2, end - 1));
  if (cursor.tokens[from]?.key !== 'struct') return callPiece('array', cursor);
  const names = fields.list((field) => {
    const name = field.sees('<name> <name>|:') ? readName(field) : undefined;
    field.rest();
    return name;
  });
  return structPiece(names, cursor.group().list(aliasedExpression));
}

/** Snowflake's `$1` is a source's first column. */
function isPosition(cursor: Cursor, ahead = 0): boolean {
  return cursor.syntax.stages && /^\$\d+$/.test(cursor.peek(ahead)?.text ?? '') && cursor.sees('<variable>', ahead);
}

function namedColumn(parts: readonly Token[], cursor: Cursor): Piece {
  return known({ kind: 'column', parts: parts.map((part) => fold(part, cursor)), start: parts[0]?.start });
}

function namedOperand(cursor: Cursor): Piece {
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

const BUILT_IN_SCHEMAS = words('main pg_catalog dbo sys');

function namedCall(parts: readonly Token[], cursor: Cursor): Piece {
  const last = functionName(parts.slice(-1));
  const isMethod =
    parts.length > 1 && cursor.syntax.methods?.test(last) && !BUILT_IN_SCHEMAS.has(functionName(parts.slice(-2, -1)));
  return isMethod
    ? callPiece(last, cursor, namedColumn(parts.slice(0, -1), cursor))
    : callPiece(functionName(parts), cursor);
}

function isSequence(parts: readonly Token[]): boolean {
  const last = parts.at(-1)?.key;
  return parts.length > 1 && (last === 'nextval' || last === 'currval');
}

/** Oracle's outer join mark, and Teradata's `(FORMAT '…')`, `(TITLE '…')` and `(INTEGER)`. */
export function isPostfixGroup(cursor: Cursor): boolean {
  const inner = cursor.over(cursor.peek()?.items ?? []);
  if (inner.sees('+ <end>')) return true;
  if (cursor.reading.dialect.name !== 'teradata') return false;
  const types = 'integer|int|smallint|byteint|bigint|float|decimal|char|varchar|casespecific|cs|uppercase';
  return [
    'format|title <string>',
    'named <name>',
    `not? ${types} (? ,|<end>`,
    'date ,|format',
    ...(cursor.sees('<string>', -1) ? ['date <end>'] : []),
  ].some((pattern) => inner.sees(pattern));
}
