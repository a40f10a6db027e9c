import { asQuery, literal, operation, outside } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { fold, nameInString, readName, readNameList, readTableName, RESERVED } from '../tokens/names.js';
import { canonical, type Token } from '../tokens/token.js';
import type { Alias, Expression, Source, TableSource } from '../tree.js';
import { words } from '../words.js';
import { readExpression } from './expression.js';
import { joinLength } from './from.js';
import { readMatchRecognize } from './match-recognize.js';
import { readPivot, readUnpivot } from './pivot.js';
import { readValues } from './query.js';
import { readFunctionSource } from './table-function.js';

const FILE_FORMATS = words('parquet csv json orc text avro delta binaryfile xml');

/** A stage, a path in quotes, or Spark's ``parquet.`path` ``. */
export function readPlace(cursor: Cursor): string | undefined {
  const [next, path] = [cursor.peek(), cursor.peek(2)];
  const { stages, client, doubleQuotes } = cursor.syntax;
  if (next?.kind === 'variable' && next.text.startsWith('@') && (stages || client === 'any')) {
    let { text } = cursor.next();
    while (cursor.touches() && !cursor.sees(',|(')) text += cursor.next().text;
    return text;
  }
  const isPath = next?.kind === 'string' && (doubleQuotes === 'name' || next.text.includes('/'));
  const isFile = next?.kind === 'quoted' && cursor.speaks('quoted files') && /\.(?:csv|parquet|json)/.test(next.text);
  if ((isPath && cursor.key(1) !== '.') || isFile) return cursor.next().text;
  if (!FILE_FORMATS.has(cursor.key()) || cursor.key(1) !== '.' || path?.kind !== 'quoted' || !/[/.]/.test(path.text))
    return undefined;
  cursor.at += 3;
  return path.text;
}

/** A table's name, without its alias. */
export function readTable(cursor: Cursor): TableSource {
  const { start } = cursor;
  const place = readPlace(cursor);
  if (place !== undefined) return outside(place, start);
  if (cursor.sees('only <name>') && !cursor.sees('as|set|where|join', 1)) cursor.at++;
  const name = readTableName(cursor.sees('only (') && cursor.next() ? cursor.group() : cursor);
  cursor.take('*');
  return { kind: 'table', name, start };
}

/** A source that is not in parentheses, without its alias. */
export function readPrimary(cursor: Cursor): Source {
  const { start } = cursor;
  if (cursor.sees('values (|<number>|<string>')) return { kind: 'derived', query: asQuery(readValues(cursor)) };
  if (cursor.sees('table|stream (') && cursor.next()) {
    const inner = cursor.group();
    if (inner.sees('<string> <end>')) return { kind: 'table', name: nameInString(inner.next(), inner), start };
    // The window of Snowflake's `TABLE(f(a) OVER (…))` only batches the calls.
    const call = inner.over(inner.tokens).until('over (');
    const isCall = call.tokens.at(-1)?.key === '(' && !inner.sees('cast|multiset');
    if (isCall || cursor.key(-2) === 'stream') return call.whole(readPrimary);
    return { kind: 'function', name: 'unnest', args: inner.list(readExpression) };
  }
  if (cursor.sees('stream <name>') && cursor.speaks('stream sources') && !cursor.sees('as', 1)) cursor.at++;
  // Redshift's `UNPIVOT t.object AS value AT key`.
  if (cursor.sees('unpivot <name>') && cursor.next())
    return { kind: 'function', name: 'unnest', args: [readExpression(cursor)] };
  if (cursor.take('rows from')) {
    const calls = cursor.group().list((call) => readPrimary(call.rest()));
    return {
      kind: 'function',
      name: 'rows from',
      args: calls.flatMap((call) => (call.kind === 'function' ? call.args : [])),
    };
  }
  const from = cursor.at;
  const table = readTable(cursor);
  if (table.outside) cursor.take('(');
  if (cursor.key() === '[') {
    // A path into an array column: `t.items[0].parts`.
    cursor.at = from;
    return { kind: 'function', name: 'unnest', args: [readExpression(cursor.until('as|,|at|<end>'))] };
  }
  return cursor.key() === '(' && !isHint(cursor.peek())
    ? readFunctionSource(table.name.join('.').toLowerCase(), cursor)
    : table;
}

const HINT_WORDS = words('nolock readuncommitted readpast tablock tablockx updlock holdlock rowlock noexpand');

function isHint(group: Token | undefined): boolean {
  return HINT_WORDS.has(group?.items[0]?.key ?? '');
}

const NOT_ALIASES = words('using set lateral values with for returning output group order');

export function readAlias(cursor: Cursor): Alias | undefined {
  const explicit = cursor.take('as') || (cursor.sees('( (', -1) && !cursor.sees('<query>'));
  if (!explicit && (!cursor.sees('<name>') || RESERVED.has(cursor.key()) || NOT_ALIASES.has(cursor.key())))
    return undefined;
  if (!explicit && (joinLength(cursor) > 0 || cursor.sees('match_condition ('))) return undefined;
  if (explicit && RESERVED.has(cursor.key())) cursor.fail('a name');
  const name = cursor.key() === '(' ? undefined : readName(cursor);
  return { name, columns: cursor.key() === '(' && !isHint(cursor.peek()) ? readNameList(cursor) : undefined };
}

/** Phrases that change how a table is read, but not which rows. */
const HINTS = [
  'use|force|ignore index|key for? join|order|group? by? (',
  'indexed by <name>',
  'not indexed',
  'with|options (',
];

const MODIFIERS = [
  'tablesample|sample <name>? ( repeatable|seed? (?',
  'tablesample <number> %|percent|rows? (?',
  'sample <number> /? <number>?',
  'partition|subpartition for? (',
  'at|before|changes|end (',
  'for system_time all',
  'for system_time contained in (',
  'final',
];

const TIME_TRAVEL = [
  'for? system_time|system_version|business_time|timestamp|version as of',
  'for system time as of',
  'as of timestamp|scn',
  'for system_time|business_time from|between',
  'for portion of <name> from',
  'before system_time transaction?',
  'versions between timestamp|scn',
];

function readModifier(cursor: Cursor): Expression | undefined {
  const from = cursor.at;
  if (cursor.takeAny(TIME_TRAVEL)) {
    const times = [readExpression(cursor)];
    if (cursor.take('to')) times.push(readExpression(cursor));
    return operation('as of', times);
  }
  // `final` and `sample` are aliases too; only ClickHouse has the bare keyword.
  if (cursor.key() === 'final' && !cursor.speaks('final') && cursor.key(-2) !== 'as') return undefined;
  return cursor.takeAny(MODIFIERS) ? literal(canonical(cursor.since(from))) : undefined;
}

type Finish = (source: Source) => Source;

/** `PIVOT`, `UNPIVOT` or `MATCH_RECOGNIZE`, with all that follows it. */
export function readReshaping(cursor: Cursor): Finish | undefined {
  const reshape = cursor.sees('pivot xml? (')
    ? readPivot(cursor)
    : cursor.sees('unpivot include|exclude? nulls? (')
      ? readUnpivot(cursor)
      : cursor.sees('match_recognize (')
        ? readMatchRecognize(cursor)
        : undefined;
  const finish = reshape && readSuffixes(cursor);
  return reshape && finish && ((source) => finish(reshape(source)));
}

/** Reads a source's alias, hints, sampling and the like, and gives what applies them. */
export function readSuffixes(cursor: Cursor): Finish {
  const modifiers: Expression[] = [];
  let alias: Alias | undefined;
  let position: string | undefined;
  let reshape: Finish | undefined;
  while (!cursor.done && !reshape && !cursor.sees(',|on|join')) {
    const modifier = readModifier(cursor);
    if (modifier) modifiers.push(modifier);
    else if (cursor.take('with ordinality')) position = 'ordinality';
    else if (cursor.take('with offset')) position = readAlias(cursor)?.name ?? 'offset';
    else if (alias && cursor.take('at <name>')) position = fold(cursor.peek(-1) as Token, cursor);
    else if (cursor.key() === '(' && isHint(cursor.peek())) cursor.at++;
    else if (cursor.takeAny(HINTS) || (reshape = readReshaping(cursor))) continue;
    else if (alias || !(alias = readAlias(cursor))) break;
  }
  return (source) => {
    const named = decorated(source, alias, position, modifiers);
    return reshape ? reshape(named) : named;
  };
}

function decorated(
  source: Source,
  alias: Alias | undefined,
  position: string | undefined,
  modifiers: Expression[],
): Source {
  if (source.kind === 'table' && position !== undefined)
    return {
      kind: 'function',
      name: 'unnest',
      args: [{ kind: 'column', parts: source.name, start: source.start }],
      alias,
      position,
    };
  if (source.kind === 'table' && modifiers.length > 0)
    return { ...source, alias, modifier: operation('read', modifiers) };
  if (source.kind !== 'function') return alias ? { ...source, alias } : source;
  const columns = alias?.columns ?? source.alias?.columns;
  // With `WITH ORDINALITY`, an alias beyond those of the values names the position.
  const named =
    position === 'ordinality' && columns && columns.length > (source.name === 'unnest' ? source.args.length : 1);
  return {
    ...source,
    alias: (alias || columns) && { name: alias?.name, columns },
    position: named ? columns.at(-1) : position,
  };
}
