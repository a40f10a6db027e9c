import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderOf } from '../support/folder.js';
import { duckRows, runOn, statusesOf } from './support.js';

const DUCKDB = { dialect: 'duckdb' } as const;
const newFile = () => `${folderOf()}/test.duckdb`;

test('two scripts each keep a temporary table of one name, also across a wait for the other', async () => {
  const file = newFile();
  const result = await runOn(
    file,
    {
      'a.sql': `CREATE TEMP TABLE work AS SELECT 1 AS x; CREATE TABLE first AS SELECT x FROM work;
        CREATE TABLE third AS SELECT s.x + w.x AS x FROM second s, work w`,
      'b.sql':
        'CREATE TEMP TABLE work AS SELECT 10 AS x; CREATE TABLE second AS SELECT f.x + w.x AS x FROM first f, work w',
    },
    DUCKDB,
  );
  expect(result.status).toBe('succeeded');
  expect(await duckRows(file, 'FROM third')).toEqual(['12']);
});

test('USE, variables, macros and bare queries work', async () => {
  const file = newFile();
  const files = {
    'a.sql': "USE shop; SET VARIABLE base = 20; CREATE TABLE t AS SELECT twice(getvariable('base')) AS x",
    'order.sql': 'SELECT x + 2 AS x FROM shop.t',
    'z.sql': 'CREATE SCHEMA shop; CREATE MACRO twice(a) AS a * 2',
  };
  expect((await runOn(file, files, DUCKDB)).status).toBe('succeeded');
  expect(await duckRows(file, 'FROM main."order"')).toEqual(['42']);
});

test('replace works on a new database and on a built one', async () => {
  const file = newFile();
  const files = {
    'a.sql': 'CREATE TABLE first AS SELECT 1 AS x',
    'b.sql': 'USE shop; CREATE TABLE t (x int); INSERT INTO t FROM main.first; CREATE VIEW v AS FROM t',
    'z.sql': 'CREATE SCHEMA shop',
  };
  for (const run of ['new', 'built']) {
    expect((await runOn(file, files, { ...DUCKDB, replace: true })).status, run).toBe('succeeded');
  }
  expect(await duckRows(file, 'FROM shop.t')).toEqual(['1']);
});

test('a failed transaction leaves nothing behind', async () => {
  const file = newFile();
  const sql = "CREATE TABLE t (x int); BEGIN; INSERT INTO t VALUES (1); INSERT INTO t VALUES ('x'); COMMIT";
  expect(statusesOf(await runOn(file, sql, DUCKDB))).toEqual([
    'CREATE TABLE t: succeeded',
    'BEGIN: rolled-back',
    'INSERT t: rolled-back',
    'INSERT t: failed',
    'COMMIT: skipped',
  ]);
  expect(await duckRows(file, 'FROM t')).toEqual([]);
});

test('an abort interrupts a statement that would not end', async () => {
  const sql = 'CREATE TABLE t AS SELECT sum(hash(i)) AS x FROM range(1000000000000000) r(i)';
  const stop = new AbortController();
  const onProgress = () => setTimeout(() => stop.abort(), 50);
  const result = await runOn(':memory:', `CREATE TABLE first (x int); ${sql}`, {
    ...DUCKDB,
    signal: stop.signal,
    onProgress,
  });
  expect(statusesOf(result)).toEqual(['CREATE TABLE first: succeeded', 'CREATE TABLE t: cancelled']);
});

test('four workers give the rows that running a script from top to bottom gives', async () => {
  const table = fc.constantFrom('a', 'b', 'c', 'work');
  const source = fc.constantFrom('a', 'b', 'c', 'work', 'v');
  const statement = fc.oneof(
    fc.tuple(table, fc.nat(9)).map(([into, n]) => `INSERT INTO ${into} VALUES (${n})`),
    fc.tuple(table, source).map(([into, from]) => `INSERT INTO ${into} SELECT x + 1 FROM ${from}`),
    fc.tuple(table, source).map(([of, by]) => `DELETE FROM ${of} WHERE x IN (SELECT min(x) FROM ${by})`),
    fc.tuple(table, source).map(([of, by]) => `BEGIN; UPDATE ${of} SET x = x + (SELECT count(*) FROM ${by}); COMMIT`),
  );
  const start = `CREATE TABLE a (x int); CREATE TABLE b (x int); CREATE TABLE c (x int);
    CREATE TEMP TABLE work (x int); CREATE VIEW v AS SELECT x FROM a`;
  const all = `${['a', 'b', 'c'].map((name) => `SELECT '${name}', x FROM ${name}`).join(' UNION ALL ')} ORDER BY ALL`;
  const property = fc.asyncProperty(fc.array(statement, { minLength: 12, maxLength: 20 }), async (statements) => {
    const [script, file] = [[start, ...statements].join(';\n'), newFile()];
    expect((await runOn(file, script, DUCKDB)).status).toBe('succeeded');
    expect(await duckRows(file, all)).toEqual(await duckRows(':memory:', `${script}; ${all}`));
  });
  await fc.assert(property, { numRuns: 8, seed: 9 });
});
