import { expect, test } from 'vitest';
import { type ExecutionContext, Pipeline } from '../../src/index.js';
import { statusesOf } from './support.js';

const pipelineOf = (scripts: Record<string, string>) => Pipeline.fromDict(scripts, { dialect: 'postgres' });
const failOn = (pattern: RegExp) => (sql: string) => {
  if (pattern.test(sql)) throw new Error('no luck');
};

test('starts a statement as soon as its own needs are done, while another still runs', async () => {
  const pipeline = await pipelineOf({ slow: 'SELECT 1 AS x', a: 'SELECT 1 AS x', b: 'SELECT x FROM a' });
  let release = () => {};
  const slow = new Promise<void>((resolve) => (release = resolve));
  const executor = (sql: string) => (sql.includes('slow') ? slow : sql.includes('TABLE b') ? release() : undefined);
  expect((await pipeline.run({ executor, maxWorkers: 2 })).status).toBe('succeeded');
});

test.each([1, 3])('runs %i at once, and never two on one connection', async (maxWorkers) => {
  const pipeline = await Pipeline.fromSqlList(Array.from({ length: 9 }, (_, n) => `CREATE TABLE t${n} (a int)`));
  const active = new Set<number>();
  let most = 0;
  const executor = async (_: string, { connection }: ExecutionContext) => {
    expect(active.has(connection)).toBe(false);
    most = Math.max(most, active.add(connection).size);
    await new Promise(setImmediate);
    active.delete(connection);
  };
  expect((await pipeline.run({ executor, maxWorkers })).status).toBe('succeeded');
  expect(most).toBe(maxWorkers);
});

test('a failure skips what depends on it, and nothing else', async () => {
  const pipeline = await pipelineOf({ a: 'SELECT 1 AS x', b: 'SELECT x FROM a', c: 'SELECT x FROM b', d: 'SELECT 1' });
  const progress: string[] = [];
  const result = await pipeline.run({
    executor: failOn(/TABLE a/),
    onProgress: (_, done, total) => progress.push(`${done}/${total}`),
  });
  expect(result.status).toBe('failed');
  expect(result.statements).toMatchObject([
    { id: 'a', status: 'failed', error: 'no luck' },
    { id: 'b', status: 'skipped', cause: 'a', elapsedMs: 0 },
    { id: 'c', status: 'skipped', cause: 'a' },
    { id: 'd', status: 'succeeded' },
  ]);
  expect(result.statements[3]!.elapsedMs).toBeGreaterThan(0);
  expect(progress).toEqual(['1/4', '2/4', '3/4', '4/4']);
});

test('a setting reaches each connection of its file, and no other', async () => {
  const pipeline = await pipelineOf({
    one: 'SET search_path TO s; CREATE TABLE a (x int); CREATE TABLE b (x int); INSERT INTO b VALUES (1)',
    two: 'CREATE TABLE c AS SELECT x FROM s.b',
  });
  const set = new Set<number>();
  const seen: string[] = [];
  await pipeline.run({
    executor(sql, { connection }) {
      if (sql.startsWith('SET')) set.add(connection);
      else seen.push(`${sql.split(' ')[2]} ${set.has(connection)}`);
    },
  });
  expect(seen).toEqual(['a true', 'b true', 'b true', 'c false']);
});

test('a setting that fails skips the rest of its file', async () => {
  const pipeline = await pipelineOf({ one: 'SET role = x; CREATE TABLE a (x int); CREATE TABLE b (x int)' });
  expect(statusesOf(await pipeline.run({ executor: failOn(/^SET/), maxWorkers: 1 }))).toEqual([
    'SET: failed',
    'CREATE TABLE a: skipped',
    'CREATE TABLE b: skipped',
  ]);
});

test('a database that gives no connection fails the statements', async () => {
  const pipeline = await pipelineOf({ a: 'SELECT 1 AS x', b: 'SELECT x FROM a' });
  const result = await pipeline.run({ executor: { connect: () => Promise.reject(new Error('too many clients')) } });
  expect(result.statements).toMatchObject([{ status: 'failed', error: 'too many clients' }, { status: 'skipped' }]);
});

test('an abort starts nothing more, rolls back, and closes every connection', async () => {
  const pipeline = await pipelineOf({
    one: 'BEGIN; CREATE TABLE a (x int); INSERT INTO a VALUES (1); COMMIT',
    b: 'SELECT x FROM a',
  });
  const stop = new AbortController();
  const sent: string[] = [];
  const connection = {
    async execute(sql: string) {
      sent.push(sql.split(' ')[0]!);
      if (sql.startsWith('CREATE')) stop.abort();
    },
    close: () => void sent.push('closed'),
  };
  const result = await pipeline.run({ executor: { connect: async () => connection }, signal: stop.signal });
  expect(sent).toEqual(['BEGIN', 'CREATE', 'ROLLBACK', 'closed']);
  expect(result.status).toBe('cancelled');
  expect(result.statements.map(({ status }) => status)).toEqual([
    'rolled-back',
    'rolled-back',
    'cancelled',
    'cancelled',
    'cancelled',
  ]);
});

test('a signal that has aborted already runs nothing', async () => {
  const result = await (
    await pipelineOf({ a: 'SELECT 1' })
  ).run({ executor: failOn(/./), signal: AbortSignal.abort() });
  expect(statusesOf(result)).toEqual(['CREATE TABLE a: cancelled']);
});

test('a subpipeline and a stored pipeline run too', async () => {
  const pipeline = await pipelineOf({ setup: 'CREATE SCHEMA s', 's.a': 'SELECT 1 AS x', 's.b': 'SELECT 2 AS x' });
  const executor = () => undefined;
  const part = pipeline.buildSubpipeline('s.b');
  expect(statusesOf(await part.run({ executor }))).toEqual([
    'CREATE SCHEMA s: succeeded',
    'CREATE TABLE s.b: succeeded',
  ]);
  expect(await part.export('airflow')).toMatch(/^(?!.*s\.a).*CREATE SCHEMA.*s\.b/s);
  const stored = await Pipeline.fromJSON(JSON.stringify(pipeline));
  expect((await stored.run({ executor })).statements).toHaveLength(3);
});

test('bad options are refused before anything runs', async () => {
  const pipeline = await pipelineOf({ a: 'SELECT 1' });
  await expect(pipeline.run({} as never)).rejects.toThrow('needs an executor');
  await expect(pipeline.run({ executor: () => 1, maxWorkers: 0 })).rejects.toThrow('whole number from 1');
});
