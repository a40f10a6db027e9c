import { describe, expect, test } from 'vitest';
import { findColumn } from '../../src/api/find-column.js';
import { traceText } from '../../src/report/commands/trace-text.js';
import { traceColumn } from '../../src/report/commands/trace.js';
import { documentOf, graphOf } from '../support/graph.js';
import { cli, json } from './run.js';

async function treeOf(sql: string, column: string, reach = {}) {
  const document = await documentOf(sql);
  return traceText(document, traceColumn(document, column, { up: false, down: true, ...reach }), false);
}

test('upstream, in the example', async () => {
  const { upstream, downstream } = await json(['trace', 'daily_revenue.REVENUE', '--up']);
  expect(upstream.map(({ from }: any) => from).sort()).toEqual([
    'raw.orders.shipping_fee',
    'raw.orders.subtotal',
    'staging.orders.amount',
  ]);
  expect(downstream).toBeUndefined();
});

test('a column that nothing names is followed through stars', async () => {
  const sql = 'CREATE TABLE b AS SELECT * FROM a; CREATE TABLE c AS SELECT * FROM b';
  expect((await json(['trace', 'a.city', '-e', sql])).downstream.map(({ to }: any) => to)).toEqual([
    'b.city',
    'c.city',
  ]);
});

test('a mistyped column exits with 2', async () => {
  expect(await cli(['trace', 'raw.customers.emial'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('raw.customers.email'),
  });
});

test('a column that is met again is not unfolded again', async () => {
  const sql = `CREATE TABLE b AS SELECT x, x + 1 AS y FROM a;
    CREATE TABLE c AS SELECT x * y AS z FROM b;
    CREATE TABLE d AS SELECT z FROM c WHERE z > 0;`;
  expect((await treeOf(sql, 'a.x')).replace(/ {2}\w+ {2}script.sql:\d/g, '').split('Goes to\n')[1]).toBe(
    ['├─ b.x', '│  └─ c.z', '│     ├─ d.z', '│     └─ rows of d  filter', '└─ b.y', '   └─ c.z  (see above)', ''].join(
      '\n',
    ),
  );
  expect(await treeOf(sql, 'a.x', { depth: 1 })).not.toContain('c.z');
});

test('a long chain keeps its lines short, and a loop ends', async () => {
  const steps = Array.from({ length: 300 }, (_, at) => `CREATE TABLE t${at + 1} AS SELECT x FROM t${at};`);
  const lines = (await treeOf(`${steps.join('\n')} INSERT INTO t0 SELECT x FROM t300`, 't0.x')).split('\n');
  expect(lines.at(-2)).toMatch(/step 301: t0\.x.*see above/);
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(140);
});

describe('naming a column', () => {
  const SQL = 'CREATE TABLE raw.users (id int, email text); CREATE TABLE mart.users AS SELECT id FROM raw.users';
  test.each(['raw.users.email', 'EMAIL', '"users"."email"'])('%s', async (typed) => {
    expect(findColumn(await graphOf(SQL), typed)).toBe('raw.users.email');
  });

  test.each([
    ['users.id', /several columns.*mart\.users\.id/s],
    ['raw.users', /is a table.*raw\.users\.email/s],
    ['emale', /nearest:\n {2}raw\.users\.email/],
    ['somewhere.else.email', /nearest:\n {2}raw\.users\.email/],
    ['qqqqqq', /lineage --columns/],
  ])('%s is refused', async (typed, message) => {
    const graph = await graphOf(SQL);
    expect(() => findColumn(graph, typed)).toThrow(message);
  });
});
