import { expect, test } from 'vitest';
import { lineageOf } from './lineage.js';

const TABLES = 'create table t (a int, b int);\ncreate table u (a int, d int);\ncreate table o (x int);\n';

async function issuesOf(sql: string, dialect = 'postgres') {
  return (await lineageOf(dialect, TABLES + sql)).issues;
}

test.each([
  ['select z from t', 'unknown-column', 'Column z is not in t.'],
  ['select u.b from t, u', 'unknown-column', 'Column b is not in u.'],
  ['select b from (select a from t) w', 'unknown-column', 'Column b is not in any table'],
  ['select 1 from t join u using (b)', 'unknown-column', 'Column b is not in u.'],
  ['insert into o (z) select a from t', 'unknown-column', 'Column z is not in o.'],
  ['update o set z = 1', 'unknown-column', 'Column z is not in o.'],
  ['select a from t, u', 'ambiguous-column', 'Column a is in t and u.'],
  ['select a from t union select a, d from u', 'union-width', '1 and 2 columns'],
  ['insert into o select a, b from t', 'insert-width', '2 values for 1 column'],
])('%s is an error', async (sql, code, words) => {
  expect(await issuesOf(sql)).toMatchObject([
    { code, severity: 'error', line: 4, message: expect.stringContaining(words) },
  ]);
});

test.each([
  'select z from t, elsewhere',
  'select a from t join u using (a)',
  'select t.a from t, u order by a',
  'select a + b as total from t order by total',
  'select b as k, count(*) from t group by k',
  'select a from t union select d from u order by a',
  'select a from t where exists (select 1 from u where d = b)',
])('%s is none', async (sql) => {
  expect(await issuesOf(sql)).toEqual([]);
});

test.each([
  'select b.city, count(*) from t group by city',
  'select t.a, count(*) from t, u group by a',
  'select t.a from t, u qualify row_number() over (partition by a) = 1',
  'select `p.d.t`.a from `p.d.t`',
])('%s is none in BigQuery', async (sql) => {
  expect(await issuesOf(sql, 'bigquery')).toEqual([]);
});

test('an unknown column is reported on its own line, and still traced', async () => {
  const { issues, edges } = await lineageOf('postgres', `${TABLES}create table p as select a,\n  z\nfrom t`);
  expect(issues).toMatchObject([{ code: 'unknown-column', line: 5 }]);
  expect(edges).toContainEqual(expect.objectContaining({ from: 't.z', to: 'p.z' }));
});

test('a star is worth a warning only when it repeats a name', async () => {
  expect(await issuesOf('create table p as select * from t, o')).toMatchObject([
    { code: 'star-over-several-tables', severity: 'info' },
  ]);
  expect(await issuesOf('create table p as select * from t, u')).toMatchObject([
    { code: 'star-over-several-tables', severity: 'warning' },
  ]);
  expect(await issuesOf('create table p as select * from elsewhere')).toMatchObject([
    { code: 'star-over-unknown-table', severity: 'info' },
  ]);
});

test('a statement that cannot be read sends the columns that it names to its target', async () => {
  const { statements, edges } = await lineageOf('postgres', `${TABLES}insert into o select b ?!? (( from t`);
  expect(statements.at(-1)).toMatchObject({ status: 'unread', reads: ['t'], writes: ['o'] });
  expect(edges).toContainEqual(expect.objectContaining({ from: 't.b', to: 'o.*' }));
  expect(edges.filter(({ from }) => from === 't.a')).toEqual([]);
});
