import { operation } from '../nodes.js';
import { readClause, readExpression } from '../skeleton/expression.js';
import { readSelectItems } from '../skeleton/items.js';
import { readTable } from '../skeleton/table.js';
import type { Cursor } from '../tokens/cursor.js';
import { readColumnPath, readNameList } from '../tokens/names.js';
import type { Assignment, Clause, Returning, Source } from '../tree.js';

/** Reads all that is left as the list after `SET`. `target` qualifies the column that `+=` reads. */
export function readAssignments(cursor: Cursor, target: readonly string[] = []): Assignment[] {
  if (cursor.done) cursor.fail('a column');
  return cursor.list((entry) => readAssignment(entry, target)).filter(({ columns }) => columns.length > 0);
}

function readAssignment(cursor: Cursor, target: readonly string[]): Assignment {
  // T-SQL's `SET @total = total = total + 1` fills a variable on the way.
  const variable = cursor.take('<variable> =');
  if (variable && !cursor.sees('<name> =')) return { columns: [], value: readExpression(cursor) };
  const columns = cursor.key() === '(' ? cursor.group().list(readColumnPath) : [readColumnPath(cursor)];
  const [parts = []] = columns;
  const { comments } = cursor.reading;
  // T-SQL's `SET body.WRITE(…)`.
  if (cursor.sees('( <end>')) {
    const value = operation(parts.at(-1) ?? '', cursor.group().list(readExpression));
    return { columns: [parts.slice(0, -1)], value, span: cursor.spanSince(0), comments: comments.of(cursor.tokens) };
  }
  while (cursor.takeAny(['[', '. <name>']));
  const compound = cursor.key(1) === '=' && cursor.peek()?.kind === 'symbol' ? cursor.next().key : undefined;
  cursor.expect('=|:=');
  if (columns.length > 1) cursor.take('row');
  const { value, span } = readClause(cursor);
  return {
    columns,
    value:
      compound === undefined
        ? value
        : operation(compound, [{ kind: 'column', parts: parts.length > 1 ? parts : [...target, ...parts] }, value]),
    span,
    comments: comments.of(cursor.tokens),
  };
}

export function seesReturning(cursor: Cursor): boolean {
  if (cursor.key() === 'output')
    return (
      cursor.sees('inserted|deleted|$action|<variable>', 1) ||
      (cursor.syntax.aliasBeforeEquals && !cursor.sees('=|,|<end>', 1) && cursor.peek(-1)?.kind !== 'symbol')
    );
  return cursor.sees('returning <any>') || cursor.sees('then return');
}

/** `RETURNING`, BigQuery's `THEN RETURN`, or `OUTPUT`, up to `stop`. */
export function readReturning(cursor: Cursor, stop: string): Returning | undefined {
  let found: Returning | undefined;
  while (seesReturning(cursor)) {
    const fillsTable = cursor.key() === 'output';
    cursor.take('then? returning|output|return');
    const items = readSelectItems(cursor.until((ahead) => ahead.sees(`into|bulk|${stop}`) || seesReturning(ahead)));
    if (!cursor.take('bulk? collect? into')) found ??= { items };
    else if (fillsTable)
      found = {
        items,
        into: {
          target: readTable(cursor),
          columns: cursor.key() === '(' && !cursor.sees('<query>') ? readNameList(cursor) : undefined,
        },
      };
    else cursor.until(stop);
  }
  return found;
}

/** What may close an `UPDATE`, `DELETE` or `MERGE` and decides nothing that lineage follows. */
const TRAILERS = [
  'option (',
  'order by',
  'limit <number>|<variable>',
  'log errors',
  'with ur|cs|rs|rr',
  'settings <name> =',
  'in partition',
  'all <end>',
  'assert_rows_modified',
];

export function seesTrailer(cursor: Cursor): boolean {
  return TRAILERS.some((pattern) => cursor.sees(pattern));
}

export function readWhere(cursor: Cursor): Clause | undefined {
  if (!cursor.take('where')) return undefined;
  return cursor.until((ahead) => seesReturning(ahead) || seesTrailer(ahead)).whole(readClause);
}

/** What a column of the source is qualified by. */
export function qualifierOf(source: Source): readonly string[] {
  if (source.alias?.name !== undefined) return [source.alias.name];
  return source.kind === 'table' ? source.name : [];
}
