import { asQuery } from '../nodes.js';
import { Refusal } from '../refusal.js';
import { readExpression } from '../skeleton/expression.js';
import { readSources } from '../skeleton/from.js';
import { readQuery } from '../skeleton/query.js';
import { readTable } from '../skeleton/table.js';
import type { Cursor } from '../tokens/cursor.js';
import { readColumnName, readName, readNameList } from '../tokens/names.js';
import { split, type Token } from '../tokens/token.js';
import type { Export, Insert } from '../tree.js';
import { readAssignments, readReturning, readWhere, seesReturning } from './assignments.js';
import { asTable } from './modification.js';

const BODY = 'select|sel|values|value|with|from|table|set|default|exec|execute|format|<query>';

function startsBody(cursor: Cursor): boolean {
  return (
    cursor.sees(BODY) && !cursor.sees('with (') && (!cursor.sees('with label|auto|schema') || cursor.sees('as|(', 2))
  );
}

function readPartitions(list: Cursor): NonNullable<Insert['partitions']> {
  return list.list((entry) => ({
    name: readColumnName(entry),
    value: entry.take('=') ? readExpression(entry) : undefined,
  }));
}

/** Words between the target and the rows that change nothing in lineage. */
const IDLE = [
  'with (',
  'options (',
  'overriding system|user value',
  'if not? exists',
  'by position',
  'with label <name>',
  'with auto|schema split|evolution',
  'replace using (',
];

/** Reads from the verb on. `source` is the `FROM` that Hive writes first. */
export function readInsert(cursor: Cursor, source: readonly Token[] = []): Insert | Export {
  cursor.at++;
  while (
    cursor.takeAny([
      'or <name>',
      'low_priority|high_priority|delayed|ignore',
      'top ( percent?',
      'with schema evolution',
    ])
  );
  const overwrite = cursor.take('overwrite') || undefined;
  if (cursor.sees('local? directory <string>|using')) return readDirectory(cursor, source);
  cursor.take('into');
  if (cursor.sees('table <name>|<variable>') && !cursor.sees('select|values', 1)) cursor.at++;
  if (cursor.sees('function <name> (')) return readFunctionTarget(cursor);
  let target = cursor.key() === '(' ? asTable(readSources(cursor.over([cursor.next()]))[0], cursor) : readTable(cursor);
  let insert: Omit<Insert, 'target'> = { kind: 'insert', overwrite };
  while (!startsBody(cursor)) {
    if (cursor.takeAny(IDLE)) continue;
    if (cursor.key() === '(') insert = { ...insert, ...readColumnsOrRow(cursor) };
    else if (cursor.sees('partition (') && cursor.next()) {
      const list = cursor.group();
      // MySQL and Oracle name a partition, where Hive names its columns.
      if (!cursor.syntax.client || cursor.syntax.client === 'any')
        insert = { ...insert, partitions: readPartitions(list) };
    } else if (cursor.take('by name')) insert = { ...insert, byName: true };
    else if (cursor.takeAny(['replace where', 'settings'])) cursor.until(startsBody);
    else if (seesReturning(cursor))
      insert = { ...insert, returning: readReturning(cursor, 'select|values|default|exec|execute') };
    else if (cursor.done && insert.query) return { ...insert, target };
    else if (!target.alias && (cursor.take('as') || cursor.sees('<name> <any>')))
      target = { ...target, alias: { name: readName(cursor) } };
    else cursor.fail('a query or VALUES');
  }
  const body = cursor.until((ahead) => seesUpsert(ahead) || seesReturning(ahead) || ahead.sees('log errors'));
  insert = { ...insert, ...readRows(body, source) };
  const upsert = readUpsert(cursor);
  const returning = readReturning(cursor, 'log') ?? insert.returning;
  if (!cursor.sees('log|<end>')) cursor.fail();
  cursor.rest();
  return { ...insert, target, upsert, returning };
}

/** Teradata's `INSERT t (1, 'a')` gives a row where others name columns. */
function readColumnsOrRow(cursor: Cursor): Pick<Insert, 'columns' | 'query'> {
  if (cursor.sees('( <end>') && cursor.speaks('bare rows'))
    return { query: asQuery({ kind: 'values', rows: [cursor.group().list(readExpression)] }) };
  // ClickHouse's `(* EXCEPT (a))`.
  const columns = cursor.peek()?.items[0]?.key === '*' && cursor.next() ? [] : readNameList(cursor);
  return { columns: columns.length > 0 ? columns : undefined };
}

function readRows(body: Cursor, source: readonly Token[]): Partial<Insert> {
  if (body.sees('default values') || body.sees('format <name>')) return {};
  if (body.sees('exec|execute'))
    throw new Refusal('its rows come from a procedure or from SQL built at run time', body.start);
  if (!body.take('set')) return { query: readQuery(withSource(body, source)) };
  const assignments = readAssignments(body);
  const items = assignments.map(({ value, span, comments }) => ({ value, span, comments }));
  return {
    columns: assignments.map(({ columns }) => columns[0]?.at(-1) ?? ''),
    query: asQuery({ kind: 'select', items, from: [] }),
  };
}

function withSource(body: Cursor, source: readonly Token[]): Cursor {
  const hasOwn = body.tokens.some(({ key }) => key === 'from') && body.tokens.every(({ key }) => key !== 'distinct');
  return source.length > 0 && !hasOwn ? body.over([...source, ...body.rest().tokens]) : body;
}

function seesUpsert(cursor: Cursor): boolean {
  const aliasesRow =
    cursor.sees('as <name> (? on duplicate key') && !cursor.since(0).some(({ key }) => key === 'select');
  return aliasesRow || cursor.sees('on conflict (|on|do|where') || cursor.sees('on duplicate key');
}

function readUpsert(cursor: Cursor): Insert['upsert'] {
  const rowAlias = cursor.take('as') ? readName(cursor) : undefined;
  if (rowAlias !== undefined && cursor.take('('))
    cursor.reading.gaps.add('new names for the columns of a proposed row');
  if (cursor.take('on duplicate key update'))
    return { assignments: readAssignments(cursor.until(seesReturning)), rowAlias };
  let upsert: Insert['upsert'];
  while (cursor.take('on conflict')) {
    const keys = cursor.key() === '(' ? readConflictKeys(cursor.group()) : undefined;
    cursor.until('do');
    cursor.expect('do nothing|update');
    const clause = cursor.until((ahead) => ahead.sees('on conflict') || seesReturning(ahead));
    const assignments = clause.take('set') ? readAssignments(clause.until('where')) : [];
    upsert = { keys, assignments: [...(upsert?.assignments ?? []), ...assignments], where: clause.whole(readWhere) };
  }
  return upsert;
}

/** The plain columns among the keys, which may also be expressions. */
function readConflictKeys(list: Cursor): string[] {
  return split(list.tokens)
    .map((tokens) => list.over(tokens))
    .flatMap((key) => (key.sees('<name> <name>|<end>') ? readName(key) : []));
}

function readDirectory(cursor: Cursor, source: readonly Token[]): Export {
  const head = cursor.until(
    (ahead) => ahead.sees('select|values|from|table|<query>') || ahead.sees('with <name> (? as'),
  );
  const path = head.tokens.flatMap((each) => [each, ...each.items]).find(({ kind }) => kind === 'string');
  const destination = head.tokens[head.sees('local') ? 2 : 1]?.kind === 'string' ? path?.text : optionIn(head, 'path');
  return { kind: 'export', destination: destination ?? 'directory', query: readQuery(withSource(cursor, source)) };
}

/** The string that an option in parentheses gives: `OPTIONS (uri = '…')`. */
export function optionIn(cursor: Cursor, name: string): string | undefined {
  const tokens = cursor.tokens.flatMap((each) => each.items);
  const at = tokens.findIndex(({ text }) => text.toLowerCase() === name);
  const value = at < 0 ? undefined : tokens[at + (tokens[at + 1]?.key === '=' ? 2 : 1)];
  if (!value || value.kind === 'string') return value?.text;
  const given = cursor.over(tokens.slice(tokens.indexOf(value))).until(',').tokens;
  return cursor.reading.text.slice(value.start, given.at(-1)?.end).replace(/\s+/g, ' ');
}

/** ClickHouse's `INSERT INTO FUNCTION s3('…') SELECT …`. */
function readFunctionTarget(cursor: Cursor): Export {
  cursor.at++;
  const name = cursor.next().key;
  const [first] = cursor.group().tokens;
  cursor.until(startsBody);
  return { kind: 'export', destination: first?.kind === 'string' ? first.text : name, query: readQuery(cursor) };
}
