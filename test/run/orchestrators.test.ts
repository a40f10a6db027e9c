import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { renderLineage } from '../../src/api/render.js';
import { tasksOf } from '../../src/export/orchestrators/tasks.js';
import { Pipeline, type ScheduleOptions } from '../../src/index.js';
import { DIALECTS } from '../../src/sql/dialects/index.js';
import { cli, EXAMPLE } from '../cli/run.js';
import { documentOf, type Files } from '../support/graph.js';
import { awkwardDocument } from './awkward.js';
import { duckRows, planOf } from './support.js';

const FORMATS = ['airflow', 'dagster', 'prefect', 'kestra'] as const;
const EVERY_OPTION: ScheduleOptions = {
  name: 'shop',
  description: 'The shop\'s "marts"',
  schedule: '0 6 * * *',
  startDate: '2026-01-31',
  retries: 1,
  retryDelay: 5,
  timeout: 600,
  tags: ['daily', 'team=finance'],
  owner: 'data-eng',
  group: 'marts',
  keyPrefix: ['prod', 'shop'],
  deployment: 'every-morning',
  namespace: 'company.shop',
  replace: true,
};

const example = await Pipeline.fromProject(`${EXAMPLE}/base`);
const awkward = await awkwardDocument();

// scripts/check-orchestrators.py runs these very files. Run it again when one changes.
describe.each(FORMATS)('the verified output for %s', (format) => {
  const snapshot = (name: string) => `__snapshots__/${format}_${name}.${format === 'kestra' ? 'yml' : 'py'}`;

  test('of the example', () =>
    expect(example.export(format, EVERY_OPTION)).resolves.toMatchFileSnapshot(snapshot('shop')));

  test('of awkward names and strings', () =>
    expect(renderLineage(awkward, format, { retries: 0 })).resolves.toMatchFileSnapshot(snapshot('awkward')));
});

test('the command takes the same options', async () => {
  const flags = Object.entries(EVERY_OPTION).flatMap(([key, value]) => [
    `--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`,
    ...(value === true ? [] : [[value].flat().join(key === 'keyPrefix' ? '/' : ',')]),
  ]);
  expect((await cli(['lineage', '-f', 'dagster', ...flags])).stdout).toBe(
    await example.export('dagster', EVERY_OPTION),
  );
});

describe('Kestra', () => {
  const id = z.string().regex(/^[a-zA-Z0-9][a-zA-Z0-9_-]*$/);
  const duration = z.string().regex(/^PT\d+S$/);
  const queries = z.strictObject({
    id,
    type: z.string().regex(/^io\.kestra\.plugin\.jdbc\.\w+\.Queries$/),
    description: z.string(),
    url: z.string().startsWith('jdbc:'),
    username: z.string().optional(),
    password: z.string().optional(),
    transaction: z.boolean(),
    timeout: duration.optional(),
    retry: z.strictObject({ type: z.literal('constant'), interval: duration, maxAttempts: z.int().min(1) }).optional(),
    sql: z.string(),
  });
  const dag = z.strictObject({
    id,
    type: z.literal('io.kestra.plugin.core.flow.Dag'),
    concurrent: z.int(),
    tasks: z.array(z.strictObject({ task: queries, dependsOn: z.array(id).optional() })).min(1),
  });
  /** The properties that Kestra's documentation gives, as far as the export uses them. */
  const flow = z.strictObject({
    id,
    namespace: z.string().regex(/^[a-z0-9][a-z0-9._-]*$/),
    description: z.string(),
    labels: z.record(z.string(), z.string()).optional(),
    concurrency: z.strictObject({ limit: z.int() }),
    tasks: z.tuple([dag]),
    triggers: z
      .array(z.strictObject({ id, type: z.literal('io.kestra.plugin.core.trigger.Schedule'), cron: z.string() }))
      .optional(),
  });
  const tasksIn = (yaml: string) => flow.parse(parse(yaml, { version: '1.1' })).tasks[0].tasks;

  test('takes its password from a secret', async () => {
    const [first] = tasksIn(
      await example.export('kestra', { ...EVERY_OPTION, database: 'postgres://etl@db:5432/shop' }),
    );
    expect(first!.task).toMatchObject({
      type: 'io.kestra.plugin.jdbc.postgresql.Queries',
      url: 'jdbc:postgresql://db:5432/shop',
      username: 'etl',
      password: "{{ secret('DATABASE_PASSWORD') }}",
      retry: { maxAttempts: 2 },
    });
  });

  test('holds no template tag but the one that prints a brace, and the SQL is intact', async () => {
    const tasks = tasksIn(await renderLineage(awkward, 'kestra'));
    const pieces = tasks.map(({ task }) => task.sql.split("{{ '{' }}"));
    expect(pieces.flat().filter((piece) => /\{[{%#]/.test(piece))).toEqual([]);
    expect(new Set(tasks.map(({ task }) => task.id)).size).toBe(tasks.length);
    const script = pieces.map((each) => each.join('{')).join('');
    expect(await duckRows(':memory:', `${script} FROM verified`)).toEqual(['intact']);
  });
});

describe('tasks', () => {
  const tasksFor = async (files: Files) => tasksOf(await planOf(files, { dialect: 'duckdb' }), DIALECTS.duckdb);

  test('a session is one task, with whatever it waits for halfway', async () => {
    const tasks = await tasksFor({
      'a.sql': 'CREATE TEMP TABLE w AS SELECT 1 x; CREATE TABLE a AS FROM w; CREATE TABLE c AS FROM b, w',
      'b.sql': 'CREATE TABLE b AS FROM a',
      'd.sql': 'CREATE TABLE d AS FROM c, a',
    });
    expect(tasks).toMatchObject([
      { name: 'c', files: ['a.sql', 'b.sql'], statements: { length: 4 }, atomic: true },
      { name: 'd', needs: ['c'], atomic: false },
    ]);
  });

  test('each task repeats what a new DuckDB process would lack', async () => {
    const tasks = await tasksFor({
      'a.sql': 'USE lake; CREATE TABLE a (x int); CREATE TABLE b (x int)',
      'z.sql': "ATTACH 'lake.db'",
    });
    expect(tasks.map(({ statements }) => statements.map(({ sql }) => sql))).toEqual([
      ["ATTACH 'lake.db'", 'USE lake', 'CREATE TABLE a (x int)'],
      ["ATTACH 'lake.db'", 'USE lake', 'CREATE TABLE b (x int)'],
    ]);
  });

  test('an unread statement is a note at the top', async () => {
    const code = await renderLineage(await documentOf('CREATE TABLE a (x int); FROB a'), 'prefect');
    expect(code).toContain('\n# Not read, so its place is a guess: script.sql:1: FROB a\n');
  });
});

test.each<[(typeof FORMATS)[number], ScheduleOptions, string]>([
  ['airflow', { name: 'a"; import os' }, 'name must be a letter'],
  ['airflow', { schedule: 'every day' }, 'five cron fields'],
  ['airflow', { startDate: '2026-02-30' }, 'a day that exists'],
  ['airflow', { catchup: true }, 'needs a startDate'],
  ['airflow', { retries: -1 }, 'whole number from 0'],
  ['dagster', { interval: 60 }, 'not an interval'],
  ['dagster', { connectionId: 'warehouse' }, 'is for airflow'],
  ['prefect', { executor: 'os; x' }, 'module:function'],
  ['prefect', { maxWorkers: 2 }, 'Only one process'],
  ['prefect', { database: 'postgres://me:hunter2@localhost/shop' }, 'never written'],
  ['kestra', { database: 'jdbc:mysql://localhost/shop?password=hunter2' }, 'never written'],
  ['kestra', { database: 'shop.duckdb' }, 'absolute path'],
])('%s refuses %j', (format, options, message) => expect(example.export(format, options)).rejects.toThrow(message));
