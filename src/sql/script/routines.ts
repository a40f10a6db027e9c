import { readCreateHead, type CreateHead } from '../statements/heads.js';
import type { Cursor } from '../tokens/cursor.js';
import type { Token } from '../tokens/token.js';
import { words } from '../words.js';

/** The header of a procedure, function, trigger or the like, and where its body is. */
export type Routine =
  /** It has no body that SQL's rules apply to. */
  | { readonly body: 'foreign'; readonly language?: string; readonly code?: Token }
  | { readonly body: 'string'; readonly head: CreateHead; readonly name: number; readonly code: Token }
  /** One expression or query, from the cursor on. */
  | { readonly body: 'value'; readonly head: CreateHead; readonly name: number }
  /** Statements, from the cursor on. With `declares`, declarations come first. */
  | { readonly body: 'statements'; readonly head: CreateHead; readonly name: number; readonly declares: boolean };

const ROUTINES = words('procedure proc function macro trigger task pipe package event rule flow');
const FUNCTIONS = words('function macro');
const SQL_LANGUAGES = words('sql plpgsql');
const STATEMENTS =
  'begin|declare|select|insert|update|delete|merge|replace|call|set|if|with|create|truncate|drop|execute|copy';

function readHead(cursor: Cursor): CreateHead | undefined {
  // A package's members have no CREATE.
  if (cursor.sees('procedure|function <name>')) return { object: cursor.next().key, modifiers: new Set() };
  const alters = cursor.sees('alter') && cursor.syntax.optionalSemicolons;
  if (!alters && !cursor.sees('create|replace|define')) return undefined;
  cursor.at++;
  const head = readCreateHead(cursor);
  return ROUTINES.has(head.object) ? head : undefined;
}

/** Reads a routine's header, and leaves the cursor at its body. Nothing, and no move, if none starts here. */
export function readRoutine(cursor: Cursor): Routine | undefined {
  const from = cursor.at;
  const head = readHead(cursor);
  if (!head) {
    cursor.at = from;
    return undefined;
  }
  const name = cursor.at;
  const language = languageOf(cursor);
  const isFunction = FUNCTIONS.has(head.object) && !cursor.speaks('procedural macros');
  cursor.until((ahead) => startsBody(ahead, head.object, name));
  const opener = cursor.take('as|is|do') ? cursor.key(-1) : undefined;
  const code = cursor.sees('<string>') ? cursor.peek() : undefined;
  const isClass =
    (code !== undefined && !cursor.syntax.dollarQuotes) ||
    cursor.sees('external|language') ||
    cursor.sees('<string> , <string>');
  const isJava = code !== undefined && /^\w+(?:\.\w+){2,}$/.test(code.text);
  if (
    cursor.done ||
    head.modifiers.has('external') ||
    isClass ||
    isJava ||
    (language !== undefined && !SQL_LANGUAGES.has(language))
  ) {
    cursor.rest();
    return { body: 'foreign', language, code: isFunction ? undefined : code };
  }
  if (code) return { body: 'string', head, name, code };
  if (head.object === 'rule') cursor.take('also|instead');
  const { declareSections, optionalSemicolons } = cursor.syntax;
  const declares =
    opener !== undefined &&
    !optionalSemicolons &&
    !cursor.sees(STATEMENTS) &&
    (declareSections === 'always' || opener === 'is' || head.object === 'package');
  const isPlSql = declares && cursor.syntax.client !== undefined;
  if (isFunction && !isPlSql && !cursor.sees('begin') && !cursor.sees('<name> : begin')) {
    cursor.take('return');
    return { body: 'value', head, name };
  }
  return {
    body: 'statements',
    head,
    name,
    declares: (declares && head.object !== 'task') || cursor.sees('compound trigger', -2),
  };
}

function languageOf(cursor: Cursor): string | undefined {
  const header = cursor.over(cursor.tokens.slice(cursor.at));
  header.until('begin|select|language');
  return header.take('language <name>|<string>') ? header.peek(-1)?.text.toLowerCase() : undefined;
}

function startsBody(cursor: Cursor, object: string, name: number): boolean {
  if (cursor.at === name) return false;
  const { optionalSemicolons, client } = cursor.syntax;
  if (object === 'rule' || object === 'event') return cursor.sees('do');
  if (object === 'trigger' && cursor.sees('compound trigger', -2)) return true;
  if (cursor.sees('as|is') && !(object === 'trigger' && cursor.key() === 'is')) {
    // `EXECUTE AS OWNER`, `REFERENCING NEW AS n` and `@id AS int` are still the header.
    return (
      !cursor.sees('execute|exec|new|old|table|row|parent|<variable>', -1) ||
      (cursor.key(-1) === 'table' && cursor.sees('returns', -2)) ||
      cursor.sees(`${STATEMENTS}|return|<string>`, 1)
    );
  }
  if (cursor.sees('begin') || cursor.sees('<name> : begin')) return true;
  if (optionalSemicolons || object === 'task' || object === 'pipe') return cursor.sees('return');
  if (object === 'trigger')
    return (
      cursor.sees('declare') ||
      (cursor.sees('row|statement|(|db2sql', -1) && cursor.sees(STATEMENTS) && !cursor.sees('execute'))
    );
  if (cursor.sees('return')) return client !== 'sqlplus' && !cursor.sees('<name> is|as|pipelined|deterministic', 1);
  return !FUNCTIONS.has(object) && cursor.sees(STATEMENTS) && !cursor.sees('set|execute|copy|if|with');
}
