import type { Cursor } from '../tokens/cursor.js';
import type { Token } from '../tokens/token.js';
import { words } from '../words.js';

const STARTERS =
  words(`select insert update delete merge create alter drop truncate declare set exec execute if while begin
  end else print return use with commit rollback raiserror throw open close fetch deallocate grant revoke deny goto break
  continue waitfor dbcc bulk`);

const OBJECTS =
  'table|view|proc|procedure|function|trigger|index|schema|database|sequence|type|synonym|statistics|user|role';
const CHANGES = words('insert update delete merge');
const PERMISSIONS = words('grant revoke deny');

/** What is known of the statement under way. */
interface Open {
  verb: string;
  /** It has yet to meet its rows, or its `SET`. */
  waiting: boolean;
}

function continues(cursor: Cursor, open: Open): boolean {
  const key = cursor.key();
  if (cursor.sees('.|,', -1) || cursor.sees('with grant', -1)) return true;
  if (open.verb === 'alter' && (cursor.sees('update population') || cursor.sees('merge range'))) return true;
  if (open.waiting && PERMISSIONS.has(open.verb)) return true;
  switch (key) {
    case 'select':
      return cursor.sees('union|all|except|intersect|for|as', -1) || (open.waiting && open.verb !== 'update');
    case 'with':
      return !(cursor.sees('with <name> (? as (') || cursor.sees('with xmlnamespaces (')) || cursor.sees('as|for', -1);
    case 'set':
      return (
        (open.verb === 'update' && open.waiting) ||
        cursor.sees('update|delete', -1) ||
        (open.verb === 'alter' && !cursor.sees('<variable>|nocount|identity_insert', 1))
      );
    case 'exec':
    case 'execute':
      return (open.verb === 'insert' && open.waiting) || cursor.key(-1) === 'with';
    case 'if':
      return cursor.sees('if exists <name>');
    case 'drop':
    case 'alter':
      return cursor.key(-1) === 'or' || (open.verb === 'alter' && !cursor.sees(OBJECTS, 1));
    case 'fetch':
      return cursor.sees('row|rows', -1);
    default:
      if (!CHANGES.has(key)) return false;
      return (
        (open.verb === 'with' && open.waiting) ||
        cursor.sees('then|for|after|of|on|bulk', -1) ||
        cursor.sees('(|join', 1)
      );
  }
}

/** Splits T-SQL, whose statements need no semicolons, where a keyword can only start the next one. */
export function splitUnterminated(cursor: Cursor): (readonly Token[])[] {
  const statements: (readonly Token[])[] = [];
  let open: Open = { verb: '', waiting: false };
  let from = 0;
  for (let cases = 0; !cursor.done; cursor.at++) {
    const key = cursor.key();
    if (key === 'case') cases++;
    else if (cases > 0) cases -= Number(key === 'end');
    else if (cursor.at > 0 && cursor.sees('<name> :') && cursor.touches(1) && !cursor.touches(2)) {
      // A label.
      statements.push(cursor.since(from));
      [from, open] = [cursor.at, { verb: '', waiting: false }];
    } else if (STARTERS.has(key) && (cursor.at === 0 || !continues(cursor, open))) {
      if (cursor.at > from) statements.push(cursor.since(from));
      from = cursor.at;
      open = { verb: key, waiting: ['insert', 'update', 'with'].includes(key) || PERMISSIONS.has(key) };
    } else if (cursor.sees('as|for with <name>', -1)) open = { verb: 'with', waiting: true };
    else if (open.verb === 'with' && CHANGES.has(key))
      open = { verb: key, waiting: key === 'insert' || key === 'update' };
    else if (
      ['select', 'values', 'set', 'exec', 'execute', 'to'].includes(key) ||
      (key === 'from' && open.verb === 'revoke')
    )
      open.waiting = false;
    else if (open.verb === 'insert' && cursor.sees('<query>')) open.waiting = false;
  }
  return [...statements, cursor.since(from)];
}

const DATA_STATEMENTS = [
  'insert into|overwrite',
  'create or? replace? temp|temporary? materialized? table|view',
  'merge into',
  'update <name> .? <name>? set',
  'delete from',
  'drop|alter|truncate table|view',
];

/** Statements that hold others, or name them. */
const ENCLOSING = 'with|from|explain|grant|revoke|deny|audit|noaudit|show|prepare|locking|lock|describe|desc';

/**
 * Where a statement that moves data opens a line with no semicolon before it, or the number of tokens.
 * Many statements are read only as far as they matter, and would hide the one that follows.
 */
export function missingTerminator(cursor: Cursor): number {
  const { tokens, reading } = cursor;
  for (let at = 1; at < tokens.length && !(at === 1 && cursor.sees(ENCLOSING)); at++) {
    const { key, start } = tokens[at] as Token;
    if (!STARTERS.has(key) || !DATA_STATEMENTS.some((pattern) => cursor.sees(pattern, at))) continue;
    const opensLine = /[\r\n]/.test(reading.text.slice(tokens[at - 1]?.end, start));
    if (opensLine && !cursor.sees('as|then|do|key|for|on|,', at - 1)) return at;
  }
  return tokens.length;
}
