import { selectFrom } from '../nodes.js';
import { Refusal } from '../refusal.js';
import { readCtes } from '../skeleton/ctes.js';
import { readQuery } from '../skeleton/query.js';
import type { Cursor } from '../tokens/cursor.js';
import { fold, readParts, readTableName } from '../tokens/names.js';
import { isQuery, split, type Token } from '../tokens/token.js';
import type { Statement } from '../tree.js';
import { words } from '../words.js';
import { readAlter, readRenameTables, readSpRename } from './alter.js';
import { commentOf } from './columns.js';
import { readCreateTable } from './create.js';
import { readCreateHead, skipLocks } from './heads.js';
import { readInsert, readInsertsFrom, readMultiInsert } from './insert.js';
import { readApplyChanges } from './merge.js';
import { readModification } from './modification.js';
import { readSelect } from './select.js';
import { readCopy, readExport, readImport, readLoad, readUnload } from './transfer.js';
import { isAssignment, readDeclaration, readSet, readSetVariable, readUse } from './variables.js';

const SKIPPED: Statement[] = [{ kind: 'skipped' }];

/** Verbs that move no data. A procedure's own statements are read where it is defined. */
const IDLE =
  words(`abort add analyse analyze assert attach audit backup begin break bt call cancel check checkpoint checksum
  clear close cluster collect commit compute connect continue dbcc deallocate deny desc describe detach disable discard
  disconnect enable end et exit explain fetch flush force fsck get go goto grant handler help install invalidate iterate kill
  leave list listen load lock ls move msck noaudit notify null open optimize pragma print purge put raise raiserror reassign
  reconfigure refresh reindex release remove reorg repair reset resignal restore return revert revoke rm rollback runstats save
  savepoint security setuser show shutdown signal start stop summarize system throw uncache undrop unlisten unlock unset vacuum
  waitfor xa exists perform convert generate ss sync restart rewrite`);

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

function readCommand(verb: Token, cursor: Cursor): Statement[] {
  switch (verb.key) {
    case 'create':
    case 'define':
      return readCreate(cursor);
    case 'apply':
    case 'auto':
      return [readApplyChanges(cursor)];
    case 'alter':
      return cursor.take('session set') && cursor.sees('current_schema')
        ? readSet(cursor)
        : cursor.key(-1) === 'set'
          ? SKIPPED
          : readAlter(cursor);
    case 'drop':
      return readDrop(cursor);
    case 'truncate':
      cursor.take('materialized? table|view? if? exists?');
      return [{ kind: 'truncate', names: readNames(cursor) }];
    case 'rename':
      return readRenameTables(cursor);
    case 'exchange': {
      if (!cursor.take('tables')) return SKIPPED;
      const name = readTableName(cursor);
      cursor.expect('and');
      return [{ kind: 'alter', name, actions: [{ kind: 'take-rows', from: readTableName(cursor), swap: true }] }];
    }
    case 'comment':
      return readComment(cursor);
    case 'use':
    case 'database':
      return [readUse(cursor)];
    case 'set':
      return readSet(cursor);
    case 'declare':
    case 'let':
      return readDeclaration(cursor);
    case 'copy':
      return [readCopy(cursor)];
    case 'unload':
      return cursor.sees('module') ? SKIPPED : [readUnload(cursor)];
    case 'export':
      return [readExport(cursor)];
    case 'cache':
      return readCache(cursor);
    case 'exec':
    case 'execute':
    case 'sp_rename':
      cursor.until((ahead) => ahead.key(-1) === 'sp_rename');
      return cursor.done ? SKIPPED : [readSpRename(cursor)];
    default:
      if (verb.key === 'load' && cursor.take('data|xml')) return [readLoad(cursor)];
      if (
        cursor.take(verb.key === 'bulk' ? 'insert' : 'external? table') &&
        (verb.key === 'bulk' || verb.key === 'import')
      )
        return [readImport(cursor)];
      if (IDLE.has(verb.key) || verb.key === 'import' || isProcedureCall(cursor)) return SKIPPED;
      throw new Refusal(
        `no statement starts with "${verb.kind === 'string' ? '…' : verb.text.slice(0, 40)}"`,
        verb.start,
      );
  }
}

/** PL/SQL, and T-SQL at the start of a batch, call a procedure by its bare name. */
function isProcedureCall(cursor: Cursor): boolean {
  const call = cursor.over(cursor.tokens);
  if (!call.take('<name>')) return false;
  while (call.take('. <name>'));
  return cursor.syntax.optionalSemicolons ? call.sees('<variable>') : cursor.reading.inRoutine && call.sees('(? <end>');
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
    return { ...change, ctes };
  });
}

function readCreate(cursor: Cursor): Statement[] {
  const head = readCreateHead(cursor);
  if (head.object === 'table' || head.object === 'view') return readCreateTable(head, cursor);
  const passesOn = (pattern: string): Statement[] => {
    cursor.take('if not exists');
    const name = readTableName(cursor);
    cursor.until(pattern);
    if (!cursor.take(pattern)) return SKIPPED;
    const { start } = cursor;
    const query = selectFrom({ kind: 'table', name: readTableName(cursor), start });
    return [
      {
        kind: 'create',
        name,
        object: 'view',
        orReplace: head.modifiers.has('replace') || undefined,
        columns: [],
        query,
      },
    ];
  };
  if (head.object === 'stream') return passesOn('on dynamic|external|event? table|view');
  if (head.object === 'synonym' || head.object === 'alias') return passesOn('for');
  if (
    head.object === 'model' &&
    cursor.tokens.some((_, index) => cursor.sees('as select|with|<query>', index - cursor.at))
  )
    return readCreateTable(head, cursor);
  if (head.object === '') cursor.fail('what to create');
  // A misspelt TABLE or VIEW must not pass for something that holds no data.
  cursor.until('as select|with|<query>');
  if (
    !cursor.done &&
    !['policy', 'index', 'statistics', 'semantic', 'row', 'masking', 'alert', 'schema'].includes(head.object)
  )
    throw new Refusal(
      `cannot tell what CREATE ${head.object.toUpperCase()} makes of its query`,
      cursor.tokens[0]?.start,
    );
  return SKIPPED;
}

function readNames(cursor: Cursor): ReturnType<typeof readTableName>[] {
  return split(cursor.rest().tokens).map((tokens) => {
    const entry = cursor.over(tokens);
    if (entry.sees('only <name>')) entry.at++;
    return readTableName(entry);
  });
}

function readDrop(cursor: Cursor): Statement[] {
  const { object } = readCreateHead(cursor);
  if ((object !== 'table' && object !== 'view') || cursor.sees('log on')) return SKIPPED;
  const ifExists = cursor.take('if exists') || undefined;
  return [{ kind: 'drop', names: readNames(cursor), ifExists }];
}

function readComment(cursor: Cursor): Statement[] {
  cursor.take('if exists');
  cursor.take('on');
  const ofColumn = cursor.take('column');
  if (!ofColumn && !cursor.take('materialized|foreign? table|view')) return SKIPPED;
  const parts = ofColumn ? readParts(cursor) : [];
  const column = parts.pop();
  const table = ofColumn ? parts.map((part) => fold(part, cursor, true)) : readTableName(cursor);
  cursor.take('is|as');
  const comment = commentOf(cursor, 0);
  // Adjacent strings are one.
  const text = cursor
    .rest()
    .tokens.map((each) => (each.kind === 'string' ? each.text : ''))
    .join('');
  return [{ kind: 'comment', table, column: column && fold(column, cursor), comment: { ...comment, text } }];
}

/** Spark's `CACHE TABLE name AS query` makes a temporary view. */
function readCache(cursor: Cursor): Statement[] {
  if (!cursor.take('lazy? table')) return SKIPPED;
  const name = readTableName(cursor);
  cursor.take('options (');
  cursor.take('as');
  return cursor.done
    ? SKIPPED
    : [{ kind: 'create', name, object: 'view', temporary: true, columns: [], query: readQuery(cursor) }];
}
