import type { Cursor } from '../tokens/cursor.js';
import { isQuery, type Token } from '../tokens/token.js';

/** A word or phrase of a block's own, which stands before a statement or alone. */
export type Control =
  | { readonly kind: 'begin' | 'end' | 'declare' | 'flow' }
  /** A loop or cursor that holds the rows of a query. */
  | { readonly kind: 'rows'; readonly name: readonly Token[]; readonly query: readonly Token[] };

const FLOW: Control = { kind: 'flow' };
const TRANSACTION = 'transaction|tran|work|isolation|deferred|immediate|exclusive|read|distributed|name';

/** Reads the control phrase that stands here, if any. */
export function readControl(cursor: Cursor, inBlock: boolean): Control | undefined {
  const { optionalSemicolons, declareSections } = cursor.syntax;
  if (cursor.takeAny(['<< <name> >>', '<name> : <end>'])) return FLOW;
  if (cursor.sees('<name> : begin|loop|while|for|repeat') && cursor.take('<name> :')) return FLOW;
  switch (cursor.key()) {
    case 'begin':
      if (
        (cursor.sees(TRANSACTION, 1) && !cursor.sees(':=', 2)) ||
        (cursor.sees('<end>', 1) && !optionalSemicolons && !inBlock)
      )
        return undefined;
      cursor.take('begin not? atomic|try|catch?');
      cursor.takeAny(['statement set', 'with (']);
      return { kind: 'begin' };
    case 'end': {
      if (!inBlock && !cursor.sees('if|loop|while|for|case|repeat', 1)) return undefined;
      const closesFlow = cursor.sees('if|loop|while|for|case|repeat', 1);
      cursor.take('end if|loop|while|for|case|repeat|try|catch?');
      cursor.takeAny(['<name> <end>', 'before|after each? row|statement']);
      return closesFlow ? FLOW : { kind: 'end' };
    }
    case 'declare':
      if (cursor.take('declare continue|exit|undo handler for'))
        return skipTo(cursor, 'begin|set|insert|update|select|call|rollback|resignal|delete', false);
      if (declareSections === 'never' || (declareSections === 'in-bodies' && !inBlock) || cursor.sees('<variable>', 1))
        return undefined;
      cursor.at++;
      return { kind: 'declare' };
    case 'if':
    case 'elsif':
    case 'elseif':
    case 'when':
      cursor.at++;
      return skipTo(cursor, 'then', true);
    case 'case':
      cursor.at++;
      return skipTo(cursor, 'when', false);
    case 'while':
    case 'foreach':
      return skipTo(cursor, 'do|loop', true);
    case 'until':
      return skipTo(cursor, 'end', false);
    case 'forall':
      return skipTo(cursor, 'insert|update|delete|merge|execute', false);
    case 'else':
    case 'exception':
    case 'loop':
    case 'repeat':
      cursor.at++;
      return FLOW;
    case 'before':
    case 'after':
      return cursor.take('<any> each? row|statement is') ? FLOW : undefined;
    case 'for':
      return readLoop(cursor);
    case 'open':
      return cursor.sees('open <any> no? scroll? for') ? readOpen(cursor) : undefined;
    case 'execute':
      return cursor.take('execute statement set') ? FLOW : undefined;
    default:
      return undefined;
  }
}

function skipTo(cursor: Cursor, pattern: string, past: boolean): Control {
  const from = cursor.at;
  cursor.until(pattern);
  if (cursor.done) {
    // In T-SQL's manner, the statement follows its condition directly.
    cursor.at = from;
    cursor.until(
      (ahead) =>
        ahead.sees('begin|select|insert|update|delete|merge|create|drop|alter|truncate|exec|execute|set|with') &&
        ahead.key(1) !== '(',
    );
  } else if (past) cursor.take(pattern);
  return FLOW;
}

/** `FOR r IN query LOOP`, `FOR r IN cursor DO`, and Db2's `FOR r AS c CURSOR FOR query DO`. */
function readLoop(cursor: Cursor): Control {
  cursor.at++;
  const name = cursor.until('in|as').tokens;
  cursor.take('in|as');
  cursor.take('<name> cursor with? hold? for');
  const query = cursor.until('loop|do').tokens;
  cursor.take('loop|do');
  const isCursor = cursor.over(query).sees('<name> (? <end>');
  return isQuery(query) || isCursor || query[0]?.key === 'execute'
    ? { kind: 'rows', name, query: isCursor ? query.slice(0, 1) : query }
    : FLOW;
}

function readOpen(cursor: Cursor): Control {
  cursor.at++;
  const name = [cursor.next()];
  cursor.take('no? scroll? for');
  return { kind: 'rows', name, query: cursor.rest().tokens };
}
