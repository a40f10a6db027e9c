import { describe, expect, test } from 'vitest';
import { lineageOf, testEdges } from './lineage.js';

const T = 'create table t (a int, b int, c int);';

// prettier-ignore
describe('structs', () => testEdges([
  ['a field does not taint its neighbours', 'bigquery', 'create table o as with w as (select struct(a as x, b as y) s from t) select s.y from w', 'o.y <- t.b'],
  ['through an array and back', 'bigquery', 'create table o as with w as (select array_agg(struct(a, b)) l from t) select e.b from w, unnest(l) e', 'o.b <- t.b'],
  ['through a subscript', 'bigquery', 'create table o as select array_agg(struct(a, b) order by c)[offset(0)].b x from t', 'o.x <- t.b t.c'],
  ['a struct is spread', 'bigquery', 'create table o as select s.* from (select struct(a as x, b as y) s from t)', 'o.x <- t.a; o.y <- t.b'],
  ['SELECT AS STRUCT', 'bigquery', 'create table o as select (select as struct a x, b y).y z from t', 'o.z <- t.b'],
  ['SELECT AS VALUE', 'bigquery', 'create table o as select y from (select as value struct(a as x, b as y) from t)', 'o.y <- t.b'],
  ['named_struct', 'spark', `create table o as select s.y from (select named_struct('x', a, 'y', b) s from t) w`, 'o.y <- t.b'],
  ['a field of a row', 'bigquery', `${T} create table o as select r.b from (select any_value(t) r from t)`, 'o.b <- t.b'],
  ['a declared struct is spread', 'bigquery', 'create table t (s struct<x int64, y struct<p numeric(9, 2), q int64>>); create table o as select s.y.* from t', 'o.p <- t.s; o.q <- t.s'],
  ['declared fields tell two arrays apart', 'bigquery', 'create table t (a array<struct<x int64>>, b array<struct<y int64>>); create table o as select x, y from t, unnest(a), unnest(b)', 'o.x <- t.a; o.y <- t.b'],
  ['a field that the type lacks is still traced', 'spark', 'create table t (s struct<x: int>); create table o as select s.z from t', 'o.z <- t.s'],
  ['a return type names the fields', 'bigquery', 'create temp function f(v int64) returns struct<x int64> as (struct(v + 1)); create table o as select x from (select f(a).* from t)', 'o.x <- t.a'],
  ['either of two rows', 'bigquery', 'create table o as with fresh as (select a from t), old as (select * from u) select if(true, fresh, old).a from fresh, old', 'o.a <- t.a u.a'],
  ['a composite field', 'postgres', 'create table o as select (a).city from t', 'o.city <- t.a'],
]));

// prettier-ignore
describe('table functions', () => testEdges([
  ['UNNEST with an offset', 'bigquery', 'create table o as select e, t.b from t, unnest(t.a) e with offset n', 'o.e <- t.a; o.b <- t.b'],
  ['an array column as a source', 'bigquery', 'create table o as select e.price from t, t.a e', 'o.price <- t.a'],
  ['UNNEST of two arrays', 'postgres', 'create table o as select y from t, unnest(t.a, t.b) e (x, y)', 'o.y <- t.b'],
  ['UNNEST of a map', 'trino', 'create table o as select k, v from t cross join unnest(t.a) as e (k, v)', 'o.k <- t.a; o.v <- t.a'],
  ['FLATTEN', 'snowflake', 'create table o as select f.value:id::int x, t.b from t, lateral flatten(input => t.a) f', 'o.x <- t.a; o.b <- t.b'],
  ['LATERAL VIEW', 'hive', 'create table o as select x, b from t lateral view explode(a) e as x', 'o.x <- t.a; o.b <- t.b'],
  ['stack', 'spark', `create table o as select v from t lateral view stack(2, 'a', a, 'b', b) e as k, v`, 'o.v <- t.a t.b'],
  ['ARRAY JOIN', 'clickhouse', 'create view o as select x, b from t array join a as x', 'o.x <- t.a; o.b <- t.b'],
  ['ARRAY JOIN replaces its column', 'clickhouse', `${T} create view o as select a from t array join a`, 'o.a <- t.a'],
  ['OPENJSON', 'tsql', `select j.x into o from t cross apply openjson(t.a) with (x int '$.x') j`, 'o.x <- t.a'],
  ['JSON_TABLE', 'mysql', `create table o as select j.x from t, json_table(t.a, '$[*]' columns (x int path '$.x')) j`, 'o.x <- t.a'],
  ['a function of one column', 'postgres', `${T} create table o as select g from t, generate_series(a, b) g`, 'o.g <- t.a t.b'],
  ['a struct in a select list', 'duckdb', `create table o as select unnest(s) from (select {'x': a, 'y': b} s from t)`, 'o.x <- t.a; o.y <- t.b'],
  ['a time window', 'flink', `insert into o select window_start x, b from table(tumble(table t, descriptor(a), interval '1' hour))`, 'o.x <- t.a; o.b <- t.b'],
  ['a file', 'duckdb', `create table o as select a from read_csv('in/People.csv')`, 'o.a <- in/People.csv.a'],
]));

// prettier-ignore
describe('pivots', () => testEdges([
  ['PIVOT', 'bigquery', `${T} create table o as select * from t pivot (sum(b) for c in (1 as x, 2 as y))`, 'o.a <- t.a; o.x <- t.b t.c; o.y <- t.b t.c'],
  ['PIVOT', 'tsql', `${T} select a, [east] as x into o from t pivot (sum(b) for c in ([east], [west])) p`, 'o.a <- t.a; o.x <- t.b t.c'],
  ['UNPIVOT', 'snowflake', `${T} create table o as select * from t unpivot (v for k in (b, c))`, 'o.a <- t.a; o.v <- t.b t.c'],
  ['UNPIVOT of pairs', 'bigquery', `create table o as select x, y from t unpivot ((x, y) for k in ((a, b) as 'one', (c, d) as 'two'))`, 'o.x <- t.a t.c; o.y <- t.b t.d'],
]));

test.each([
  ['postgres', `a -> 'user' ->> 'email'`],
  ['snowflake', 'a:user.email::string'],
  ['bigquery', `json_value(a, '$.user.email')`],
  ['bigquery', 'a.user.email'],
  ['spark', `get_json_object(a, '$.user.email')`],
])('an edge keeps its path (%s: %s)', async (dialect, expression) => {
  const { edges } = await lineageOf(dialect, `${T} create table o as select ${expression} as x from t`);
  expect(edges).toMatchObject([{ from: 't.a', to: 'o.x', path: ['user', 'email'] }]);
});
