import { operation } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { readName } from '../tokens/names.js';
import { canonical, endOfAngles } from '../tokens/token.js';
import type { Expression } from '../tree.js';
import { callPiece, structPiece } from './call.js';
import { expressionPiece } from './expression.js';
import { aliasedExpression, operandPiece } from './operand.js';
import { constant, form, type Piece } from './piece.js';

export function arrayPiece(cursor: Cursor): Piece {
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
export function bracesPiece(cursor: Cursor): Piece {
  if (cursor.sees('fn <name>') && cursor.take('fn')) return cursor.whole(expressionPiece);
  const typed = cursor.speaks('typed parameters') && cursor.sees('<name> : <name>');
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

/** `ARRAY[…]`, `ARRAY<T>[…]`, `STRUCT<a T>(…)`, `MAP {…}` and `RANGE<T> '…'`. */
export function constructorPiece(cursor: Cursor): Piece | undefined {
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
