import { literal, operation } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { readName } from '../tokens/names.js';
import { canonical } from '../tokens/token.js';
import type { Expression, Ordering, Window } from '../tree.js';
import { words } from '../words.js';
import { expressionPiece } from './expression.js';
import { constant, form, type Piece } from './piece.js';

/** Something whose expressions are yet to be parsed. `build` takes them, in order, from the front of its argument. */
export interface Pending<T> {
  readonly pieces: readonly Piece[];
  readonly build: (parsed: Expression[]) => T;
}

export interface SortKey {
  readonly piece: Piece;
  readonly direction?: string;
}

export function readSortKey(cursor: Cursor): SortKey {
  const piece = cursor.take('all') ? constant('all') : expressionPiece(cursor);
  const parts: string[] = [];
  if (cursor.takeAny(['desc', 'using >'])) parts.push('desc');
  else cursor.takeAny(['asc', 'using operator (', 'using <any>']);
  if (cursor.take('nulls first|last')) parts.push(`nulls ${cursor.key(-1)}`);
  cursor.take('collate <any>');
  if (cursor.take('with fill')) parts.push(`with fill ${canonical(cursor.rest().tokens)}`);
  return { piece, direction: parts.length > 0 ? parts.join(' ') : undefined };
}

/** A list of sort keys, up to whatever follows it. */
export function readOrderings(cursor: Cursor): Pending<Ordering[]> {
  const keys = [readSortKey(cursor)];
  while (cursor.take(',')) keys.push(readSortKey(cursor));
  return {
    pieces: keys.map(({ piece }) => piece),
    build: (parsed) =>
      parsed.splice(0, keys.length).map((value, index) => ({ value, direction: keys[index]?.direction })),
  };
}

const FRAME_WORDS = words(`rows range groups between and unbounded preceding following current row exclude group ties no
  others reset when`);

function framePiece(cursor: Cursor): Piece {
  const parts: Piece[] = [];
  while (!cursor.done) {
    if (FRAME_WORDS.has(cursor.key())) parts.push(constant(cursor.next().key));
    else parts.push(cursor.until((ahead) => FRAME_WORDS.has(ahead.key())).whole(expressionPiece));
  }
  return form(parts, (args) =>
    args.every((part) => part.kind === 'literal')
      ? literal(args.map(({ text }) => text).join(' '))
      : operation('frame', args),
  );
}

/** A window's name, or its definition in parentheses. */
export function readWindow(outer: Cursor): Pending<Window> {
  const cursor = outer.key() === '(' ? outer.group() : outer.over([outer.next()]);
  const startsClause = cursor.sees('<any> by') || cursor.sees('rows|range|groups <any>');
  const base = cursor.done || startsClause ? undefined : readName(cursor);
  const keys: Piece[] = [];
  if (cursor.take('partition|distribute|cluster by')) {
    do keys.push(expressionPiece(cursor));
    while (cursor.take(','));
  }
  const order = cursor.take('order|sort by') ? readOrderings(cursor) : undefined;
  if (!cursor.sees('rows|range|groups|reset|<end>')) cursor.fail();
  const frame = cursor.done ? [] : [framePiece(cursor)];
  return {
    pieces: [...keys, ...(order?.pieces ?? []), ...frame],
    build: (parsed) => ({
      base,
      partitionBy: parsed.splice(0, keys.length),
      orderBy: order?.build(parsed) ?? [],
      frame: parsed.splice(0, frame.length)[0],
    }),
  };
}
