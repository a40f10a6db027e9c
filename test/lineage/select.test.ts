import { describe } from 'vitest';
import { testEdges } from './lineage.js';

const T = 'create table t (a int, b int, c int);';
const U = 'create table u (a int, d int);';

// prettier-ignore
describe('expressions', () => testEdges([
  ['literals and count(*) have no edges', 'postgres', `create table o as select 1 x, count(*) y, 'a' z from t`, ''],
  ['CASE conditions count', 'postgres', 'create table o as select case when a > 1 then b else 0 end x from t', 'o.x <- t.a t.b'],
  ['FILTER counts', 'postgres', 'create table o as select sum(a) filter (where b > 0) x from t', 'o.x <- t.a t.b'],
  ['named windows extend each other', 'postgres', 'create table o as select sum(a) over w2 x from t window w1 as (partition by b), w2 as (w1 order by c)', 'o.x <- t.a t.b t.c'],
  ['WITHIN GROUP', 'snowflake', `create table o as select listagg(a, ',') within group (order by b) x from t`, 'o.x <- t.a t.b'],
  ['a scalar subquery gives what it selects', 'postgres', 'create table o as select (select max(d) from u where u.a = t.a) x from t', 'o.x <- u.d'],
  ['EXISTS gives no value', 'postgres', 'create table o as select exists (select d from u where u.a = t.a) x from t', ''],
  ['a lambda parameter is no column', 'duckdb', 'create table o as select list_transform(a, v -> v + b) x from t', 'o.x <- t.a t.b'],
  ['a lambda of two parameters', 'spark', 'create table o as select aggregate(a, 0, (sum, v) -> sum + v * b) x from t', 'o.x <- t.a t.b'],
  ['a date part is no column', 'snowflake', 'create table o as select dateadd(day, a, b) x, current_date y from t', 'o.x <- t.a t.b'],
  ['a trailing date part is no column', 'bigquery', 'create table o as select date_trunc(a, month) x, date_diff(a, b, day) y from t', 'o.x <- t.a; o.y <- t.a t.b'],
  ['a pseudo-column is no column', 'oracle', `${T} create table o as select rownum x, sysdate y, a from t`, 'o.a <- t.a'],
  ['a sequence is no table', 'oracle', `${T} create table o as select ids.nextval x, a from t`, 'o.a <- t.a'],
  ['a parameter is no column', 'tsql', 'select a + @rate as x into o from t', 'o.x <- t.a'],
  ['a string in double quotes', 'sqlite', `${T} create table o as select "a" x, "none" y from t`, 'o.x <- t.a'],
]));

// prettier-ignore
describe('names', () => testEdges([
  ['a known schema settles a bare name', 'postgres', `${T} ${U} create table o as select b, d from t join u on t.a = u.a`, 'o.b <- t.b; o.d <- u.d'],
  ['a bare name goes to every unknown table', 'postgres', 'create table o as select b from t join u on t.a = u.a', 'o.b <- t.b u.b'],
  ['a listed column beats an unknown table', 'postgres', `${T} create table o as select b, z from t, u`, 'o.b <- t.b; o.z <- u.z'],
  ['an inner name hides an outer one', 'postgres', `${T} ${U} create table o as select (select max(a + b) from u) x from t`, 'o.x <- u.a t.b'],
  ['a lateral alias', 'snowflake', `${T} create table o as select a + 1 x, x * b y from t`, 'o.x <- t.a; o.y <- t.a t.b'],
  ['a column beats a lateral alias', 'duckdb', `${T} create table o as select a b, b y from t`, 'o.b <- t.a; o.y <- t.b'],
  ['an alias beats a column', 'clickhouse', `${T} create view o as select a as b, b as y from t`, 'o.b <- t.a; o.y <- t.a'],
  ['no lateral aliases', 'postgres', 'create table o as select a x, x y from t', 'o.x <- t.a; o.y <- t.x'],
  ['a CTE hides a table, but not from itself', 'postgres', 'create table o as with t as (select a b from t) select b from t', 'o.b <- t.a'],
  ['a CTE column list', 'postgres', 'create table o as with w (x, y) as (select a, b from t) select y from w', 'o.y <- t.b'],
  ['a table alias renames columns', 'postgres', `${T} create table o as select y, c from t r (x, y)`, 'o.y <- t.b; o.c <- t.c'],
  ['a column by position', 'snowflake', 'create table o as select $2 x, w.$1 y from (select a, b from t) w', 'o.x <- t.b; o.y <- t.a'],
  ['a longer qualifier', 'postgres', 'create table o as select s.t.a, t.b from s.t', 'o.a <- s.t.a; o.b <- s.t.b'],
  ['WITH expression AS name', 'clickhouse', 'create view o as with a + b as total select total * 2 as x from t', 'o.x <- t.a t.b'],
  ['WITH expression AS name reaches a subquery', 'clickhouse', 'create view o as with (select max(d) from u) as top select a / top as x from t', 'o.x <- t.a u.d'],
  ['default names', 'bigquery', 'create table o as select a + 1, b, c + 1 from t', 'o.f0_ <- t.a; o.b <- t.b; o.f1_ <- t.c'],
  ['default names', 'postgres', 'create table o as select max(a), b::text from t', 'o.max <- t.a; o.b <- t.b'],
]));

// prettier-ignore
describe('stars', () => testEdges([
  ['a known table', 'postgres', `${U} create table o as select * from u`, 'o.a <- u.a; o.d <- u.d'],
  ['an unknown table', 'postgres', 'create table o as select * from t', 'o.* <- t.*'],
  ['a name traces through an unknown table', 'postgres', 'create table o as with w as (select * from t) select a from w', 'o.a <- t.a'],
  ['EXCEPT and REPLACE', 'bigquery', `${T} create table o as select * except (a) replace (a + c as b) from t`, 'o.b <- t.a t.c; o.c <- t.c'],
  ['EXCLUDE and RENAME', 'snowflake', `${T} create table o as select * exclude a rename b as x from t`, 'o.x <- t.b; o.c <- t.c'],
  ['ILIKE', 'snowflake', `${T} create table o as select * ilike 'B%' from t`, 'o.b <- t.b'],
  ['COLUMNS repeats its expression', 'duckdb', `${T} create table o as select columns('a|b') + c from t`, 'o.a <- t.a t.c; o.b <- t.b t.c'],
  ['COLUMNS in an alias', 'duckdb', `${U} create table o as select min(columns(*)) as "min_\\0" from u`, 'o.min_a <- u.a; o.min_d <- u.d'],
  ['a whole row', 'postgres', `${U} create table o as select to_json(r) x from u r`, 'o.x <- u.a u.d'],
  ['a whole row of an unknown table', 'bigquery', 'create table o as select array_agg(r) x from u r', 'o.x <- u.*'],
  ['a star as an argument', 'snowflake', `${U} create table o as select object_construct(*) x from u`, 'o.x <- u.a u.d'],
]));

// prettier-ignore
describe('joins', () => testEdges([
  ['USING leaves one column', 'postgres', `${T} ${U} create table o as select * from t left join u using (a)`, 'o.a <- t.a; o.b <- t.b; o.c <- t.c; o.d <- u.d'],
  ['the key of a full join is either side', 'postgres', `${T} ${U} create table o as select a from t full join u using (a)`, 'o.a <- t.a u.a'],
  ['NATURAL', 'mysql', `${T} ${U} create table o as select a, d from t natural right join u`, 'o.a <- u.a; o.d <- u.d'],
  ['a semi join gives only its left side', 'spark', `${T} ${U} create table o as select * from u left semi join t on t.a = u.a`, 'o.a <- u.a; o.d <- u.d'],
  ['LATERAL', 'postgres', 'create table o as select x from t, lateral (select t.a + u.d x from u) l', 'o.x <- t.a u.d'],
  ['APPLY', 'tsql', 'select v.x into o from t cross apply (values (t.a), (t.b)) v (x)', 'o.x <- t.a t.b'],
]));

// prettier-ignore
describe('set operations', () => testEdges([
  ['by position', 'postgres', 'create table o as select a, b from t union all select d, a from u', 'o.a <- t.a u.d; o.b <- t.b u.a'],
  ['by name', 'duckdb', 'create table o as select a, b from t union all by name select d, a from u', 'o.a <- t.a u.a; o.b <- t.b; o.d <- u.d'],
  ['EXCEPT takes no value from its right side', 'postgres', 'create table o as select a from t except select d from u', 'o.a <- t.a'],
  ['INTERSECT takes from both', 'postgres', 'create table o as select a from t intersect select d from u', 'o.a <- t.a u.d'],
  ['recursion settles', 'postgres', 'create table o as with recursive r (x, y, z) as (select a, b, c from t union all select y, z, x from r) select x from r', 'o.x <- t.a t.b t.c'],
  ['recursion with no keyword', 'tsql', 'with r as (select a from t union all select u.d from r join u on u.a = r.a) select a into o from r', 'o.a <- t.a u.d'],
]));

// prettier-ignore
describe('row edges', () => testEdges([
  ['WHERE and ON', 'postgres', 'create table o as select 1 x from t join u on t.a = u.a where t.b > 0', 'o <- t.a u.a t.b'],
  ['GROUP BY an ordinal, and HAVING', 'postgres', 'create table o as select a, sum(b) x from t group by 1 having max(c) > 0', 'o <- t.a t.c'],
  ['GROUP BY ALL', 'duckdb', 'create table o as select a, b + 1 y, sum(c) x from t group by all', 'o <- t.a t.b'],
  ['grouping sets', 'postgres', 'create table o as select sum(c) x from t group by grouping sets ((a), (a, b), ())', 'o <- t.a t.b'],
  ['QUALIFY by an alias', 'snowflake', `${T} create table o as select row_number() over (partition by a order by b) n from t qualify n = 1`, 'o <- t.a t.b'],
  ['DISTINCT', 'postgres', 'create table o as select distinct a, b from t', 'o <- t.a t.b'],
  ['an order alone decides nothing', 'postgres', 'create table o as select a from t order by b', ''],
  ['an order with a limit does', 'postgres', 'create table o as select a from t order by b limit 3', 'o <- t.b'],
  ['TOP', 'tsql', 'select top 3 a into o from t order by b', 'o <- t.b'],
  ['EXCEPT', 'postgres', 'create table o as select a from t except select d from u', 'o <- t.a u.d'],
  ['a subquery in a filter', 'postgres', 'create table o as select 1 x from t where t.a in (select u.a from u where u.d > 0)', 'o <- t.a u.a u.d'],
  ['an unused CTE decides nothing', 'postgres', 'create table o as with w as (select a from u where d > 0) select a from t', ''],
  ['a function that multiplies rows', 'postgres', 'create table o as select unnest(a) x, b from t', 'o <- t.a'],
  ['DELETE', 'postgres', 'delete from t using u where t.a = u.d', 't <- t.a u.d'],
], 'rowEdges'));
