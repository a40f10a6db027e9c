import { literal, operation } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { fold, functionName, readName, readParts, seesName } from '../tokens/names.js';
import { canonical, endOfAngles, isQuery, type Token } from '../tokens/token.js';
import type { Expression } from '../tree.js';
import { words } from '../words.js';
import { callPiece, structPiece } from './call.js';
import { INTERVAL_UNITS } from './date-parts.js';
import { expressionPiece } from './expression.js';
import { constant, form, known, knownValue, wrap, type Piece } from './piece.js';
import { withPostfixes } from './postfix.js';
import { queryPiece } from './query.js';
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
      return variable(cursor.next().text);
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

/** Strings on consecutive lines are one. On one line the second may be an alias, as in `'a' 'label'`. */
function readString(cursor: Cursor): Piece {
  let { text, end } = cursor.next();
  for (let more = cursor.peek(); more?.kind === 'string'; cursor.at++, more = cursor.peek()) {
    if (cursor.sees('<end>', 1) && !cursor.reading.text.slice(end, more.start).includes('\n') && cursor.at === 1) break;
    [text, end] = [text + more.text, more.end];
  }
  return constant(`'${text}'`);
}

/** `*`, and the parameters of drivers and clients: `?`, `:name`, `%s`, `%(name)s`, `&name`. */
function symbolOperand(cursor: Cursor): Piece {
  const from = cursor.at;
  if (cursor.take('*')) {
    if (cursor.sees('columns (')) return wrap(operandPiece(cursor), (star) => ({ ...star, repeats: undefined }));
    return known(readStarOptions({ kind: 'star', qualifier: [], start: cursor.peek(-1)?.start }, cursor));
  }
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
  return ['(', queryPiece(cursor), ')'];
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
const REGISTERS = 'current date|time|timestamp|user|schema|server|timezone|path|sqlid';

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
      return cursor.takeAny([REGISTERS, 'current of <name>']) ? spelled() : undefined;
    case 'next':
    case 'previous':
    case 'nextval':
      return cursor.take('<any> value? for') && readParts(cursor) ? spelled() : undefined;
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
  const from = cursor.at++;
  const isConstant = cursor.sees('<string>|<number>');
  const unitAhead = cursor.tokens.slice(from + 2, from + 40).some(({ key }) => INTERVAL_UNITS.has(key));
  const mayBeAmount = cursor.sees('<name>|<variable>|(|-|+|:|%') || cursor.key() === '?';
  if (isConstant || (unitAhead && mayBeAmount && !cursor.sees('as|and|or|is|in|then|else|end|when|between|like|not'))) {
    const alone = cursor.sees('<string>') && !INTERVAL_UNITS.has(cursor.key(1));
    const amount = alone ? operandPiece(cursor) : expressionPiece(cursor);
    let unit = readUnit(cursor);
    if (unit !== undefined || isConstant) {
      // Spark's `INTERVAL 1 DAY 2 HOURS`.
      while (cursor.sees('<number>|<string>') && INTERVAL_UNITS.has(cursor.key(1)))
        unit = `${unit} ${cursor.next().text} ${readUnit(cursor)}`;
      return wrap(amount, (value) => operation('interval', [value, literal(unit ?? '')]));
    }
  }
  cursor.at = from;
  return undefined;
}

/** `ARRAY[…]`, `ARRAY<T>[…]`, `STRUCT<a T>(…)`, `MAP {…}` and `RANGE<T> '…'`. */
function constructorPiece(cursor: Cursor): Piece | undefined {
  const from = cursor.at;
  const end = endOfAngles(cursor.tokens, from + 1);
  const typed = end > from + 1;
  const after = cursor.tokens[end];
  const opens = after?.key === '{' || (after?.key === '[' && cursor.key() !== 'struct' && cursor.key() !== 'range');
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

function namedOperand(cursor: Cursor): Piece {
  const { start } = cursor;
  if (!seesName(cursor)) cursor.fail('an expression');
  const parts = readParts(cursor);
  while (cursor.take('..')) parts.push(...readParts(cursor));
  if (cursor.key() === '(' && !isPostfixGroup(cursor)) return callPiece(functionName(parts), cursor);
  const last = parts.at(-1)?.key;
  if (parts.length > 1 && (last === 'nextval' || last === 'currval')) return constant(functionName(parts));
  // PL/SQL's `cursor%NOTFOUND`.
  if (cursor.touches() && cursor.take('% found|notfound|rowcount|isopen')) return constant(functionName(parts));
  return known({ kind: 'column', parts: parts.map((part) => fold(part, cursor)), start });
}

/** Oracle's outer join mark, and Teradata's `(FORMAT '…')`, `(TITLE '…')` and `(INTEGER)`. */
export function isPostfixGroup(cursor: Cursor): boolean {
  const inner = cursor.over(cursor.peek()?.items ?? []);
  if (inner.sees('+ <end>')) return true;
  if (cursor.reading.dialect.name !== 'teradata') return false;
  const types = 'integer|int|smallint|byteint|bigint|float|decimal|char|varchar|casespecific|cs|uppercase';
  return ['format|title <string>', 'named <name>', `not? ${types} (? ,|<end>`, 'date , format'].some((pattern) =>
    inner.sees(pattern),
  );
}

/** An operand with its subscripts and casts, where an operator would start something else. */
export function simpleOperand(cursor: Cursor): Piece {
  return withPostfixes(operandPiece(cursor), cursor);
}
