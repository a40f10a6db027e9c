import { operation } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { canonical, isQuery } from '../tokens/token.js';
import type { Clause, Expression } from '../tree.js';
import { words } from '../words.js';
import { balanced } from './chains.js';
import { operandPiece, subqueryPiece } from './operand.js';
import { readBinaryOperator, riding } from './operators.js';
import { commaSeparated, constant, form, known, knownValue, wrap, type Piece } from './piece.js';
import { withPostfixes } from './postfix.js';

import { parseExpression } from './skeleton.js';

export function readExpression(cursor: Cursor): Expression {
  return parseExpression(expressionPiece(cursor), cursor);
}

export function readClause(cursor: Cursor): Clause {
  const from = cursor.at;
  return { value: readExpression(cursor), span: cursor.spanSince(from) };
}

/** Reads as far as operators carry an expression. The parser works out what binds to what. */
export function expressionPiece(cursor: Cursor): Piece {
  const pieces: Piece[] = [];
  let betweens = 0;
  for (;;) {
    while (cursor.key() === 'not' || cursor.key() === '!') {
      cursor.at++;
      pieces.push('not');
    }
    pieces.push(prefixedOperand(cursor));
    while (!cursor.done && readTest(cursor, pieces));
    if (cursor.done || cursor.key() === ',') break;
    if (cursor.key() === '?' && cursor.speaks('ternary')) return ternary(balanced(pieces), cursor);
    const operator = readComparison(cursor) ?? readBinaryOperator(cursor);
    if (!operator) break;
    if (operator[0] === 'between' || operator[0] === 'not between') betweens++;
    // A long chain of `and` must not be cut at the one that belongs to a `between`.
    else if (operator[0] === 'and' && betweens > 0) [operator[0], betweens] = ['AND', betweens - 1];
    pieces.push(...operator);
  }
  if (betweens > 0) cursor.fail('AND');
  return pieces.length === 1 ? (pieces[0] as Piece) : balanced(pieces);
}

/** ClickHouse's `condition ? a : b`. */
function ternary(condition: Piece, cursor: Cursor): Piece {
  cursor.at++;
  const then = expressionPiece(cursor);
  cursor.expect(':');
  return form([condition, then, expressionPiece(cursor)], (args) => ({ kind: 'call', name: 'if', args }));
}

const SIGNS = words('- + ~ @ |/ ||/');
const PREFIX_WORDS = words('prior connect_by_root binary approximate');

function prefixedOperand(cursor: Cursor): Piece {
  const key = cursor.key();
  // Without more to go on, `prior x` is a column and its alias.
  const isAliased = cursor.at === 0 && cursor.sees('<name> <end>', 1) && key !== 'connect_by_root';
  const isWord = PREFIX_WORDS.has(key) && cursor.sees('<name>|<string>|<variable>|(', 1) && !isAliased;
  if (!SIGNS.has(key) && !(isWord && !cursor.sees('as|and|or|is|in|like|then|else|end|when|asc|desc', 1)))
    return withPostfixes(operandPiece(cursor), cursor);
  cursor.at++;
  const operand = prefixedOperand(cursor);
  return key === '+' ? operand : wrap(operand, (value) => operation(key, [value]));
}

/** Operators of several words that take a right operand. */
function readComparison(cursor: Cursor): Piece[] | undefined {
  const key = cursor.key();
  if (key !== 'is' && key !== 'not' && key !== 'between') return undefined;
  if (cursor.take('between symmetric|asymmetric?')) return ['between'];
  if (cursor.take('not between symmetric|asymmetric?')) return ['not between'];
  const from = cursor.at;
  const found = cursor.take('is not? distinct from') || cursor.take('is not?');
  return found ? riding(canonical(cursor.since(from)), '=') : undefined;
}

const TEST_STARTS = words('is isnull notnull not in global at');
const PROPERTIES = [
  'unknown|nan|infinite|empty|document|present',
  'json value|scalar|array|object? with|without? unique? keys?',
  'nfc|nfd|nfkc|nfkd? normalized',
  'of type? (',
  'a set',
];

/** Adds a test that needs no further operand: `IS NULL`, `IN (…)`. */
function readTest(cursor: Cursor, pieces: Piece[]): boolean {
  if (!TEST_STARTS.has(cursor.key())) return false;
  const from = cursor.at;
  if (cursor.takeAny(['is null', 'isnull'])) pieces.push('is null');
  else if (cursor.takeAny(['is not null', 'notnull', 'not null'])) pieces.push('is not null');
  else if (cursor.take('global? not? in')) pieces.push(cursor.key(-2) === 'not' ? 'not in' : 'in', members(cursor));
  else if (cursor.take('at local')) pieces.push(...riding('at time zone', '*'), constant('local'));
  else if (cursor.take('is not?') && cursor.takeAny(PROPERTIES))
    pieces.push(...riding('is', '='), constant(canonical(cursor.since(from + 1))));
  else cursor.at = from;
  return cursor.at > from;
}

/** Marks the operands of `IN` that were gathered in one slot. */
const GATHERED = 'members';

function members(cursor: Cursor): Piece {
  if (cursor.key() !== '(') return ['(', prefixedOperand(cursor), ')'];
  const inner = cursor.group();
  if (isQuery(inner.tokens)) {
    const rows = subqueryPiece(inner);
    return knownValue(rows) ? ['(', rows, ')'] : rows;
  }
  const pieces = inner.list(expressionPiece);
  const values = pieces.flatMap((piece) => knownValue(piece) ?? []);
  return ['(', values.length === pieces.length ? known(operation(GATHERED, values)) : commaSeparated(pieces), ')'];
}

/** The tree for an `IN` that a parser found. */
export function membership(negated: boolean, value: Expression, list: readonly Expression[]): Expression {
  const [first] = list;
  const all = first?.kind === 'operation' && first.operator === GATHERED ? first.args : list;
  return operation(negated ? 'not in' : 'in', [value].concat(all));
}
