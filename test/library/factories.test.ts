import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Pipeline, UsageError } from '../../src/index.js';
import { folderOf } from '../support/folder.js';
import { arrows, ids, queryIds } from './shop.js';

const FIRST = 'create table tidy as select id, label from raw.things';
const SECOND = 'create table loud as select upper(label) as label from tidy';
const EDGES = ['tidy.label > loud.label', 'raw.things.id > tidy.id', 'raw.things.label > tidy.label'];

describe('from text', () => {
  test.each([
    ['a list', () => Pipeline.fromSqlList([SECOND, FIRST]), ['query_2', 'query_1']],
    ['a record', () => Pipeline.fromDict({ b: SECOND, a: FIRST }), ['a', 'b']],
    [
      'tuples',
      () =>
        Pipeline.fromTuples([
          ['b', SECOND],
          ['a', FIRST],
        ]),
      ['a', 'b'],
    ],
    ['a string', () => Pipeline.fromSqlString(`${FIRST};\r\n${SECOND};`), ['query', 'query#2']],
  ])('%s', async (_, make, expected) => {
    const pipeline = await make();
    expect(arrows(pipeline.edges)).toEqual(EDGES);
    expect(queryIds(pipeline)).toEqual(expected);
  });

  test('a bare SELECT builds a table only when it has a name', async () => {
    const sql = 'select id from things';
    expect((await Pipeline.fromSqlString(sql)).edges).toEqual([]);
    expect(arrows((await Pipeline.fromSqlString(sql, { name: 'Report' })).edges)).toEqual(['things.id > report.id']);
    expect(arrows((await Pipeline.fromDict({ 'mart.r': sql })).edges)).toEqual(['things.id > mart.r.id']);
  });

  test('a query that is named after the table it reads does not replace that table', async () => {
    const pipeline = await Pipeline.fromDict({ things: 'select id from things' });
    expect(arrows(pipeline.edges)).toEqual(['things.id > things@things.id']);
  });

  test.each(['variables', 'templateContext'])('fills templates from %s', async (option) => {
    const sql = 'create table {{ env }}.t as select x from ${source}.s';
    const pipeline = await Pipeline.fromSqlList([sql], { [option]: { env: 'prod', source: 'raw' } });
    expect(arrows(pipeline.edges)).toEqual(['raw.s.x > prod.t.x']);
  });

  test('tells its dialect, given or detected', async () => {
    expect((await Pipeline.fromSqlString(FIRST, { dialect: 'PostgreSQL' })).dialect).toBe('postgres');
    expect((await Pipeline.fromSqlString('select safe_cast(x as int64) from `p.d.t`')).dialect).toBe('bigquery');
  });

  test('takes a schema, a default schema and PII settings', async () => {
    const pipeline = await Pipeline.fromSqlString('create table t as select *, scramble(code) as safe from s', {
      schema: { 'APP.S': ['Id', 'Code'] },
      defaultSchema: 'app',
      pii: { columns: ['app.s.code'], masks: ['scramble'] },
    });
    expect(pipeline.toJSON().tables.at(-1)).toMatchObject({ id: 'app.t', columns: ['id', 'code', 'safe'] });
    expect(ids(pipeline.getPiiColumns())).toEqual(['app.s.code', 'app.t.code']);
  });

  test('nothing, or SQL that cannot be read, is no exception', async () => {
    expect((await Pipeline.fromSqlList([])).columns.size).toBe(0);
    expect((await Pipeline.fromSqlString('select ((( from t')).hasWarnings()).toBe(true);
  });

  test.each([
    [() => Pipeline.fromSqlString(FIRST, { dialect: 'postgress' }), 'Did you mean "postgres"?'],
    [() => Pipeline.fromSqlString(undefined as never), 'must be a string'],
    [() => Pipeline.fromSqlList(FIRST as never), 'takes an array'],
    [() => Pipeline.fromTuples([FIRST] as never), '[id, sql] pairs'],
    [
      () =>
        Pipeline.fromTuples([
          ['a', FIRST],
          ['a', SECOND],
        ]),
      'Two queries have the id "a"',
    ],
    [() => Pipeline.fromSqlString(FIRST, { schema: { t: 'a' as never } }), 'list of column names'],
  ])('a wrong argument is a UsageError that says so (%#)', async (make, message) => {
    await expect(make()).rejects.toThrow(message);
    await expect(make()).rejects.toBeInstanceOf(UsageError);
  });
});

describe('from files', () => {
  const files = {
    '1_tidy.sql': `-- query_id: tidying\n${FIRST}`,
    'make_loud.sql': SECOND,
    'deep/er/1_tidy.sql': 'select 1 as one',
    'notes.txt': 'select',
  };

  test.each([
    [undefined, ['1_tidy', 'make_loud']],
    ['**/*.sql', ['1_tidy', 'deep/er/1_tidy', 'make_loud']],
    ['deep/**/*.sql', ['1_tidy']],
    ['make_*.sql', ['make_loud']],
    ['[0-9]*.sql', ['1_tidy']],
  ])('the pattern %s', async (pattern, expected) => {
    expect(queryIds(await Pipeline.fromSqlFiles(folderOf(files), { pattern })).sort()).toEqual(expected);
  });

  test('takes ids from comments, which are no descriptions', async () => {
    const pipeline = await Pipeline.fromSqlFiles(folderOf(files), { queryIdFrom: 'comment' });
    expect(queryIds(pipeline)).toEqual(['tidying', 'make_loud']);
    expect(pipeline.tableGraph.tables.get('tidy')?.description).toBeUndefined();
  });

  test('a project is read whole, under its config', async () => {
    const folder = folderOf({ ...files, 'lineage-guard.yml': 'pii:\n  columns: [raw.things.label]\nexclude: [deep]' });
    const pipeline = await Pipeline.fromProject(folder);
    expect(queryIds(pipeline)).toEqual(['1_tidy.sql', 'make_loud.sql']);
    expect(ids(pipeline.getPiiColumns())).toEqual(['loud.label', 'raw.things.label', 'tidy.label']);
    expect(queryIds(await Pipeline.fromProject(folder, { paths: ['make_loud.sql'] }))).toEqual(['make_loud.sql']);
  });

  test('a wrong folder or pattern says how to mend it', async () => {
    const folder = folderOf(files);
    await expect(Pipeline.fromSqlFiles(path.join(folder, 'nope'))).rejects.toThrow('There is no folder');
    await expect(Pipeline.fromProject(path.join(folder, 'nope'))).rejects.toThrow('There is no folder');
    await expect(Pipeline.fromSqlFiles(path.join(folder, 'deep'))).rejects.toThrow('"**/*.sql"');
  });
});
