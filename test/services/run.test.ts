import { spawn } from 'node:child_process';
import { once } from 'node:events';
import pg from 'pg';
import { afterAll, expect, test, vi } from 'vitest';
import { CLI, cli } from '../cli/run.js';
import { duckRows, EXAMPLE_ROWS, runOn } from '../run/support.js';
import { inVenv } from '../support/python.js';
import { startPostgres } from '../support/postgres.js';

const server = await startPostgres();
afterAll(() => server.stop());

async function rows(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  const result = await client.query({ text, rowMode: 'array' }).finally(() => client.end());
  return result.rows.map((row) => row.join(' '));
}

let databases = 0;
async function newDatabase() {
  const name = `test_${++databases}`;
  await rows(server.urlOf('postgres'), `CREATE DATABASE ${name}`);
  return server.urlOf(name);
}

test('builds the example, and again with --replace, printing no password', async () => {
  const url = await newDatabase();
  for (const flags of [[], ['--replace']]) {
    const { status, stdout, stderr } = await cli(['run', '--database', url, ...flags]);
    expect(status).toBe(0);
    expect(stdout).toContain('on postgres://etl@127.0.0.1');
    expect(stdout + stderr).not.toContain('ter2');
    for (const [sql, expected] of EXAMPLE_ROWS) expect(await rows(url, sql)).toEqual(expected);
  }
});

test('a wrong password stops it before anything runs', async () => {
  const { status, stderr } = await cli(['run', '--database', server.urlOf('postgres').replace('ter2', 'ter3')]);
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /^error: Cannot open postgres:\/\/etl@127\.0\.0\.1:\d+\/postgres: password authentication failed/,
  );
});

test('runs routines, triggers, keys, settings and sessions, with files named against their order', async () => {
  const url = await newDatabase();
  const result = await runOn(url, {
    'a_report.sql': `SET search_path TO shop;
      CREATE TEMP TABLE totals AS SELECT doubled(sum(amount)::int) AS total FROM orders;
      PREPARE note (text) AS INSERT INTO log VALUES ($1);
      EXECUTE note('prepared');
      CREATE TABLE report AS SELECT total, (SELECT count(*) FROM log) AS logged FROM totals;`,
    'b_load.sql': '\\echo loading\nBEGIN; CALL shop.load(); COMMIT; VACUUM shop.orders;',
    'c_people.sql': "INSERT INTO shop.people (mood) VALUES ('glad') ON CONFLICT (mood) DO NOTHING",
    'd_routines.sql': `CREATE FUNCTION shop.doubled(n int) RETURNS int LANGUAGE sql AS 'SELECT n * 2';
      CREATE PROCEDURE shop.load() LANGUAGE plpgsql AS $$ BEGIN INSERT INTO shop.orders VALUES (1, 20), (1, 1); END $$;
      CREATE FUNCTION shop.logged() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN INSERT INTO shop.log VALUES ('order'); RETURN NEW; END $$;
      CREATE TRIGGER on_order AFTER INSERT ON shop.orders FOR EACH ROW EXECUTE FUNCTION shop.logged();`,
    'e_indexes.sql': 'CREATE UNIQUE INDEX ON shop.people (mood)',
    'f_orders.sql': 'CREATE TABLE shop.orders (person int REFERENCES shop.people (id), amount int)',
    'g_tables.sql': `CREATE TABLE shop.log (what text);
      CREATE TABLE shop.people (id int PRIMARY KEY DEFAULT nextval('shop.ids'), mood shop.mood)`,
    'h_types.sql': "CREATE TYPE shop.mood AS ENUM ('glad'); CREATE SEQUENCE shop.ids",
    'i_schema.sql': 'CREATE SCHEMA shop',
  });
  expect(result.statements.filter(({ status }) => status === 'failed')).toEqual([]);
  expect(await rows(url, 'SELECT * FROM shop.report')).toEqual(['42 3']);
});

test('an interrupt cancels the statement on the server and rolls back', async () => {
  const url = await newDatabase();
  const sql = 'BEGIN; CREATE TABLE t (x int); SELECT pg_sleep(600); COMMIT';
  const child = spawn(process.execPath, [CLI, 'run', '-d', 'postgres', '-e', sql, '--database', url]);
  const sleeping = "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
  await vi.waitFor(async () => expect(await rows(url, sleeping)).toHaveLength(1), { timeout: 60_000, interval: 200 });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(await rows(url, `${sleeping} UNION ALL SELECT 1 FROM pg_tables WHERE tablename = 't'`)).toEqual([]);
});

test('a connection that is lost fails its statement, and the rest goes on', async () => {
  const files = { 'a.sql': 'SELECT pg_terminate_backend(pg_backend_pid())', 'b.sql': 'SELECT 1 AS x' };
  const result = await runOn(await newDatabase(), files, { maxWorkers: 1 });
  expect(result.statements.map(({ status }) => status)).toEqual(['failed', 'succeeded']);
});

test.each(['airflow', 'dagster', 'prefect'])('awkward texts are only data in the Python for %s', async (format) => {
  const file = `test/run/__snapshots__/${format}_awkward.py`;
  const { statements, calls } = JSON.parse(await inVenv('python', ['test/services/read_tasks.py', file]));
  expect(calls).toEqual(['run_sql']);
  expect(await duckRows(':memory:', `${statements.join(';')}; FROM verified`)).toEqual(['intact']);
});
