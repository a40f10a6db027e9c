import { operation, subquery } from '../nodes.js';
import { readExpression } from '../skeleton/expression.js';
import { readQuery } from '../skeleton/query.js';
import type { Cursor } from '../tokens/cursor.js';
import { fold, readColumnPath, readName, readTableName } from '../tokens/names.js';
import { isQuery, split } from '../tokens/token.js';
import type { Expression, Statement } from '../tree.js';
import { readCreateTable } from './create.js';

/** A variable's name, with any sigil. */
export function readVariable(cursor: Cursor): string {
  if (cursor.sees('<variable>')) return cursor.next().text.toLowerCase();
  cursor.take(':');
  return readColumnPath(cursor)[0] ?? '';
}

function readValue(cursor: Cursor): Expression {
  if (cursor.sees('cursor') && cursor.until('for')) cursor.expect('for');
  return isQuery(cursor.tokens.slice(cursor.at)) ? subquery(readQuery(cursor)) : cursor.whole(readExpression);
}

/** What picks a part of a variable. */
const SELECTORS = ['(|[', '. <name>'];

/** A statement such as `x := 1` or `rows(1).name := 'a'`. */
export function isAssignment(statement: Cursor): boolean {
  const cursor = statement.over(statement.tokens);
  if (cursor.sees('let|set|declare|select') || !cursor.take(':? <name>|<variable>')) return false;
  while (cursor.takeAny(SELECTORS));
  return cursor.sees(cursor.reading.inRoutine ? ':=|=' : ':=');
}

/** `x = value`, `(x, y) = (…)` or `@x += value`. */
export function readSetVariable(cursor: Cursor): Statement {
  const names = cursor.key() === '(' ? cursor.group().list(readVariable) : [readVariable(cursor)];
  while (cursor.takeAny(SELECTORS));
  const compound = cursor.key(1) === '=' ? cursor.next().key : undefined;
  cursor.expect('=|:=');
  const value = readValue(cursor);
  return { kind: 'set-variables', names, value: compound === undefined ? value : operation(compound, [value]) };
}

/** Reads from after `SET`. Most settings are no variables, and their values no expressions. */
export function readSet(cursor: Cursor): Statement[] {
  if (cursor.take('session|local? search_path =|to') || cursor.take('current? schema|current_schema =?'))
    return [{ kind: 'use', schemas: readSchemas(cursor) }];
  if (cursor.take('catalog')) return [{ kind: 'use', database: readName(cursor) }];
  const declared = cursor.sees('var|variable <name>|(') && cursor.next();
  const named = cursor.sees('<name>|( =|:=') || cursor.sees('new|old . <name> =');

  const hasVariables = declared || cursor.reading.inRoutine || cursor.speaks('bare variables');
  const isVariable = cursor.sees('<variable> +|-|*|/|%|&? =|:=')
    ? !cursor.peek()?.text.startsWith('@@')
    : named && hasVariables;
  const readsData = cursor.tokens.some((each) => each.key === '(' && isQuery(each.items));
  if (!isVariable && !(named && readsData)) return [{ kind: 'skipped' }];
  const several = split(cursor.tokens.slice(cursor.at)).every((part) =>
    part.some(({ key }) => key === '=' || key === ':='),
  );
  return several ? cursor.list(readSetVariable) : [readSetVariable(cursor)];
}

function readSchemas(cursor: Cursor): string[] {
  return cursor
    .rest()
    .tokens.flatMap((each) =>
      each.kind === 'string'
        ? each.text.split(',').map((name) => name.trim().replaceAll('"', '').toLowerCase())
        : each.kind === 'symbol'
          ? []
          : fold(each, cursor, true),
    )
    .filter((name) => !['$user', 'pg_catalog', 'pg_temp', 'default', ''].includes(name));
}

/** Reads from after `USE`. */
export function readUse(cursor: Cursor): Statement {
  if (cursor.sees('role|warehouse|secondary|modules <any>')) return { kind: 'skipped' };
  const level = cursor.sees('database|catalog|schema|namespace <name>|<string>') ? cursor.next().key : undefined;
  const [first = '', second] = readTableName(cursor);
  if (second !== undefined) return { kind: 'use', database: first, schemas: [second] };
  const isDatabase = level === 'catalog' || (level !== 'schema' && cursor.syntax.usePicksDatabase);
  return isDatabase ? { kind: 'use', database: first } : { kind: 'use', schemas: [first] };
}

/** Reads from after `DECLARE` or `LET`, or an entry of a section of declarations. */
export function readDeclaration(cursor: Cursor): Statement[] {
  if (cursor.take('global|local? temporary table'))
    return readCreateTable({ object: 'table', modifiers: new Set(['temporary']) }, cursor);
  cursor.take('or replace');
  if (cursor.sees('variable|var <name>')) cursor.at++;
  if (cursor.sees('type|subtype|pragma|procedure|function') || cursor.sees('<name> condition|exception|alias'))
    return [{ kind: 'skipped' }];
  if (cursor.sees('<variable> as? table (')) {
    const tokens = [cursor.next(), ...cursor.tokens.slice(-1)];
    return readCreateTable({ object: 'table', modifiers: new Set(['temporary']) }, cursor.over(tokens));
  }
  const isCursor = cursor.tokens.some(({ key }) => key === 'cursor');
  if (isCursor) {
    cursor.take('cursor');
    const names = [readVariable(cursor)];
    cursor.until('for|is');
    return [{ kind: 'set-variables', names, value: cursor.take('for|is') ? readValue(cursor) : undefined }];
  }
  return cursor.sees('<variable>') ? cursor.list(readVariables) : [readVariables(cursor)];
}

/** `a, b INT DEFAULT 0`. */
function readVariables(cursor: Cursor): Statement {
  const names = [readVariable(cursor)];
  while (cursor.take(',')) names.push(readVariable(cursor));
  cursor.until('=|:=|default');
  return { kind: 'set-variables', names, value: cursor.take('=|:=|default') ? readValue(cursor) : undefined };
}

/** The variables of a loop or cursor, which take the rows of a query or of another cursor. */
export function readLoopRows(names: Cursor, rows: Cursor): Statement {
  return { kind: 'set-variables', names: names.list(readVariable), value: readValue(rows) };
}

/** `FETCH NEXT FROM rows INTO a, b`. */
export function readFetch(cursor: Cursor): Statement[] {
  const rows = cursor.until('bulk|into').tokens.slice(-1);
  cursor.expect('bulk? collect? into');
  return [readLoopRows(cursor.until('limit'), cursor.over(rows))];
}
