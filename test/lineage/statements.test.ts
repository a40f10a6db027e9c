import { describe, expect, test } from 'vitest';
import { lineageOf, testEdges } from './lineage.js';

const T = 'create table t (a int, b int);';
const O = 'create table o (x int, y int);';

// prettier-ignore
describe('INSERT', () => testEdges([
  ['by position', 'postgres', `${O} insert into o select b, a from t`, 'o.x <- t.b; o.y <- t.a'],
  ['a column list', 'postgres', `${O} insert into o (y, x) select b, a from t`, 'o.x <- t.a; o.y <- t.b'],
  ['an unknown target takes the names selected', 'postgres', 'insert into o select a x from t', 'o.x <- t.a'],
  ['fewer values than columns', 'postgres', `${O} insert into o select a from t`, 'o.x <- t.a'],
  ['BY NAME', 'duckdb', `${O} insert into o by name select a y, b x from t`, 'o.x <- t.b; o.y <- t.a'],
  ['partitions', 'hive', `create table o (x int) partitioned by (d string, h int); insert overwrite table o partition (d = 'a', h) select a, b from t`, 'o.x <- t.a; o.h <- t.b'],
  ['ON CONFLICT', 'postgres', `${O} insert into o select a, b from t on conflict (x) do update set y = excluded.x + o.x`, 'o.x <- t.a; o.y <- t.a t.b o.x'],
  ['ON DUPLICATE KEY', 'mysql', `${O} insert into o (x) select a from t on duplicate key update y = values(x)`, 'o.x <- t.a; o.y <- t.a'],
  ['INSERT FIRST', 'oracle', 'insert first when a > 1 then into o (x) values (a) else into p (y) values (b) select a, b from t', 'o.x <- t.a; p.y <- t.b'],
  ['FROM first', 'hive', 'from t insert overwrite table o select a insert into table p select b', 'o.a <- t.a; p.b <- t.b'],
  ['RETURNING in a CTE', 'postgres', `${T} ${O} with gone as (delete from t returning *) insert into o select * from gone`, 'o.x <- t.a; o.y <- t.b'],
  ['OUTPUT INTO', 'tsql', `${T} ${O} delete from t output deleted.a, deleted.b into o (y, x)`, 'o.x <- t.b; o.y <- t.a'],
]));

// prettier-ignore
describe('UPDATE and MERGE', () => testEdges([
  ['from its own row', 'postgres', 'update o set x = y + 1', 'o.x <- o.y'],
  ['a tuple from a subquery', 'postgres', 'update o set (x, y) = (select b, a from t where t.a = o.x)', 'o.x <- t.b; o.y <- t.a'],
  ['an alias declared in FROM', 'tsql', 'update r set r.x = t.a from o r join t on t.b = r.y', 'o.x <- t.a'],
  ['through a CTE that renames', 'tsql', 'with c as (select o.x as old, t.a from t join o on o.k = t.k) update c set old = a', 'o.x <- t.a'],
  ['several tables', 'mysql', 'update o join t on o.x = t.a set o.y = t.b, t.a = o.x', 'o.y <- t.b; t.a <- o.x'],
  ['MERGE', 'snowflake', 'merge into o using t on o.x = t.a when matched then update set y = t.b when not matched then insert (x) values (a)', 'o.x <- t.a; o.y <- t.b'],
  ['MERGE with stars', 'databricks', `${O} merge into o using (select a y, b x from t) s on o.x = s.x when matched then update set * when not matched then insert *`, 'o.x <- t.b; o.y <- t.a'],
  ['INSERT ROW', 'bigquery', `${T} ${O} merge o using t on false when not matched then insert row`, 'o.x <- t.a; o.y <- t.b'],
]));

// prettier-ignore
describe('CREATE', () => testEdges([
  ['a view renames by position', 'postgres', 'create view o (x, y) as select b, a from t', 'o.x <- t.b; o.y <- t.a'],
  ['LIKE copies no data', 'postgres', `${T} create table o (like t)`, ''],
  ['CLONE does', 'snowflake', `${T} create table o clone t`, 'o.a <- t.a; o.b <- t.b'],
  ['a generated column', 'postgres', 'create table o (x int, y int generated always as (x * 2) stored)', 'o.y <- o.x'],
  ['a conversion from another column', 'postgres', `${O} alter table o alter x type text using y::text, alter y type bigint using y::bigint`, 'o.x <- o.y'],
  ['a dynamic table', 'snowflake', `create dynamic table o target_lag = '1 hour' warehouse = w as select a from t`, 'o.a <- t.a'],
]));

// prettier-ignore
describe('functions and variables', () => testEdges([
  ['only the arguments that a function uses', 'bigquery', 'create temp function f(p int64, q int64) as (q * 2); create table o as select f(a, b) x from t', 'o.x <- t.b'],
  ['a function that reads a table', 'postgres', `create function f(k int) returns int as $$ select d from u where u.id = k $$ language sql; create table o as select f(a) x from t`, 'o.x <- u.d'],
  ['a function of several statements', 'postgres', `create function f(k int) returns text as $$ declare v text; begin if k < 0 then return (select max(e) from w); end if; select d into v from u where u.id = k; return lower(v); end $$ language plpgsql; create table o as select f(a) x from t`, 'o.x <- u.d w.e'],
  ['a function of several statements', 'tsql', 'create function dbo.f(@k int) returns int as begin declare @v int; select @v = d from u where id = @k; return @v + @k end\ngo\nselect dbo.f(a) as x into o from t', 'o.x <- u.d t.a'],
  ['a function of several statements', 'oracle', 'create function f(k number) return number is v number; begin select d into v from u where u.id = k; return v; end;\n/\ncreate table o as select f(a) x from t', 'o.x <- u.d'],
  ['a table macro', 'duckdb', 'create macro m(k) as table select a + k as x from t; create table o as select * from m(2)', 'o.x <- t.a'],
  ['a variable carries its value', 'tsql', 'declare @top int; select @top = max(a) from t; insert into o (x) values (@top)', 'o.x <- t.a'],
  ['a variable is no column', 'bigquery', 'declare cut int64 default (select max(d) from u); create table o as select a + cut x from t', 'o.x <- t.a u.d'],
  ['a procedure body', 'postgres', 'create procedure p() language plpgsql as $$ begin insert into o (x) select a from t; end $$', 'o.x <- t.a'],
]));

// prettier-ignore
describe('exports', () => testEdges([
  ['COPY TO', 'postgres', `copy (select a from t) to '/tmp/out.csv'`, '/tmp/out.csv.a <- t.a'],
  ['UNLOAD', 'redshift', `unload ('select a from t') to 's3://bucket/x' iam_role default`, 's3://bucket/x.a <- t.a'],
  ['EXPORT DATA', 'bigquery', `export data options (uri = 'gs://bucket/x', format = 'CSV') as select a from t`, 'gs://bucket/x.a <- t.a'],
]));

test.each([
  ['update o set x = 1', [], ['o']],
  ['update o set x = (select max(y) from o)', ['o'], ['o']],
  ['delete from o where x in (select a from t)', ['t'], ['o']],
  ['merge into o using t on o.x = t.a when matched then delete', ['t'], ['o']],
  ['with w as (select * from t) select * from w', ['t'], []],
])('reads and writes of %s', async (sql, reads, writes) => {
  expect((await lineageOf('postgres', sql)).statements).toMatchObject([{ reads, writes }]);
});
