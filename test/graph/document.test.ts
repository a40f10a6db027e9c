import { expect, test } from 'vitest';
import { documentOf } from '../support/graph.js';

const FILES = {
  'raw.sql': 'create table raw.orders (id int, amount int, state text); grant select on raw.orders to app',
  'totals.sql': `create table totals as
with paid as (select id, amount * 2 as doubled from raw.orders where state = 'paid')
select id,
  sum(doubled) as total
from paid group by id`,
};

test('has the keys of the contract', async () => {
  const document = await documentOf(FILES);
  expect(document.tables).toMatchObject([
    { id: 'raw.orders', columns: ['id', 'amount', 'state'], tags: [] },
    { id: 'totals', columns: ['id', 'total'] },
  ]);
  expect(document.columns.at(-1)).toMatchObject({
    id: 'totals.total',
    table: 'totals',
    name: 'total',
    pii: false,
    tags: [],
    custom: {},
    expression: 'sum(doubled)',
    file: 'totals.sql',
    line: 4,
  });
  expect(document.edges).toMatchObject([
    { from: 'raw.orders.id', to: 'totals.id', kind: 'copy' },
    { from: 'raw.orders.amount', to: 'totals.total', kind: 'aggregate' },
  ]);
  expect(document.rowEdges).toEqual([
    { from: 'raw.orders.id', to: 'totals', kind: 'grouping' },
    { from: 'raw.orders.state', to: 'totals', kind: 'filter' },
  ]);
  expect(document.statements).toMatchObject([
    { file: 'raw.sql', type: 'create-table', status: 'exact', reads: [], writes: ['raw.orders'] },
    { status: 'skipped', writes: [] },
    { reader: 'sqlparser-rs', reads: ['raw.orders'], writes: ['totals'] },
  ]);
  expect(document.statements[2]?.references.toSorted()).toEqual([
    'raw.orders.amount',
    'raw.orders.id',
    'raw.orders.state',
  ]);
});

test('keeps the hops through CTEs', async () => {
  const { hops } = (await documentOf(FILES)).statements.at(-1)!;
  expect(hops?.slice(2)).toEqual([
    { relation: 'paid', column: 'doubled', expression: 'amount * 2', from: ['raw.orders.amount'] },
    { column: 'totals.total', from: [2] },
  ]);
});

test('is plain JSON, whatever order the files come in', async () => {
  const document = await documentOf(FILES);
  expect(JSON.parse(JSON.stringify(document))).toStrictEqual(document);
  expect(await documentOf(Object.fromEntries(Object.entries(FILES).reverse()))).toStrictEqual(document);
});

test('has one edge for a pair of columns, showing its most readable way', async () => {
  const { edges } = await documentOf('insert into t (a) select md5(x) from s; insert into t (a) select x from s');
  expect(edges).toMatchObject([{ from: 's.x', to: 't.a', form: 'raw', otherWays: [{ form: 'hashed' }] }]);
});

test('gives equal logic equal fingerprints from run to run', async () => {
  const print = async (query: string) =>
    (await documentOf(`create table t as ${query}`)).columns.find(({ id }) => id === 't.n')?.fingerprint;
  const plain = await print('select a + 1 as n from s');
  expect(await print('WITH c AS (SELECT (x.A + 1) AS m FROM s x) SELECT m AS n FROM c')).toBe(plain);
  expect(await print('select a + 2 as n from s')).not.toBe(plain);
});

test('keeps names that look like keys of an object or like other ids apart', async () => {
  const { columns } = await documentOf(
    'create table a.b (c int); create table a ("b.c" int, "__proto__" int, "constructor" int)',
    { dialect: 'postgres' },
  );
  expect(columns.map(({ id }) => id).sort()).toEqual(['a.__proto__', 'a.b.c', 'a.b.c#2', 'a.constructor']);
});
