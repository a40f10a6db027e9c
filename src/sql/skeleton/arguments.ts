import { literal, operation, selectFrom, subquery } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { readName, readTableName, seesName } from '../tokens/names.js';
import { canonical, isQuery, split } from '../tokens/token.js';
import { readType } from '../tokens/types.js';
import type { Ordering } from '../tree.js';
import { keywordArgument } from './date-parts.js';
import { expressionPiece } from './expression.js';
import { subqueryPiece } from './operand.js';
import { constant, known, wrap, type Piece } from './piece.js';
import { readOrderings, type Pending } from './window.js';

export interface Arguments {
  readonly pieces: Piece[];
  readonly modifiers: string[];
  distinct?: boolean;
  order?: Pending<Ordering[]>;
  filter?: Piece;
  /** Some words among them have a meaning that is not known. */
  unknown?: boolean;
}

/** Words that part arguments as a comma would: `substring(a FROM 1 FOR 2)`. */
const SEPARATORS = [
  'from|for|placing|value|:|separator|similar|to|using',
  'passing by? ref|value?',
  'having max|min',
  'limit',
  'default',
  'partition by',
];

/** Phrases that name no column. */
const MODIFIERS = [
  'ignore|respect|exclude|include nulls',
  'null|absent|error|true|false|unknown|empty array|object? on null|error|empty|mismatch',
  'on conversion? error|empty',
  'on overflow error|truncate <string>? with|without? count?',
  'with|without conditional|unconditional? array? wrapper',
  'with|without unique keys?',
  'keep|omit quotes on? scalar? string?',
  'format json|<string>',
  'using <name> <end>',
  'by ref|value',
  'returning content',
  'preserve|strip whitespace',
  'no? indent',
  'with error|errors',
  'pretty|ascii|truncate|deterministic|asc|desc|wellformed',
];

const LEADERS = 'both|leading|trailing';

/** Reads what stands between the parentheses of a call to `name`. */
export function readArguments(name: string, cursor: Cursor): Arguments {
  const found: Arguments = { pieces: [], modifiers: [] };
  const isWholeQuery =
    cursor.key() === '(' ? cursor.tokens.length > 1 : !cursor.sees('table|values') && name !== 'trim';
  if (isWholeQuery && isQuery(cursor.tokens)) return { ...found, pieces: [subqueryPiece(cursor)] };
  if (cursor.sees('distinct|unique|all <any>') && !cursor.sees(',|.', 1))
    found.distinct = cursor.next().key !== 'all' || undefined;
  const keyword = keywordArgument(name, split(cursor.tokens), cursor.syntax);
  if (name === 'trim' && cursor.take(LEADERS)) found.modifiers.push(cursor.key(-1));
  if (name === 'trim') cursor.take('from');
  if (name.startsWith('xml') && cursor.sees('document|content <any>') && !cursor.sees(',|.|as', 1)) cursor.at++;
  for (let index = 0; !cursor.done; index++) {
    const isTag = index === 0 && (name === 'xmlelement' || name === 'xmlpi') && cursor.sees('name? <name> ,|<end>');
    if (isTag || index === keyword) found.pieces.push(constant(canonical(cursor.until(',').tokens)));
    else if (!readModifier(cursor, found)) found.pieces.push(argumentPiece(name, cursor));
    while (!cursor.done && !cursor.take(',')) readContinuation(name, cursor, found);
  }
  return found;
}

function readModifier(cursor: Cursor, found: Arguments, patterns: readonly string[] = MODIFIERS.slice(0, 2)): boolean {
  const from = cursor.at;
  if (cursor.take('order by')) found.order = readOrderings(cursor);
  else if (cursor.takeAny(patterns)) found.modifiers.push(canonical(cursor.since(from)));
  return cursor.at > from;
}

/** What may follow an argument before the next comma. */
function readContinuation(name: string, cursor: Cursor, found: Arguments): void {
  const from = cursor.at;
  if (readModifier(cursor, found, MODIFIERS)) return;
  if (cursor.take('where')) found.filter = expressionPiece(cursor);
  else if (cursor.take('as evalname')) found.pieces.push(expressionPiece(cursor));
  else if (cursor.take('as|returning')) found.modifiers.push(`as ${readType(cursor)}`);
  else if (cursor.takeAny(SEPARATORS)) {
    found.modifiers.push(canonical(cursor.since(from)));
    found.pieces.push(argumentPiece(name, cursor));
  } else {
    // A keyword of some vendor's function. What follows it may still be a column.
    if (cursor.peek()?.kind !== 'word') cursor.fail();
    found.unknown = true;
    const isLast = cursor.sees(',|<end>', 1);
    found.modifiers.push(cursor.key());
    if (!isLast) cursor.at++;
    found.pieces.push(argumentPiece(name, cursor));
  }
}

function argumentPiece(name: string, cursor: Cursor): Piece {
  if (
    cursor.sees('variadic|language <name>|<string>|(') &&
    !cursor.sees('as|in|is|and|or|like|not|order|from|ignore|between|separator|limit|collate', 1)
  )
    cursor.at++;
  if (cursor.sees('<name>|<string> =>|:=')) {
    const label = literal(cursor.next().text.toLowerCase());
    cursor.at++;
    return wrap(argumentPiece(name, cursor), (value) => operation('=>', [label, value]));
  }
  const parameters = readLambdaHead(cursor);
  if (parameters) return wrap(expressionPiece(cursor), (body) => ({ kind: 'lambda', parameters, body }));
  if (cursor.sees('table <name>|(') || cursor.sees('cursor <query>')) return tablePiece(cursor);
  if (name.includes('.') && cursor.sees('model|connection <name>') && cursor.next())
    return constant(readTableName(cursor).join('.'));
  if (cursor.take('descriptor (')) return constant(canonical(cursor.since(cursor.at - 2)));
  if (name.startsWith('json') && cursor.sees('key <any> value')) cursor.at++;
  if (cursor.sees('select') || cursor.sees('with <name>')) return subqueryPiece(cursor.rest());
  return expressionPiece(cursor);
}

/** `TABLE t`, `TABLE (t)` and `TABLE (query)` pass all of a table's rows. */
function tablePiece(cursor: Cursor): Piece {
  cursor.at++;
  const inner = cursor.key() === '(' ? cursor.group() : cursor;
  if (inner !== cursor && isQuery(inner.tokens)) return subqueryPiece(inner);
  const { start } = inner;
  const table = known(subquery(selectFrom({ kind: 'table', name: readTableName(inner), start })));
  // The keys that follow are the table's own columns, which it passes on anyway.
  while (cursor.takeAny(['partition|order by <name>|(', 'with single partition']));
  return table;
}

/** `x ->`, `(x, y) ->` or `lambda x, y:`. */
function readLambdaHead(cursor: Cursor): string[] | undefined {
  if (cursor.sees('lambda <name> :|,') && cursor.next()) {
    const parameters = cursor.until(':').list(readName);
    cursor.expect(':');
    return parameters;
  }
  const { arrow } = cursor.syntax;
  const typed = cursor.key(2) === '->' && cursor.sees('<name> <name>') && seesName(cursor);
  if (arrow === 'json' || (cursor.key(1) !== '->' && !(typed && arrow === 'lambda'))) return undefined;
  if (arrow === 'either' && cursor.sees('<name> -> <string>|<number>') && !usesParameter(cursor)) return undefined;
  if (!cursor.sees('<name>|(')) return undefined;
  const head = cursor.key() === '(' ? cursor.group() : cursor.until('->');
  cursor.at++;
  return head.list((parameter) => {
    const name = readName(parameter);
    parameter.rest();
    return name;
  });
}

/** `x -> 2 * x` is a lambda, where `x -> 2` reads JSON. */
function usesParameter(cursor: Cursor): boolean {
  return cursor.key(4) === cursor.key() && cursor.key(5) !== '->' && cursor.key(5) !== '->>' && cursor.key(3) !== ',';
}
