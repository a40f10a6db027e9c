import { selectFrom, STAR } from '../nodes.js';
import { readModification } from '../statements/modification.js';
import type { Cursor } from '../tokens/cursor.js';
import { readName, readNameList } from '../tokens/names.js';
import type { Cte, Query, SelectItem } from '../tree.js';
import { expressionPiece } from './expression.js';
import { commaSeparated, knownQuery, type Piece } from './piece.js';
import { queryPiece } from './query.js';
import { parseExpression, parseQuery } from './skeleton.js';

/** Stands where the skeleton needs a query and the statement has none. */
function noRows(): Piece {
  return knownQuery({ kind: 'values', rows: [] });
}

export function seesChange(cursor: Cursor): boolean {
  return cursor.sees('insert|update|delete|merge <name>|<variable>') && !cursor.sees('as|join|on', 1);
}

/** The rows that a change returns, where a query may stand. Db2's have no list, and are the target's whole rows. */
export function rowsOfChange(cursor: Cursor): Query {
  const change = readModification(cursor);
  const query = { ...change, returning: change.returning ?? { items: [{ value: STAR }] } };
  return { ...selectFrom({ kind: 'table', name: ['changed rows'] }), ctes: [{ name: 'changed rows', query }] };
}

interface With {
  readonly piece: Piece;
  /** ClickHouse's `WITH expression AS name`. */
  readonly bindings?: SelectItem[];
}

/** Reads a `WITH` list, if one stands here. */
export function readWith(cursor: Cursor): With {
  if (!cursor.take('with')) return { piece: [] };
  const ctes: Piece[] = [];
  const bindings: SelectItem[] = [];
  let recursive = false;
  do {
    if (cursor.sees('recursive <name>') && !cursor.sees('recursive as') && cursor.next()) recursive = true;
    if (cursor.take('xmlnamespaces (')) continue;
    if (startsCte(cursor)) ctes.push(ctePiece(cursor));
    else bindings.push(readBinding(cursor));
  } while (cursor.take(',') && !cursor.sees('select'));
  const piece = ctes.length > 0 ? [recursive ? 'with recursive' : 'with', commaSeparated(ctes)] : [];
  return { piece, bindings: bindings.length > 0 ? bindings : undefined };
}

/** The CTEs before an `INSERT`, `UPDATE`, `DELETE` or `MERGE`. */
export function readCtes(cursor: Cursor): Pick<Query, 'ctes' | 'recursive'> {
  const { ctes, recursive } = parseQuery([readWith(cursor).piece, noRows()], cursor);
  return { ctes, recursive };
}

function startsCte(cursor: Cursor): boolean {
  const hasBindings = cursor.speaks('bindings');
  return (
    !hasBindings ||
    cursor.sees('<name> (? as not? materialized? (') ||
    cursor.sees('<name> <query> ,|select|insert|<end>')
  );
}

function readBinding(cursor: Cursor): SelectItem {
  const from = cursor.at;
  const value = parseExpression(expressionPiece(cursor), cursor);
  const span = cursor.spanSince(from);
  cursor.expect('as');
  return { value, span, aliases: [readName(cursor)] };
}

function ctePiece(cursor: Cursor): Piece {
  const name = readName(cursor);
  const columns = cursor.key() === '(' && !cursor.sees('<query>') ? readNameList(cursor) : undefined;
  cursor.takeAny(['using key (', 'max recursion level <number>']);
  cursor.take('as not? materialized?');
  const body = cursor.group();
  const added = readSearchAndCycle(cursor);
  const modifies = seesChange(body) ? readModification(body) : undefined;
  if (added) cursor.reading.gaps.add('the columns that SEARCH and CYCLE add');
  const build = (query: Query): Cte => ({ name, columns, query: modifies ?? query });
  return [{ role: 'cte', build }, 'as (', modifies ? noRows() : queryPiece(body), ')'];
}

function readSearchAndCycle(cursor: Cursor): boolean {
  const from = cursor.at;
  while (cursor.takeAny(['search depth|breadth first by', 'cycle'])) {
    cursor.until('set|restrict');
    cursor.takeAny(['restrict', 'set <name>']);
    cursor.take('to <any> default <any>');
    cursor.take('using <name>');
  }
  return cursor.at > from;
}
