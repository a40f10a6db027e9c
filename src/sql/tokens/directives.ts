import type { SyntaxRules } from '../dialect.js';

/** A line meant for the command-line client rather than the database. */
export interface Directive {
  readonly end: number;
  /** It sends what came before: one statement, or a whole batch. */
  readonly ends?: ';' | 'go';
  /** The terminator from here on. */
  readonly delimiter?: string;
}

const GO = /go(?:[ \t]+\d+)?(?:[ \t]*;)?[ \t]*(?=--|\r|\n|$)/iy;
const SLASH = /\/[ \t]*(?=\r|\n|$)/y;
const DELIMITER = /delimiter[ \t]+(\S{1,16})[ \t]*(?=\r|\n|$)/iy;
const SQLCMD = /:(?:setvar|r|connect|on error|out|error)[ \t].*/iy;
const DOT_OR_BANG = /[.!][a-z].*/iy;
const MYSQL = /(?:source[ \t]+[^\s=:].*|(?:no)?warnings[ \t]*$)/imy;
/** A notebook's cell in another language lasts until the next cell. */
const MAGIC = /%(?:sql\b|[a-z][^]*?(?=^-- COMMAND -|$(?![^])))/my;
const SQLPLUS =
  /(?:@.*|(?:rem|remark|prompt|spool|whenever|define|undefine|show|connect|accept|column|ttitle|variable|exit|quit)(?:[ \t]+(?!:=).*|(?=\r|\n|$))|set[ \t]+(?!transaction|role|constraint)\w+[ \t]+[^\s=].*)/iy;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The directive on the line whose first token is at `at`. `idle` says that no statement is under way. */
export function directiveAt(text: string, at: number, { client }: SyntaxRules, idle: boolean): Directive | undefined {
  const line = (pattern: RegExp, ends?: Directive['ends']): Directive | undefined =>
    matchAt(pattern, text, at) ? { end: pattern.lastIndex, ends } : undefined;
  const sqlcmd = client === 'sqlcmd' || client === 'any';
  // Elsewhere a slash alone on its line may be a division.
  const found =
    (sqlcmd ? (line(GO, 'go') ?? line(SQLCMD)) : undefined) ??
    (idle || client === 'sqlplus' ? line(SLASH, 'go') : undefined);
  if (found || !idle) return found;
  const delimiter = matchAt(DELIMITER, text, at)?.[1];
  if (delimiter !== undefined) return { end: DELIMITER.lastIndex, ends: 'go', delimiter };
  return (
    line(DOT_OR_BANG) ??
    line(MAGIC) ??
    (client === 'sqlplus' ? line(SQLPLUS) : client === 'mysql' ? line(MYSQL) : undefined)
  );
}
