import { literal, operation } from '../nodes.js';
import { Refusal } from '../refusal.js';
import type { Cursor } from '../tokens/cursor.js';
import { readName } from '../tokens/names.js';
import { canonical, spanOf } from '../tokens/token.js';
import type { Clause, Expression, Select, SelectItem, Span } from '../tree.js';
import type { ClauseName, WrittenClause } from './clauses.js';
import { expressionPiece, readExpression } from './expression.js';
import { fromPieces } from './from.js';
import { readSelectList, type PendingItem } from './items.js';
import { readArrayJoin, readLateralView } from './lateral.js';
import { operandPiece } from './operand.js';
import {
  commaSeparated,
  constant,
  form,
  known,
  knownValue,
  type JoinHead,
  type Piece,
  type SelectParts,
} from './piece.js';
import { parseExpression } from './skeleton.js';
import { readWindow } from './window.js';

const HINTS = `high_priority|straight_join|distinctrow|sql_small_result|sql_big_result|sql_buffer_result|sql_cache|sql_no_cache|sql_calc_found_rows`;

interface Head extends Pick<Select, 'distinct' | 'distinctOn' | 'as'> {
  readonly top?: Clause;
}

/** What stands between `SELECT` and the first item. */
function readHead(cursor: Cursor): Head {
  for (let head: Head = {}; ;) {
    const from = cursor.at;
    if (cursor.take('distinct on')) head = { ...head, distinctOn: cursor.group().list(readExpression) };
    else if (cursor.take('distinct') || (cursor.sees('unique <name>|*') && cursor.next()))
      head = { ...head, distinct: true };
    else if (cursor.take('as struct|value')) head = { ...head, as: cursor.key(-1) === 'value' ? 'value' : 'struct' };
    else if (cursor.sees('top <number>|(|<variable> <any>') && cursor.next()) {
      const amount = parseExpression(operandPiece(cursor), cursor);
      const afterAmount = cursor.at;
      while (cursor.takeAny(['percent', 'with ties']));
      const more = cursor.at > afterAmount ? [literal(canonical(cursor.since(afterAmount)))] : [];
      head = { ...head, top: { value: operation('limit', [amount, ...more]), span: cursor.spanSince(from) } };
    } else if (
      !cursor.takeAny([
        'all',
        HINTS,
        'normalize on meets|overlaps or? meets|overlaps?',
        'with differential_privacy|aggregation_threshold|anonymization options? (?',
      ])
    )
      return head;
  }
}

function groupingPiece(cursor: Cursor): Piece {
  const operator = cursor.sees('rollup|cube (') ? cursor.next().key : cursor.take('grouping sets') && 'grouping sets';
  if (operator) return form(cursor.group().list(groupingPiece), (args) => operation(operator, args));
  const key = expressionPiece(cursor);
  cursor.take('asc|desc');
  return key;
}

function groupKeys(body: Cursor): Piece[] {
  if (body.sees('distinct|all <any>')) body.at++;
  const keys = body.until(
    (ahead) =>
      ahead.sees('with rollup|cube|totals') || (ahead.at > 0 && ahead.sees('grouping sets') && ahead.key(-1) !== ','),
  );
  const pieces = keys.list(groupingPiece);
  if (pieces.length === 0) body.fail('an expression');
  // Hive's `GROUP BY a, b GROUPING SETS (…)`.
  if (body.sees('grouping')) return [body.whole(groupingPiece)];
  const operator = body.take('with rollup|cube') ? body.key(-1) : undefined;
  const totals = body.whole((rest) => rest.take('with totals')) ? [constant('totals')] : [];
  return operator === undefined ? [...pieces, ...totals] : [form(pieces, (args) => operation(operator, args))];
}

function readWindows(body: Cursor): NonNullable<Select['windows']> {
  return body.list((cursor) => {
    const name = readName(cursor);
    cursor.expect('as');
    const { pieces, build } = readWindow(cursor);
    return { name, window: build(pieces.map((piece) => parseExpression(piece, cursor))) };
  });
}

/** PL/pgSQL lets `INTO a, b` stand before the items. */
function selectListOf(list: Cursor | undefined, into: Cursor | undefined): Cursor | undefined {
  if (!list?.done || !into) return list;
  into.take('strict? <name>');
  while (into.take(', <name>'));
  return into.rest();
}

export interface SelectPiece {
  readonly piece: Piece;
  readonly top?: Clause;
}

const REPEATABLE: readonly ClauseName[] = ['lateral view', 'array join', 'where', 'idle'];

/** One `SELECT`, with its clauses in the standard order whatever order they had. */
export function selectPiece(clauses: readonly WrittenClause[], cursor: Cursor, bindings?: SelectItem[]): SelectPiece {
  const byName = new Map<ClauseName, WrittenClause[]>();
  for (const clause of clauses) {
    const earlier = byName.get(clause.name);
    const [keyword] = clause.keywords;
    if (
      earlier &&
      (!REPEATABLE.includes(clause.name) ||
        (keyword?.key === 'where' && earlier.some(({ keywords }) => keywords[0]?.key === 'where')))
    )
      throw new Refusal(`did not expect a second ${keyword?.key.toUpperCase()}`, keyword?.start);
    if (earlier) earlier.push(clause);
    else byName.set(clause.name, [clause]);
  }
  const body = (name: ClauseName): Cursor | undefined => byName.get(name)?.[0]?.body;
  const list = selectListOf(body('select'), body('into'));
  const { top, ...head } = list ? readHead(list) : ({} as Head);
  if (list?.done && !cursor.speaks('empty select')) list.fail('an expression');
  const items: PendingItem[] = list
    ? readSelectList(list)
    : [{ piece: known({ kind: 'star', qualifier: [], start: clauses[0]?.keywords[0]?.start }) }];
  if (byName.has('into'))
    cursor.reading.into =
      list && body('select')?.tokens.length === 0
        ? body('into')?.tokens.slice(0, -list.tokens.length)
        : body('into')?.tokens;

  const joins: JoinHead[] = [];
  const from = body('from');
  const sources = from ? fromPieces(from, joins) : [];
  for (const clause of clauses) {
    if (clause.name !== 'lateral view' && clause.name !== 'array join') continue;
    const lateral = clause.name === 'array join' ? readArrayJoin(clause.body) : [readLateralView(clause.body)];
    for (const source of lateral) sources.push({ role: 'source', source });
    // Joins may go on after it.
    if (!clause.body.done) sources.push(...fromPieces(clause.body, joins, sources.pop()));
  }
  const conditions = (name: ClauseName): Piece => {
    const terms = byName.get(name)?.map((clause) => clause.body.whole(expressionPiece));
    return terms
      ? [name, terms.length > 1 ? terms.map((term, index) => [index > 0 ? 'and (' : '(', term, ')']) : terms]
      : [];
  };
  const span = (name: ClauseName): Span | undefined => {
    const found = byName.get(name);
    return found && spanOf(found.flatMap((clause) => clause.body.tokens));
  };
  // Not every grammar has QUALIFY, so it travels as a last item.
  const qualify = body('qualify')?.whole(expressionPiece);
  const group = body('group');
  const groupsAll = group?.sees('all <end>');
  const keys = group && !groupsAll ? groupKeys(group) : [];
  const windows = byName.get('window')?.flatMap((clause) => readWindows(clause.body));

  const build = (parts: SelectParts): Select => {
    let next = 0;
    const clause = (name: ClauseName, value?: Expression): Clause | undefined => value && { value, span: span(name) };
    return {
      kind: 'select',
      items: items.map(({ piece, aliases, span, comments }) => ({
        value: knownValue(piece) ?? parts.values[next++] ?? cursor.fail(),
        aliases,
        span,
        comments,
      })),
      from: parts.from,
      ...head,
      where: clause('where', parts.where),
      groupBy: group && { keys: groupsAll ? 'all' : parts.groupBy, span: span('group') },
      having: clause('having', parts.having),
      qualify: clause('qualify', qualify ? parts.values.at(-1) : undefined),
      windows,
      bindings,
    };
  };
  const piece = [
    'select',
    { role: 'select', joins, build } as const,
    items.flatMap((item) => (knownValue(item.piece) ? [] : [',', item.piece])),
    qualify ? [',', qualify] : [],
    sources.length > 0 ? ['from', commaSeparated(sources)] : [],
    conditions('where'),
    keys.length > 0 ? ['group by', commaSeparated(keys)] : [],
    conditions('having'),
  ];
  return { piece, top };
}
