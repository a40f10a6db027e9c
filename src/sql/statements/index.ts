import { readCtes } from '../skeleton/ctes.js';
import type { Cursor } from '../tokens/cursor.js';
import { isQuery } from '../tokens/token.js';
import type { Statement } from '../tree.js';
import { SKIPPED, readCommand, readCreate } from './commands.js';
import { skipLocks } from './heads.js';
import { readInsert } from './insert.js';
import { readModification } from './modification.js';
import { readInsertsFrom, readMultiInsert } from './multi-insert.js';
import { readSelect } from './select.js';
import { isAssignment, readSetVariable } from './variables.js';

/** Reads one statement of a script. Some, such as Hive's multi-insert, give several. */
export function readStatement(cursor: Cursor): Statement[] {
  skipLocks(cursor);
  if (cursor.done) return SKIPPED;
  // Athena declares the functions that a query calls.
  if (cursor.sees('using external? function')) cursor.until('select|with|insert');
  if (cursor.sees('explain analyze insert|update|delete|merge|create')) cursor.at += 2;
  return cursor.at > 0 ? readStatement(cursor.rest()) : readByVerb(cursor);
}

function readByVerb(cursor: Cursor): Statement[] {
  const verb = cursor.key();
  if (isAssignment(cursor)) return [readSetVariable(cursor)];
  switch (verb) {
    case 'with':
    case 'from':
      return readAfterPrefix(cursor);
    case 'insert':
    case 'ins':
    case 'upsert':
      return [isMultiInsert(cursor) ? readMultiInsert(cursor) : readInsert(cursor)];
    case 'replace':
      return cursor.sees('replace recursive? view|table') ? readCreate(cursor) : [readInsert(cursor)];
    case 'update':
    case 'upd':
      return cursor.sees('update statistics <name>') && !cursor.sees('set', 2) ? SKIPPED : readUpdateElseInsert(cursor);
    case 'delete':
    case 'del':
    case 'merge':
      return cursor.sees('delete jar|file|archive <string>') ? SKIPPED : [readModification(cursor)];
    default:
      return isQuery(cursor.tokens) || verb === 'select' || ['(', 'values', 'pivot', 'unpivot'].includes(verb)
        ? [readSelect(cursor)]
        : readCommand(cursor.next(), cursor);
  }
}

/** Teradata's `UPDATE … ELSE INSERT …` is two statements. */
function readUpdateElseInsert(cursor: Cursor): Statement[] {
  const update = readModification(cursor.until('else insert|ins'));
  return cursor.take('else') ? [update, readInsert(cursor.rest())] : [update];
}

function isMultiInsert(cursor: Cursor): boolean {
  return cursor.sees('insert overwrite? all|first into|when') || cursor.sees('insert overwrite? when');
}

/** After a `WITH` or Hive's leading `FROM` may come a query or a change. */
function readAfterPrefix(cursor: Cursor): Statement[] {
  const isChange = (ahead: Cursor): boolean =>
    ahead.sees('insert|update|delete|merge|replace|create <any>') &&
    !ahead.sees('as|(|,', 1) &&
    !ahead.sees('for|key|with|,|as', -1);
  const ahead = cursor.over(cursor.tokens);
  const prefix = ahead.until((next) => isChange(next) || next.sees('select'));
  if (!isChange(ahead)) return [readSelect(cursor)];
  const list = prefix.until('from');
  const { ctes } = list.done ? {} : list.whole(readCtes);
  const rest = cursor.over(cursor.tokens.slice(list.tokens.length));
  const changes = rest.sees('from') ? readInsertsFrom(rest) : readByVerb(rest);
  return changes.map((change) => {
    if (change.kind === 'export' || change.kind === 'multi-insert' || change.kind === 'create')
      return ctes && change.query ? { ...change, query: { kind: 'query', ctes, body: change.query } } : change;
    return { ...change, ctes: 'ctes' in change && change.ctes ? [...(ctes ?? []), ...change.ctes] : ctes };
  });
}
