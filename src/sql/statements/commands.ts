import { selectFrom } from '../nodes.js';
import { Refusal } from '../refusal.js';
import { readQuery } from '../skeleton/query.js';
import type { Cursor } from '../tokens/cursor.js';
import { fold, readParts, readTableName } from '../tokens/names.js';
import { split, type Token } from '../tokens/token.js';
import type { Statement } from '../tree.js';
import { words } from '../words.js';
import { readAlter, readRenameTables, readSpRename } from './alter.js';
import { commentOf } from './columns.js';
import { readCreateTable } from './create.js';
import { readCreateHead } from './heads.js';
import { readApplyChanges } from './merge.js';
import { readCopy, readExport, readImport, readLoad, readUnload } from './transfer.js';
import { readDeclaration, readSet, readUse } from './variables.js';

export const SKIPPED: Statement[] = [{ kind: 'skipped' }];

/** Verbs that move no data. A procedure's own statements are read where it is defined. */
const IDLE =
  words(`abort add analyse analyze assert attach audit backup begin break bt call cancel check checkpoint checksum
  clear close cluster collect commit compute connect continue dbcc deallocate deny desc describe detach disable discard
  disconnect enable end et exit explain fetch flush force fsck get go goto grant handler help install invalidate iterate kill
  leave list listen load lock ls move msck noaudit notify null open optimize pragma print purge put raise raiserror reassign
  reconfigure refresh reindex release remove reorg repair reset resignal restore return revert revoke rm rollback runstats save
  savepoint security setuser show shutdown signal start stop summarize system throw uncache undrop unlisten unlock unset vacuum
  waitfor xa exists perform convert generate ss sync restart rewrite`);

export function readCommand(verb: Token, cursor: Cursor): Statement[] {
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

export function readCreate(cursor: Cursor): Statement[] {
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
  if (cursor.tokens.some(({ key }) => key === 'clone') && (head.object === 'schema' || head.object === 'database'))
    throw new Refusal(`it copies a whole ${head.object}`, cursor.tokens[0]?.start);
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
