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

/** What is known of the statement under way. */
interface Open {
  verb: string;
  /** It has yet to meet its rows, or its `SET`. */
  waiting: boolean;
}

function continues(cursor: Cursor, open: Open): boolean {
  const key = cursor.key();
  if (cursor.sees('.|,', -1)) return true;
  if (open.verb === 'grant' || open.verb === 'revoke' || open.verb === 'deny') return open.waiting;
  switch (key) {
    case 'select':
      return cursor.sees('union|all|except|intersect|for|as', -1) || (open.waiting && open.verb !== 'update');
    case 'with':
      return !cursor.sees('with <name> (? as (') || cursor.sees('as|for', -1);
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
    else if (STARTERS.has(key) && (cursor.at === 0 || !continues(cursor, open))) {
      if (cursor.at > from) statements.push(cursor.since(from));
      from = cursor.at;
      open = { verb: key, waiting: ['insert', 'update', 'with', 'grant', 'revoke', 'deny'].includes(key) };
    } else if (open.verb === 'with' && CHANGES.has(key))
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
