import { foldName } from '../dialects/index.js';
import type { TableName } from '../tree.js';
import { words } from '../words.js';
import type { Cursor } from './cursor.js';
import { canonical, isName, token, type Token } from './token.js';

/** Never a bare name in any dialect. Meeting one where a name should stand shows a fault in the SQL. */
export const RESERVED = words(`select from where having union intersect join on as and or not when then else into`);

export function fold(name: Token, cursor: Cursor, ofTable = false): string {
  return foldName(name.text, cursor.syntax, name.kind !== 'word', ofTable);
}

export function seesName(cursor: Cursor): boolean {
  return isName(cursor.peek()) && !RESERVED.has(cursor.key());
}

/** A column's name or an alias, which some dialects let a string give. */
export function readName(cursor: Cursor): string {
  if (!isName(cursor.peek()) && !cursor.sees('<string>')) cursor.fail('a name');
  return fold(cursor.next(), cursor);
}

/** `a.b.c`, up to anything that is not a further part. */
export function readParts(cursor: Cursor): Token[] {
  if (!seesName(cursor) && !cursor.sees('<string>')) cursor.fail('a name');
  const parts = [cursor.next()];
  while (cursor.key() === '.' && cursor.sees('<name>|<string>', 1)) {
    cursor.at++;
    parts.push(cursor.next());
  }
  return parts;
}

export function readColumnPath(cursor: Cursor): string[] {
  return readParts(cursor).map((part) => fold(part, cursor));
}

/** A column that may be qualified, by its own name alone. */
export function readColumnName(cursor: Cursor): string {
  return readColumnPath(cursor).at(-1) ?? '';
}

/** `(a, b)`. Anything after a name, such as its type, is passed over. */
export function readNameList(cursor: Cursor): string[] {
  return cursor.group().list((item) => {
    const name = readColumnName(item);
    item.rest();
    return name;
  });
}

/** One part of a table's name. BigQuery's may hold dashes and end in a wildcard. */
function readTablePart(cursor: Cursor): Token {
  // A client's substitution variable.
  if (cursor.touches(1) && cursor.take('&|&&|: <name>'))
    return token('word', canonical(cursor.since(cursor.at - 2)), cursor.start, cursor.start);
  if (!cursor.sees('<name>|<string>|<number>|<variable>')) cursor.fail("a table's name");
  const first = cursor.next();
  if (!cursor.syntax.pathsInNames || first.kind === 'quoted') return first;
  let { text, end } = first;
  while (cursor.touches() && cursor.key() === '-' && cursor.touches(1) && cursor.sees('<name>|<number>', 1)) {
    cursor.at++;
    const more = cursor.next();
    [text, end] = [`${text}-${more.text}`, more.end];
  }
  if (cursor.touches() && cursor.take('*')) text += '*';
  return token(first.kind, text, first.start, end);
}

export function readTableName(cursor: Cursor): TableName {
  if (cursor.sees('identifier (')) return readIdentifierCall(cursor);
  if (RESERVED.has(cursor.key()) || cursor.sees('<number> <end>')) cursor.fail("a table's name");
  const { syntax, reading } = cursor;
  const name: string[] = [];
  // T-SQL may leave out the leading parts.
  if (syntax.impliedSchema) while (cursor.take('.|..'));
  for (;;) {
    const part = readTablePart(cursor);
    const folded = part.kind === 'variable' ? part.text.toLowerCase() : fold(part, cursor, true);
    const isPath = syntax.pathsInNames && part.kind === 'quoted' && reading.text[part.start] === '`';
    for (const each of isPath ? folded.split('.') : [folded]) name.push(each);
    if (cursor.take('..')) name.push(...(syntax.impliedSchema ? [syntax.impliedSchema] : []));
    else if (!cursor.take('.')) break;
  }
  // Oracle's `table@link` is a table of another database.
  if (cursor.touches() && cursor.peek()?.text.startsWith('@'))
    name.push(`${name.pop()}${readTableName(cursor).join('.')}`);
  return name;
}

/** `IDENTIFIER('db.table')`, or `IDENTIFIER($name)`, whose table only the session knows. */
function readIdentifierCall(cursor: Cursor): TableName {
  cursor.at++;
  const inner = cursor.group();
  if (inner.sees('<string> <end>')) return nameInString(inner.next(), cursor);
  cursor.reading.gaps.add('a table whose name is computed');
  return [inner.tokens.map(({ text }) => text.toLowerCase()).join('')];
}

/** The parts of a name that is given as a string: `'dbo.[my table]'`. */
export function nameInString({ text }: Token, cursor: Cursor): string[] {
  return (text.match(/"[^"]*"|`[^`]*`|\[[^[\]]*\]|[^.]+/g) ?? ['']).map((part) => {
    const quoted = /^["`[]/.test(part);
    return foldName(quoted ? part.slice(1, -1) : part, cursor.syntax, quoted, true);
  });
}

/** A function's name: lower-case, dotted when qualified. */
export function functionName(parts: readonly Token[]): string {
  return parts.map(({ text }) => text.toLowerCase()).join('.');
}
