import { asQuery, literal, operation, selectFrom } from '../nodes.js';
import { Refusal } from '../refusal.js';
import type { Cursor } from '../tokens/cursor.js';
import { canonical, spanOf } from '../tokens/token.js';
import type { Clause, Expression, Query, QueryBody, SelectItem, Values } from '../tree.js';
import { words } from '../words.js';
import { balanced } from './chains.js';
import { splitClauses, type WrittenClause } from './clauses.js';
import { readWith, rowsOfChange, seesChange } from './ctes.js';
import { readExpression } from './expression.js';
import { withoutPipes } from './pipes.js';
import { commaSeparated, knownQuery, type Piece } from './piece.js';
import { readPivotStatement } from './pivot.js';
import { selectPiece, type SelectPiece } from './select.js';
import { parseQuery } from './skeleton.js';
import { readAlias, readTable } from './table.js';
import { readSortKey } from './window.js';

/** Reads all that is left as a query. */
export function readQuery(cursor: Cursor): Query {
  // Rows of constants, the bulk of any dump, need no parser.
  const plainRows =
    cursor.sees('values|value') && cursor.tokens.slice(cursor.at + 1).every(({ key }) => key === '(' || key === ',');
  return plainRows ? asQuery(readValues(cursor)) : parseQuery(queryPiece(cursor), cursor);
}

export function queryPiece(written: Cursor): Piece {
  const { piece: ctes, bindings } = readWith(written);
  const cursor = withoutPipes(written.rest());
  if (seesChange(cursor)) return [ctes, knownQuery(rowsOfChange(cursor))];
  if (cursor.sees('pivot|unpivot|pivot_wider|pivot_longer')) return [ctes, knownQuery(readPivotStatement(cursor))];
  const arms: WrittenClause[][] = [[]];
  const operators: string[] = [];
  for (const clause of splitClauses(cursor)) {
    if (clause.name !== 'set') arms.at(-1)?.push(clause);
    else {
      operators.push(readSetOperator(clause, arms.at(-1) ?? []));
      arms.push(clause.body.done ? [] : [{ name: 'select', keywords: [], body: clause.body.rest() }]);
    }
  }
  const last = arms.at(-1) ?? [];
  const reshape = last.find(({ name }) => name === 'reshape');
  const pieces: Piece[] = [];
  let top: Clause | undefined;
  for (const [index, clauses] of arms.entries()) {
    const arm = armPiece(
      clauses.filter((clause) => !ENDINGS.has(clause.name)),
      cursor,
      bindings,
    );
    if (arms.length === 1) top = arm.top;
    const own = arms.length === 1 ? [] : endingPiece(clauses === last ? [] : clauses, arm.top);
    if (index > 0) pieces.push(operators[index - 1] ?? '');
    pieces.push(own.length > 0 ? ['(', arm.piece, own, ')'] : arm.piece);
  }
  const piece = [ctes, balanced(pieces), endingPiece(last, top)];
  return reshape ? knownQuery(reshaped(parseQuery(piece, cursor), reshape)) : piece;
}

const ENDINGS = words('order limit idle reshape');

function readSetOperator({ keywords, body }: WrittenClause, before: WrittenClause[]): string {
  const [first, second] = keywords;
  const operator = `${first?.key === 'minus' ? 'except' : first?.key}${second?.key === 'all' ? ' all' : ''}`;
  if (!body.takeAny(['by name', 'strict? corresponding'])) return operator;
  body.take('on|by (');
  // BigQuery's `FULL OUTER UNION ALL BY NAME` leaves its first words in the clause before.
  const previous = before.pop();
  if (previous) {
    const kept = previous.body.until('full|left|inner|outer outer? <end>');
    before.push({ ...previous, body: kept });
  }
  return `${operator} by name`;
}

function armPiece(clauses: readonly WrittenClause[], cursor: Cursor, bindings?: SelectItem[]): SelectPiece {
  const [first, second] = clauses;
  if (!first) return cursor.fail('a query');
  if (first.keywords.length > 0) return selectPiece(clauses, cursor, bindings);
  const { body } = first;
  // A `WITH` that opens a later arm.
  if (body.sees('with'))
    return {
      piece: [
        '(',
        queryPiece(cursor.over(clauses.flatMap(({ keywords, body }) => [...keywords, ...body.tokens]))),
        ')',
      ],
    };
  if (second?.name === 'into') cursor.reading.into = second.body.tokens;
  else if (second) throw new Refusal(`did not expect "${second.keywords[0]?.text}"`, second.keywords[0]?.start);
  if (body.key() === '(') return { piece: ['(', queryPiece(body.whole((whole) => whole.group())), ')'] };
  if (body.take('table')) return { piece: knownQuery(selectFrom(body.whole(readTable))) };
  if (!body.sees('values|value')) body.fail('a query');
  return { piece: knownQuery(body.whole(readAliasedValues)) };
}

export function readValues(cursor: Cursor): Values {
  cursor.at++;
  const rows: Expression[][] = [];
  do {
    const isRow = cursor.sees('row? ( ,|<name>|<end>') && !cursor.sees('<query>');
    if (isRow) cursor.take('row');
    rows.push(isRow ? cursor.group().list(readExpression) : [readExpression(cursor)]);
  } while (cursor.take(',') && !cursor.done);
  return { kind: 'values', rows };
}

/** Spark's `VALUES (1, 2) AS t (a, b)`. */
function readAliasedValues(cursor: Cursor): QueryBody {
  const values = readValues(cursor);
  const alias = readAlias(cursor);
  return alias ? selectFrom({ kind: 'derived', query: asQuery(values), alias }) : values;
}

const LIMIT_WORDS = words(', row rows only with ties percent % by all first next');

/** `LIMIT 5`, `TOP 5` and `FETCH FIRST 5 ROWS ONLY` come out the same. */
function readLimit(clauses: readonly WrittenClause[]): Clause {
  const args: Expression[] = [];
  for (const { keywords, body } of clauses) {
    if (keywords.at(-1)?.key === 'sample') args.push(literal(`sample ${canonical(body.rest().tokens)}`));
    if (keywords[0]?.key === 'offset') args.push(literal('offset'));
    while (!body.done) {
      const isWord = LIMIT_WORDS.has(body.key()) && !(body.key() === '%' && body.touches(1));
      if (!isWord) args.push(readExpression(body.sees('<number> % offset|<end>') ? body.over([body.next()]) : body));
      else if (!body.take('row|rows|only|first|next')) args.push(literal(body.next().key));
    }
  }
  const span = spanOf(clauses.flatMap(({ keywords, body }) => [...keywords, ...body.tokens]));
  return { value: operation('limit', args), span };
}

function endingPiece(clauses: readonly WrittenClause[], top: Clause | undefined): Piece[] {
  const keys = clauses.flatMap(({ name, body }) =>
    name === 'order' ? (body.done ? body.fail('an expression') : body.list(readSortKey)) : [],
  );
  const limits = clauses.filter(({ name }) => name === 'limit');
  const limit = limits.length > 0 ? readLimit(limits) : top;
  if (keys.length === 0 && !limit) return [];
  const order = keys.length > 0 ? ['order by', commaSeparated(keys.map(({ piece }) => piece))] : [];
  return [order, 'limit', { role: 'ending', directions: keys.map(({ direction }) => direction), limit }];
}

/** `FOR XML` and `FOR JSON` pack every column into one. Oracle's `MODEL` is only noted. */
function reshaped(query: Query, { keywords, body }: WrittenClause): Query {
  if (keywords[0]?.key === 'model') {
    body.reading.gaps.add('a MODEL clause');
    return query;
  }
  const name = canonical(keywords);
  const value: Expression = {
    kind: 'call',
    name,
    args: [{ kind: 'star', qualifier: [] }],
    modifiers: [canonical(body.tokens)],
  };
  return selectFrom({ kind: 'derived', query, lateral: true }, undefined, {
    items: [{ value, aliases: [keywords[1]?.key ?? ''] }],
  });
}
