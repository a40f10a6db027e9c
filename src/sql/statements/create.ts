import { selectFrom } from '../nodes.js';
import { readQuery } from '../skeleton/query.js';
import { readFunctionSource } from '../skeleton/table-function.js';
import type { Cursor } from '../tokens/cursor.js';
import { readTableName } from '../tokens/names.js';
import { split } from '../tokens/token.js';
import type { ColumnDefinition, Comment, CreateTable, Query, Statement, TableName } from '../tree.js';
import { isConstraint, readColumnDefinition, readDescription } from './columns.js';
import { isTemporary, skipLocks, type CreateHead } from './heads.js';

interface Parts {
  /** Where the options start. */
  afterName: number;
  columns: ColumnDefinition[];
  partitions: ColumnDefinition[];
  like: TableName[];
  inherits: TableName[];
  comments: Comment[];
  query?: Query;
  /** ClickHouse's materialised view writes `TO` a table. */
  to?: TableName;
}

/** Whether the name that was just read makes a table temporary. In most dialects `"#t"` is a table like any other. */
export function isTemporaryName(name: TableName, cursor: Cursor): boolean {
  if (name.length === 2 && name[0] === 'pg_temp') return true;
  const last = cursor.peek(-1);
  // The generic dialect cannot tell what a sigil in double quotes means.
  const isDoubtful = cursor.syntax.client === 'any' && last?.kind === 'quoted';
  return (
    cursor.speaks('temporary sigils') &&
    !isDoubtful &&
    (name.at(-1)?.startsWith('#') === true || last?.kind === 'variable')
  );
}

/** Reads a table or view from its name on. */
export function readCreateTable(head: CreateHead, cursor: Cursor): Statement[] {
  const ifNotExists = cursor.take('if not exists') || undefined;
  const { start } = cursor;
  const name = readTableName(cursor);
  const temporary = isTemporary(head) || isTemporaryName(name, cursor) || undefined;
  cursor.take('uuid <string>');
  cursor.take('on cluster <any>');
  const parts: Parts = { afterName: cursor.at, columns: [], partitions: [], like: [], inherits: [], comments: [] };
  while (!cursor.done && !parts.query) readPart(cursor, parts);
  const { query, to } = parts;
  if (head.object === 'view' && !query && !cursor.tokens.some(({ key }) => key === 'using'))
    cursor.fail('AS and a query');
  const declared = new Set(parts.columns.map((column) => column.name));
  const { modifiers } = head;
  const create: CreateTable = {
    kind: 'create',
    name,
    object: head.object !== 'view' ? 'table' : modifiers.has('materialized') ? 'materialized view' : 'view',
    temporary,
    orReplace: modifiers.has('replace') || modifiers.has('alter') || modifiers.has('refresh') || undefined,
    ifNotExists,
    columns: [...parts.columns, ...(query ? [] : parts.partitions.filter((column) => !declared.has(column.name)))],
    query: query && modifiers.has('recursive') ? recursiveView(name, parts.columns, query) : query,
    like: parts.like.length > 0 ? parts.like : undefined,
    inherits: parts.inherits.length > 0 ? parts.inherits : undefined,
    comments: parts.comments.length > 0 ? parts.comments : undefined,
  };
  if (to && query) return [{ kind: 'insert', target: { kind: 'table', name: to, start }, byName: true, query }];
  // Columns that the statement does not show come from files, a type or another system, and may be any.
  const shapeless = !query && create.columns.length === 0 && !create.like && !create.inherits;
  return [shapeless && cursor.tokens[parts.afterName]?.key !== '(' ? { ...create, columns: [{ name: '*' }] } : create];
}

function recursiveView(name: TableName, columns: readonly ColumnDefinition[], query: Query): Query {
  const own = name.slice(-1);
  const cte = {
    name: own.join(),
    columns: columns.length > 0 ? columns.map((column) => column.name) : undefined,
    query,
  };
  return { ...selectFrom({ kind: 'table', name: own }), ctes: [cte], recursive: true };
}

/** Words after which a group is an option rather than the list of columns. */
const BEFORE_COLUMNS = 'grants|fallback|journal|default|mergeblockratio|log|exists|<string>';

function readPart(cursor: Cursor, parts: Parts): void {
  const followsName = cursor.at === parts.afterName;
  const description = readDescription(cursor);
  if (description) parts.comments.push(description);
  else if (startsQuery(cursor)) parts.query = readBody(cursor);
  else if (cursor.key() === '(') {
    const listsColumns = parts.columns.length === 0 && (followsName || cursor.sees(BEFORE_COLUMNS, -1));
    const group = cursor.group();
    if (listsColumns) readElements(group, parts);
  } else if (cursor.sees('partitioned by (')) parts.partitions = readPartitionColumns(cursor);
  else if (cursor.take('like')) parts.like.push(readTableName(cursor));
  else if (cursor.take('inherits')) parts.inherits.push(...cursor.group().list(readTableName));
  else if (cursor.take('partition of')) parts.inherits.push(readTableName(cursor));
  else if (!cursor.sees('copy grants|tags') && cursor.takeAny(['as replica of', 'clone|copy']))
    parts.query = readClone(cursor);
  else if (followsName && cursor.speaks('view targets') && cursor.take('to')) parts.to = readTableName(cursor);
  else if (cursor.key() === 'as') readCopy(cursor, parts);
  else cursor.at++;
}

/** Those with a type are columns of their own. */
function readPartitionColumns(cursor: Cursor): ColumnDefinition[] {
  cursor.take('partitioned by');
  const entries = split(cursor.group().tokens).map((tokens) => cursor.over(tokens));
  return entries.filter((entry) => entry.sees('<name> <name>')).map(readColumnDefinition);
}

function startsQuery(cursor: Cursor): boolean {
  if (cursor.sees('as? select|sel|<query>') || cursor.sees('as with|values|table|from|pivot|unpivot|locking|lock'))
    return true;
  return (
    cursor.sees('with recursive? <name> (? as ( <any>') && !cursor.sees('schemabinding|encryption|view_metadata', 1)
  );
}

/** What may follow the query of a `CREATE`, and is no part of it. */
const AFTER_QUERY = [
  'with no? data and|on|primary|unique|no|distributed|including|excluding|in|not|organize|with|<end>',
  'definition only',
  'on commit',
  'unique|no? primary index',
  'distributed by|randomly|replicated',
  'data initially',
  'comment <string> <end>',
  'with cascaded|local? check option',
];

function readBody(cursor: Cursor): Query {
  cursor.take('as');
  skipLocks(cursor);
  const body = cursor.until((ahead) => AFTER_QUERY.some((pattern) => ahead.sees(pattern)));
  cursor.rest();
  return readQuery(body);
}

function readClone(cursor: Cursor): Query {
  const { start } = cursor;
  return selectFrom({ kind: 'table', name: readTableName(cursor), start });
}

/** Teradata's `AS t WITH DATA`, ClickHouse's `AS t`, and words such as `STORED AS PARQUET`. */
function readCopy(cursor: Cursor, parts: Parts): void {
  const direct = cursor.at === parts.afterName || cursor.sees('as <name> .? <name>? with');
  const isFormat = cursor.sees('stored|defined|null|execute', -1) || cursor.sees('as node|edge|filetable');
  cursor.at++;
  if (isFormat) return;
  if (!cursor.sees('<name>')) {
    parts.query = readBody(cursor);
    return;
  }
  const { start } = cursor;
  const name = readTableName(cursor);
  if (cursor.sees('with data')) parts.query = selectFrom({ kind: 'table', name, start });
  else if (direct && cursor.sees('with|engine|<end>')) parts.like.push(name);
  else if (cursor.sees('( <end>')) parts.query = selectFrom(readFunctionSource(name.join('.').toLowerCase(), cursor));
  else cursor.over(cursor.tokens.slice(cursor.at - 1)).fail('a query');
}

function readElements(list: Cursor, parts: Parts): void {
  list.list((element) => {
    if (element.take('like')) parts.like.push(readTableName(element));
    else if (!isConstraint(element)) parts.columns.push(readColumnDefinition(element));
    element.rest();
  });
}
