/**
 * The parsers are given a query's skeleton: standard SQL in which every name, constant and piece of
 * dialect syntax is a numbered slot. A slot keeps what the text said and where, so no position is lost
 * and neither parser needs to know how a dialect quotes, escapes or spells.
 */
import { literal } from '../nodes.js';
import type { Clause, Cte, Expression, Join, Query, QueryBody, Select, Source } from '../tree.js';

export type Slot = ValueSlot | FormSlot | SelectSlot | SourceSlot | EnclosureSlot | CteSlot | EndingSlot;

/** An expression that is already known. */
export interface ValueSlot {
  readonly role: 'value';
  readonly value: Expression;
}

/** The name of a call, whose parsed arguments make an expression. */
export interface FormSlot {
  readonly role: 'form';
  readonly build: (args: Expression[]) => Expression;
}

/** What a parser finds in one `SELECT`. */
export interface SelectParts extends Pick<Select, 'from'> {
  readonly values: readonly Expression[];
  readonly where?: Expression;
  readonly groupBy: readonly Expression[];
  readonly having?: Expression;
}

/** A join but for its sides and condition. With `wrap` it is no join, but applies to all on its left. */
export interface JoinHead extends Pick<Join, 'type' | 'natural' | 'using' | 'span'> {
  readonly wrap?: (left: Source) => Source;
}

/** The first item of each select list. */
export interface SelectSlot {
  readonly role: 'select';
  /** In the order of the text. */
  readonly joins: readonly JoinHead[];
  readonly build: (parts: SelectParts) => QueryBody;
}

export interface SourceSlot {
  readonly role: 'source';
  readonly source: Source;
}

/** The alias of a subquery or a join in parentheses. */
export interface EnclosureSlot {
  readonly role: 'enclosure';
  readonly build: (inner: Query | Source) => Source;
}

export interface CteSlot {
  readonly role: 'cte';
  readonly build: (query: Query) => Cte;
}

/** The number after `LIMIT`, which stands for all that orders and cuts a query. */
export interface EndingSlot {
  readonly role: 'ending';
  readonly directions: readonly (string | undefined)[];
  readonly limit?: Clause;
}

/** Keywords and symbols, a slot, or a sequence. */
export type Piece = string | Slot | readonly Piece[];

export function known(value: Expression): ValueSlot {
  return { role: 'value', value };
}

export function constant(text: string): ValueSlot {
  return known(literal(text));
}

export function knownValue(piece: Piece): Expression | undefined {
  return typeof piece === 'object' && 'role' in piece && piece.role === 'value' ? piece.value : undefined;
}

export function commaSeparated(pieces: readonly Piece[]): Piece[] {
  return pieces.map((piece, index) => (index > 0 ? [',', piece] : piece));
}

/** An expression made of others. Where those are all known, so is it. */
export function form(args: readonly Piece[], build: FormSlot['build']): Piece {
  const values: Expression[] = [];
  for (const argument of args) {
    const value = knownValue(argument);
    if (!value) return [{ role: 'form', build }, '(', commaSeparated(args), ')'];
    values.push(value);
  }
  return known(build(values));
}

export function wrap(piece: Piece, build: (value: Expression) => Expression): Piece {
  return form([piece], ([value]) => build(value as Expression));
}

/** A `SELECT` that stands for a query which is already known. */
export function knownQuery(body: QueryBody): Piece {
  return ['select', { role: 'select', joins: [], build: () => body }];
}

export function firstWord(piece: Piece): Piece | undefined {
  if (typeof piece === 'string' || 'role' in piece) return piece;
  for (const inner of piece) {
    const first = firstWord(inner);
    if (first !== undefined) return first;
  }
  return undefined;
}
