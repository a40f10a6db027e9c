import { describe, expect, test } from 'vitest';
import { documentOf, type Files } from '../support/graph.js';

const SOURCE = `create table s (
  a int, -- First [owner: ann, tags: x y, unit: kg]
  b int, -- Second [owner: ann, tags: y z]
  c int, -- [owner: bob]
  d int
);`;

async function columnsOf(files: Files) {
  return Object.fromEntries((await documentOf(files)).columns.map((column) => [column.id, column]));
}

describe('inheritance', () => {
  test('tags unite downstream', async () => {
    const columns = await columnsOf(`${SOURCE} create table t as select a + b as n from s; create table u as select
      n -- [tags: own]
      from t`);
    expect(columns['u.n']?.tags).toEqual(['own', 'x', 'y', 'z']);
    expect(columns['s.a']?.tags).toEqual(['x', 'y']);
  });

  test('an owner is inherited when all owned sources agree', async () => {
    const columns = await columnsOf(`${SOURCE} create table t as select a + b + d as same, a + c as mixed from s`);
    expect([columns['t.same']?.owner, columns['t.mixed']?.owner]).toEqual(['ann', undefined]);
  });

  test('a description is inherited by plain copies, and custom keys by nothing', async () => {
    const columns = await columnsOf(`${SOURCE} create table t as select a as copy, a + 1 as more from s`);
    expect(columns['t.copy']).toMatchObject({ description: 'First', custom: {} });
    expect(columns['t.copy']?.custom).toEqual({});
    expect(columns['t.more']?.description).toBeUndefined();
    expect(columns['s.a']?.custom).toEqual({ unit: 'kg' });
  });

  test('explicit beats inherited, and is what goes on', async () => {
    const columns = await columnsOf(`${SOURCE} create table t as select
      a -- Mine [owner: cy]
      from s; create table u as select a from t`);
    expect(columns['u.a']).toMatchObject({ description: 'Mine', owner: 'cy' });
  });

  test('nothing is inherited from a filter', async () => {
    const columns = await columnsOf(`${SOURCE} create table t as select d from s where a > 0`);
    expect(columns['t.d']?.tags).toEqual([]);
  });

  test('columns that feed one another still inherit', async () => {
    const columns = await columnsOf(`${SOURCE} create table t as select a from s; create table u as select a from t;
      insert into t select a from u`);
    expect(columns['u.a']).toMatchObject({ owner: 'ann', tags: ['x', 'y'], description: 'First' });
    expect(columns['t.a']).toMatchObject({ owner: 'ann', description: 'First' });
  });
});

describe('marks', () => {
  test('stand in ALTER and COMMENT too', async () => {
    const columns = await columnsOf(`create table t (a int);
      alter table t add column b text; -- Added [pii: true]
      comment on column t.a is 'Said [owner: ann]'`);
    expect(columns['t.a']).toMatchObject({ description: 'Said', owner: 'ann' });
    expect(columns['t.b']).toMatchObject({ description: 'Added', pii: true });
  });

  test('describe a table from above its CREATE, where pii marks no column', async () => {
    const { tables, columns } = await documentOf('-- All users [owner: ann, tags: pii]\ncreate table t (a int)');
    expect(tables).toMatchObject([{ description: 'All users', owner: 'ann', tags: ['pii'] }]);
    expect(columns).toMatchObject([{ pii: false, tags: [] }]);
  });

  test('on a column that does not exist are reported', async () => {
    const { issues } = await documentOf(`create table t (a int);\ncomment on column t.b is '[pii: true]'`);
    expect(issues).toMatchObject([{ code: 'unmatched-mark', line: 2 }]);
  });

  test('on a plain copy in a query that builds nothing still mark its source', async () => {
    const columns = await columnsOf(`create table t (a text, b text);
      select a, -- [pii: true]
        upper(b) as c -- [pii: true]
      from t`);
    expect([columns['t.a']?.pii, columns['t.b']?.pii]).toEqual([true, false]);
  });
});
