/** Statements that move rows between tables and files. */
import { outside, selectFrom } from '../nodes.js';
import { Refusal } from '../refusal.js';
import { readQuery } from '../skeleton/query.js';
import { readPlace, readTable } from '../skeleton/table.js';
import type { Cursor } from '../tokens/cursor.js';
import { readNameList, readTableName } from '../tokens/names.js';
import { scan } from '../tokens/scanner.js';
import { nest } from '../tokens/token.js';
import type { Query, Statement, TableSource } from '../tree.js';
import { optionIn } from './insert.js';

/** A path, URL or stage, or a word such as `STDOUT`. */
function readLocation(cursor: Cursor): string {
  cursor.take('program');
  const place = cursor.sees('<string>|<variable>') ? (readPlace(cursor) ?? cursor.next().text) : undefined;
  if (place !== undefined) return place;
  const first = cursor.next();
  while (cursor.touches()) cursor.at++;
  const written = cursor.reading.text.slice(first.start, cursor.peek(-1)?.end);
  return /^p?std(?:in|out)$/i.test(written) ? written.toLowerCase() : written;
}

function load(target: TableSource, place: string, columns?: readonly string[]): Statement {
  return { kind: 'insert', target, columns, query: selectFrom(outside(place), columns) };
}

/** Reads from after `COPY`. */
export function readCopy(cursor: Cursor): Statement {
  if (cursor.take('into')) return readCopyInto(cursor);
  if (cursor.sees('files into')) return { kind: 'skipped' };
  if (cursor.sees('from database')) throw new Refusal('it copies a whole database', cursor.start);
  cursor.take('binary');
  const query = cursor.key() === '(' ? readQuery(cursor.group()) : undefined;
  const table = query ? undefined : readTable(cursor);
  const columns = table && cursor.key() === '(' ? readNameList(cursor) : undefined;
  if (table && cursor.take('from')) return load(table, readLocation(cursor), columns);
  cursor.expect('to');
  return {
    kind: 'export',
    destination: readLocation(cursor),
    query: query ?? selectFrom(table as TableSource, columns),
  };
}

function readCopyInto(cursor: Cursor): Statement {
  const target = readTable(cursor);
  const columns = cursor.key() === '(' ? readNameList(cursor) : undefined;
  cursor.take('by position|name');
  // With no FROM, Snowflake loads the table's own stage.
  if (!cursor.take('from')) return load(target, `@%${target.name.join('.')}`, columns);
  const query = cursor.sees('<query>') ? readQuery(cursor.group()) : undefined;
  if (target.outside)
    return { kind: 'export', destination: target.name.join(), query: query ?? selectFrom(readTable(cursor)) };
  return query ? { kind: 'insert', target, columns, query } : load(target, readLocation(cursor), columns);
}

/** Redshift's query stands in a string, and Athena's in plain parentheses. */
export function readUnload(cursor: Cursor): Statement {
  const inner = cursor.group();
  const query = inner.sees('<string> <end>') ? readQueryInString(inner) : readQuery(inner);
  cursor.expect('to');
  return { kind: 'export', destination: readLocation(cursor), query };
}

function readQueryInString(cursor: Cursor): Query {
  const { text, start } = cursor.next();
  const quote = /^\$\w*\$/.exec(cursor.reading.text.slice(start, start + 70))?.[0] ?? "'";
  const scanned = scan(text, cursor.syntax, start + quote.length);
  const nested = nest(scanned.tokens.filter(({ kind }) => kind !== 'terminator'));
  if (nested.fault) throw nested.fault;
  return readQuery(cursor.over(nested.tokens));
}

/** Reads from after `EXPORT`. */
export function readExport(cursor: Cursor): Statement {
  if (cursor.take('data')) {
    const head = cursor.until('as|select|<query>');
    cursor.take('as');
    return { kind: 'export', destination: optionIn(head, 'uri') ?? 'export', query: readQuery(cursor) };
  }
  if (cursor.take('to')) {
    const destination = readLocation(cursor);
    cursor.until('select|with');
    return { kind: 'export', destination, query: readQuery(cursor) };
  }
  if (cursor.sees('model') || cursor.sees('table metadata')) return { kind: 'skipped' };
  if (!cursor.take('table')) throw new Refusal('it exports a whole database', cursor.start);
  const table = readTable(cursor);
  cursor.until('to');
  cursor.expect('to');
  return { kind: 'export', destination: readLocation(cursor), query: selectFrom(table) };
}

/** `LOAD DATA` of Hive, MySQL and BigQuery, from after `DATA`. */
export function readLoad(cursor: Cursor): Statement {
  const head = cursor.until('into|overwrite');
  cursor.take('overwrite? into? temp|temporary? table?');
  const target = readTable(cursor);
  const files = cursor
    .rest()
    .tokens.flatMap((each) => each.items.flatMap((inner) => (inner.key === '[' ? inner.items : [])));
  const place = [...head.tokens, ...files].find(({ kind }) => kind === 'string');
  return load(target, place?.text ?? cursor.fail('a file'));
}

/** T-SQL's `BULK INSERT t FROM '…'` and Hive's `IMPORT TABLE t FROM '…'`, from the table on. */
export function readImport(cursor: Cursor): Statement {
  const { start } = cursor;
  const name = readTableName(cursor);
  cursor.until('from');
  cursor.expect('from');
  return load({ kind: 'table', name, start }, readLocation(cursor));
}
