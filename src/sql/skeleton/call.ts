import { literal, operation } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { nameInString, readName } from '../tokens/names.js';
import { canonical, isQuery, split } from '../tokens/token.js';
import { readType } from '../tokens/types.js';
import type { Expression, Subquery, Window } from '../tree.js';
import { readArguments, type Arguments } from './arguments.js';
import { expressionPiece } from './expression.js';
import { subqueryPiece } from './operand.js';
import { constant, form, known, wrap, type Piece } from './piece.js';
import { cast } from './postfix.js';
import { anyColumn, readColumns, readStarOptions } from './star.js';
import { readOrderings, readWindow, type Pending } from './window.js';

/** Reads a call from its parentheses on. `receiver` is the value before the dot of a method. */
export function callPiece(name: string, cursor: Cursor, receiver?: Piece): Piece {
  const inner = cursor.group();
  const special = receiver ? undefined : specialForm(name, inner, cursor);
  if (special) return special;
  let found = readArguments(name, inner);
  // ClickHouse's `quantile(0.9)(x)`.
  if (cursor.key() === '(' && cursor.touches()) {
    const parameters = found.pieces;
    found = readArguments(name, cursor.group());
    found.pieces.push(...parameters);
  }
  if (receiver) found.pieces.unshift(receiver);
  const over = readSuffixes(cursor, found);
  const { pieces, order, filter, distinct, unknown } = found;
  const modifiers = found.modifiers.length > 0 ? found.modifiers : undefined;
  const all = pieces.concat(order?.pieces ?? [], filter ? [filter] : [], over?.pieces ?? []);
  return form(all, (parsed): Expression => {
    if (unknown) return { kind: 'unknown', label: `${name} ${modifiers?.join(' ')}`, parts: parsed };
    const args = parsed.splice(0, pieces.length);
    if (all.length === pieces.length && !over) return { kind: 'call', name, args, distinct, modifiers };
    const orderBy = order?.build(parsed);
    const condition = filter && parsed.shift();
    return {
      kind: 'call',
      name,
      args,
      distinct,
      modifiers,
      orderBy,
      filter: condition || undefined,
      over: over?.build(parsed),
    };
  });
}

/** Adds `FILTER`, `WITHIN GROUP` and the like to the arguments, and gives the window. */
function readSuffixes(cursor: Cursor, found: Arguments): Pending<Window> | undefined {
  while (!cursor.done) {
    const from = cursor.at;
    if (cursor.sees('over (|<name>') && cursor.next()) return readWindow(cursor);
    if (cursor.sees('filter (') && cursor.next()) {
      const inner = cursor.group();
      inner.take('where');
      found.filter = inner.whole(expressionPiece);
    } else if (cursor.take('within group') || (cursor.sees('keep (') && cursor.next())) {
      const inner = cursor.group();
      if (inner.take('dense_rank first|last')) found.modifiers.push(`keep ${inner.key(-1)}`);
      inner.expect('order by');
      found.order = inner.whole(readOrderings);
    } else if (cursor.takeAny(['ignore|respect nulls', 'from first|last', 'export_state']))
      found.modifiers.push(canonical(cursor.since(from)));
    else break;
  }
  return undefined;
}

/** Calls that are no functions, or whose arguments are not all expressions. */
function specialForm(name: string, inner: Cursor, outer: Cursor): Piece | undefined {
  switch (name) {
    case 'cast':
    case 'treat':
    case 'xmlcast':
      return castPiece(inner, 'cast');
    case 'try_cast':
    case 'safe_cast':
    case 'trycast':
      return castPiece(inner, 'try_cast');
    case 'convert':
    case 'try_convert':
      return convertPiece(inner, name === 'convert' ? 'cast' : 'try_cast');
    case 'extract':
      return extractPiece(inner);
    case 'exists':
      return isQuery(inner.tokens) ? usedAs('exists', inner) : undefined;
    case 'array':
    case 'multiset':
      return isQuery(inner.tokens) ? usedAs('array', inner) : undefined;
    case 'struct':
      return namedFields(inner);
    case 'identifier':
      return known(
        inner.sees('<string> <end>')
          ? { kind: 'column', parts: nameInString(inner.next(), inner) }
          : anyColumn(inner.tokens),
      );
    case 'with':
      return bindingsPiece(inner);
    case 'columns': {
      const columns = readColumns(inner);
      return known(columns.kind === 'star' ? readStarOptions(columns, outer) : columns);
    }
    case 'match':
      return outer.sees('against (') && outer.next() ? fullTextPiece(inner, outer.group()) : undefined;
    default:
      return undefined;
  }
}

function usedAs(use: Subquery['use'], inner: Cursor): Piece {
  return wrap(subqueryPiece(inner), (value) => (value.kind === 'subquery' ? { ...value, use } : value));
}

function castPiece(inner: Cursor, operator: string): Piece {
  const value = isQuery(inner.tokens) && inner.key() !== '(' ? inner.fail() : expressionPiece(inner);
  inner.expect('as|,');
  if (inner.done) inner.fail('a type');
  return cast(value, canonical(inner.rest().tokens), operator);
}

const TYPE =
  /^(?:n?(?:var)?char(?:acter)?|(?:big|small|tiny)?int(?:eger|\d)?|decimal|numeric|float\d?|real|double|bit|bool(?:ean)?|(?:small)?(?:date)?(?:time)?(?:2|offset|stamp(?:tz)?)?|(?:small)?money|(?:var)?binary|n?text|xml|uniqueidentifier|sysname|sql_variant|(?:un)?signed|json)$/;

/** T-SQL puts the type first, MySQL second, and Oracle converts between character sets. */
function convertPiece(inner: Cursor, operator: string): Piece | undefined {
  const [first = [], second = [], style] = split(inner.tokens);
  const isType = ([head, next]: typeof first): boolean =>
    head !== undefined && head.kind !== 'string' && TYPE.test(head.text.toLowerCase()) && next?.kind !== 'symbol';
  const { client, aliasBeforeEquals } = inner.syntax;
  if (second.length === 0) return undefined;
  if (client === 'mysql' || (!aliasBeforeEquals && !isType(first) && isType(second)))
    return cast(inner.over(first).whole(expressionPiece), canonical(second), operator);
  if (!aliasBeforeEquals && !isType(first)) return undefined;
  const type = inner.over(first).whole(readType);
  const values = [second, ...(style ? [style] : [])].map((tokens) => inner.over(tokens).whole(expressionPiece));
  return form(values, (args) => operation(operator, args.toSpliced(1, 0, literal(type))));
}

function extractPiece(inner: Cursor): Piece | undefined {
  const bare = inner.sees('<name>|<string> (? from') || (inner.sees('<name> ,') && inner.syntax.stages);
  if (!bare) return undefined;
  const part = canonical(inner.until('from|,').tokens).replaceAll("'", '').toLowerCase();
  inner.at++;
  return form([constant(part), inner.whole(expressionPiece)], (args) => ({ kind: 'call', name: 'extract', args }));
}

export function structPiece(names: readonly (string | undefined)[], values: readonly Piece[]): Piece {
  return form(values, (args) => ({
    kind: 'struct',
    fields: args.map((value, index) => ({ name: names[index], value })),
  }));
}

function namedFields(inner: Cursor): Piece {
  const names: (string | undefined)[] = [];
  const values = inner.list((field) => {
    const before = field.sees('<name> :=|=>') ? readName(field) : undefined;
    field.take(':=|=>');
    const value = expressionPiece(field);
    names.push(field.take('as') || !field.done ? readName(field) : before);
    return value;
  });
  return structPiece(names, values);
}

function fullTextPiece(columns: Cursor, against: Cursor): Piece {
  const text = against.until('in natural|boolean').until('with query').whole(expressionPiece);
  return form([...columns.list(expressionPiece), text], (args) => operation('match', args));
}

/** BigQuery's `WITH(a AS x, b AS y, result)`, as lambdas applied to the values. */
function bindingsPiece(inner: Cursor): Piece {
  const names: string[] = [];
  const values = inner.list((entry) => {
    if (entry.sees('<name> as')) names.push(readName(entry));
    entry.take('as');
    return expressionPiece(entry);
  });
  if (values.length !== names.length + 1) inner.fail('a result');
  return form(values, (args) =>
    args.reduceRight((body, value, index) => ({
      kind: 'call',
      name: 'with',
      args: [value, { kind: 'lambda', parameters: names.slice(index, index + 1), body }],
    })),
  );
}
