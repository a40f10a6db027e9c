import type { Cursor } from '../tokens/cursor.js';
import { readColumnName } from '../tokens/names.js';
import { isQuery } from '../tokens/token.js';
import type { JoinType, Query, Select, Source } from '../tree.js';
import { words } from '../words.js';
import { seesChange } from './ctes.js';
import { expressionPiece } from './expression.js';
import { commaSeparated, type JoinHead, type Piece } from './piece.js';
import { queryPiece } from './query.js';
import { parseQuery } from './skeleton.js';
import { readPrimary, readReshaping, readSuffixes } from './table.js';

/** Reads all that is left as the sources of a `FROM`. */
export function readSources(cursor: Cursor): readonly Source[] {
  const joins: JoinHead[] = [];
  const pieces = fromPieces(cursor, joins);
  const tables = pieces.flatMap((piece) => (typeof piece === 'object' && 'source' in piece ? piece.source : []));
  if (tables.length === pieces.length) return tables;
  const list: Piece = { role: 'select', joins, build: ({ from }) => ({ kind: 'select', items: [], from }) };
  return (parseQuery(['select', list, 'from', commaSeparated(pieces)], cursor).body as Select).from;
}

/** One piece for each comma-separated source. Each join's head is added to `joins`. */
export function fromPieces(cursor: Cursor, joins: JoinHead[], first?: Piece): Piece[] {
  const pieces = [joinedPiece(first ?? sourcePiece(cursor, joins, false), cursor, joins)];
  while (cursor.take(',')) pieces.push(joinedPiece(sourcePiece(cursor, joins, false), cursor, joins));
  if (!cursor.done) cursor.fail();
  return pieces;
}

const JOIN_WORDS = words(`natural inner left right full outer cross semi anti asof any all global positional paste hash
  loop merge remote directed broadcast lookup`);

/** How many tokens from here make up a join's keywords; 0 where none starts. */
export function joinLength(cursor: Cursor): number {
  let length = 0;
  while (length < 5 && JOIN_WORDS.has(cursor.key(length))) length++;
  const key = cursor.key(length);
  return key === 'join' || key === 'straight_join' || (key === 'apply' && length > 0) ? length + 1 : 0;
}

function joinType(keys: readonly string[]): JoinType {
  const has = (key: string): boolean => keys.includes(key);
  if (has('semi')) return has('right') ? 'right semi' : 'semi';
  if (has('anti')) return has('right') ? 'right anti' : 'anti';
  if (has('asof')) return 'asof';
  if (has('apply')) return has('outer') ? 'left' : 'cross';
  if (has('positional') || has('paste')) return 'full';
  return (['left', 'right', 'full', 'cross'] as const).find(has) ?? (has('outer') ? 'full' : 'inner');
}

type OpenHead = { -readonly [Key in keyof JoinHead]: JoinHead[Key] };

function joinedPiece(first: Piece, cursor: Cursor, joins: JoinHead[]): Piece {
  const pieces = [first];
  // Joins with no condition yet, which a later one may belong to: `a JOIN b JOIN c ON x ON y`.
  const open: { head: OpenHead; from: number; right: number }[] = [];
  for (;;) {
    const from = cursor.at;
    const length = joinLength(cursor);
    const waiting = length === 0 && cursor.sees('on|using|match_condition') ? open.pop() : undefined;
    if (length > 0) {
      cursor.at += length;
      const keys = cursor.since(from).map(({ key }) => key);
      const head: OpenHead = { type: joinType(keys), natural: keys.includes('natural') || undefined };
      joins.push(head);
      const right = pieces.push('join', sourcePiece(cursor, joins, keys.includes('apply'))) - 1;
      head.span = cursor.spanSince(from);
      if (cursor.sees('on|using') || !(head.natural || head.type === 'cross' || keys.includes('apply')))
        open.push({ head, from, right });
    } else if (waiting) {
      if (pieces.length > waiting.right + 1) pieces.push(['(', pieces.splice(waiting.right), ')']);
      pieces.push(conditionPiece(cursor, waiting.head));
      waiting.head.span = cursor.spanSince(waiting.from);
    } else {
      // T-SQL's `a JOIN b ON x PIVOT (…)` turns the whole join.
      const wrap = readReshaping(cursor);
      if (!wrap) return pieces.length > 1 ? pieces : first;
      joins.push({ type: 'cross', wrap });
      pieces.push('join', { role: 'source', source: { kind: 'table', name: [] } });
    }
  }
}

function conditionPiece(cursor: Cursor, head: OpenHead): Piece {
  const terms: Piece[] = cursor.take('match_condition') ? [cursor.group().whole(expressionPiece)] : [];
  if (cursor.take('on')) terms.push(expressionPiece(cursor));
  else if (cursor.take('using')) {
    const keys = cursor.key() === '(' ? cursor.group() : cursor.until((ahead) => joinLength(ahead) > 0);
    head.using = keys.list(readColumnName);
    cursor.take('as <name>');
  }
  const [first, second] = terms;
  return !first ? [] : second ? ['on (', first, ') and (', second, ')'] : ['on', first];
}

function sourcePiece(cursor: Cursor, joins: JoinHead[], applied: boolean): Piece {
  const lateral = (cursor.sees('lateral <name>|(') && cursor.take('lateral')) || applied || undefined;
  if (cursor.sees('table <query>')) cursor.at++;
  if (cursor.sees('final|new|old table (')) cursor.at += 2;
  // ODBC's `{ OJ a LEFT JOIN b ON … }`.
  const escaped = cursor.key() === '{' && cursor.peek()?.items[0]?.key === 'oj';
  if (cursor.key() !== '(' && !escaped) {
    const primary = readPrimary(cursor);
    return { role: 'source', source: readSuffixes(cursor)(primary) };
  }
  const inner = cursor.over(cursor.next().items.slice(escaped ? 1 : 0));
  const from = cursor.at;
  const finish = readSuffixes(cursor);
  const build = (found: Query | Source): Source =>
    finish(found.kind === 'query' ? { kind: 'derived', query: found, lateral } : found);
  if (isQuery(inner.tokens) || seesChange(inner)) return ['(', queryPiece(inner), ') as', { role: 'enclosure', build }];
  if (cursor.at === from && !inner.tokens.some((_, index) => inner.sees(',|join|apply|straight_join', index)))
    return inner.whole((only) => sourcePiece(only, joins, applied));
  const [first, ...others] = readSources(inner);
  const joined = others.reduce(
    (left, right): Source => ({ kind: 'join', type: 'cross', left, right }),
    first as Source,
  );
  return { role: 'source', source: finish(joined) };
}
