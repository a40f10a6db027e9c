import type { DialectName } from '../../src/sql/dialect.js';

/**
 * A script and its value edges: `x=t.a,t.b` says that `x` comes from those two columns.
 * A target with no table is a column of `r`, and a bare query is made the table `r`.
 */
export type Construct = readonly [dialect: DialectName, sql: string, edges: string];

export const EXPRESSIONS: Construct[] = [
  [
    'generic',
    `select a between b and c as x, d not in (1, e) as y, f is not distinct from g as z from t`,
    'x=t.a,t.b,t.c y=t.d,t.e z=t.f,t.g',
  ],
  [
    'generic',
    `select substring(a from b for c) x, trim(both d from e) y, position(f in g) z, overlay(h placing i from 1) w from t`,
    'x=t.a,t.b,t.c y=t.d,t.e z=t.f,t.g w=t.h,t.i',
  ],
  [
    'generic',
    `select extract(year from a) x, cast(b as double precision) y, c at time zone d z, e collate "de_DE" w from t`,
    'x=t.a y=t.b z=t.c,t.d w=t.e',
  ],
  [
    'generic',
    `select a like b escape c as x, d similar to e as y, f is not true as z from t`,
    'x=t.a,t.b,t.c y=t.d,t.e z=t.f',
  ],
  [
    'generic',
    `select current_date a, ? b, :p c, @q d, $1 e, %(n)s f, date '2020-01-01' g, interval '1' day h, x from t`,
    'x=t.x',
  ],
  [
    'generic',
    `select date, time, first, last, offset, limit, window, format, interval, "select", rows, filter, top, t.from as f from t`,
    'date=t.date time=t.time first=t.first last=t.last offset=t.offset limit=t.limit window=t.window format=t.format interval=t.interval select=t.select rows=t.rows filter=t.filter top=t.top f=t.from',
  ],
  [
    'generic',
    `select sum(a) filter (where b > 0) over (partition by c order by d rows between 1 preceding and current row exclude ties) x from t`,
    'x=t.a,t.b,t.c,t.d',
  ],
  ['generic', `select rank() over w2 x from t window w1 as (partition by a), w2 as (w1 order by b)`, 'x=t.a,t.b'],
  [
    'generic',
    `select percentile_cont(0.5) within group (order by a) x, nth_value(b, 2) from last ignore nulls over (order by c) y from t`,
    'x=t.a y=t.b,t.c',
  ],
  ['generic', `select a > all (select b from u) x, exists (select 1 from u where u.k = t.k) y from t`, 'x=t.a,u.b'],
  [
    'generic',
    `select dateadd(day, a, b) x, date_trunc(c, month) y, datediff(d, e) z, convert(varchar(9), f) w from t`,
    'x=t.a,t.b y=t.c z=t.d,t.e w=t.f',
  ],
  ['generic', `select [a-b], t.[c], arr[1] d from [dbo].[t]`, 'a-b=dbo.t.a-b c=dbo.t.c d=dbo.t.arr'],
  ['generic', `select 'it\\'s' || a x, 'C:\\' || b y from t`, 'x=t.a y=t.b'],
  [
    'postgres',
    `select a::numeric(9, 2)[] x, b ->> 'k' = c y, d #> '{p,q}' z, (e).f w, g[h:i] v from t`,
    'x=t.a y=t.b,t.c z=t.d w=t.e v=t.g,t.h,t.i',
  ],
  [
    'postgres',
    `select a @> b x, c ?| d y, e <-> f z, g ~* h w, i operator(pg_catalog.+) j v, |/ k u from t`,
    'x=t.a,t.b y=t.c,t.d z=t.e,t.f w=t.g,t.h v=t.i,t.j u=t.k',
  ],
  [
    'postgres',
    `select user, E'\\'' || "Aa" x, $q$ ' $q$ || b y, make_date(year => c) z, d::timestamp with time zone w from t`,
    'x=t.Aa y=t.b z=t.c w=t.d',
  ],
  [
    'postgres',
    `select array(select a from u) x, string_agg(distinct b, ',' order by c) y, d = any(e) z, date_part(day, f) w from t`,
    'x=u.a y=t.b,t.c z=t.d,t.e w=t.day,t.f',
  ],
  [
    'postgres',
    `select xmlelement(name tag, xmlattributes(a as id), b) x, json_object('k' value c returning jsonb) y from t`,
    'x=t.a,t.b y=t.c',
  ],
  [
    'bigquery',
    `select date_diff(a, b, day) x, timestamp_trunc(c, week(monday)) y, date_add(d, interval e + 1 day) z, last_day(f, month) w from t`,
    'x=t.a,t.b y=t.c z=t.d,t.e w=t.f',
  ],
  [
    'bigquery',
    `select cast(a as array<struct<p int64, q array<string>>>) x, struct<m int64, n string>(b, c).n y, array<string>[d][offset(0)] z from t`,
    'x=t.a y=t.c z=t.d',
  ],
  [
    'bigquery',
    `select array_agg(a ignore nulls order by b limit 1)[safe_offset(0)] x, any_value(c having max d) y, r'\\d' || """'""" || e z from t`,
    'x=t.a,t.b y=t.c,t.d z=t.e',
  ],
  [
    'bigquery',
    `select with(v as a + 1, v * b) x, c in unnest(d) y, safe.parse_date('%F', e) z, (f).upper() w from t`,
    'x=t.a,t.b y=t.c,t.d z=t.e w=t.f',
  ],
  ['bigquery', `select s.* except (b) from (select struct(a, b, c as d) s from t)`, 'a=t.a d=t.c'],
  ['bigquery', `select (select as struct a, b).b x, extract(date from c at time zone d) y, from t`, 'x=t.b y=t.c,t.d'],
  [
    'snowflake',
    `select a:b.c[0]:"D"::string x, dateadd(dd, b, c) y, transform(d, v int -> v * e) z, {'k': f} w from t`,
    'x=t.a y=t.b,t.c z=t.d,t.e w=t.f',
  ],
  [
    'snowflake',
    `select "A", "b", listagg(distinct c, ',') within group (order by d) x, e ilike any ('a', f) y from t`,
    'a=t.a b=t.b x=t.c,t.d y=t.e,t.f',
  ],
  [
    'duckdb',
    `select [v + a for v in b if v > c] x, list_transform(d, v -> v + e) y, list_filter(f, lambda v: v > 1) z, g.lower() w from t`,
    'x=t.a,t.b,t.c y=t.d,t.e z=t.f w=t.g',
  ],
  [
    'duckdb',
    `select x: a + 1, {'k': b, 'l': c}.l y, d[abs(e)::integer % 2] z, f -> 'k' w, g // 2 v, map {'k': h} u from t`,
    'x=t.a y=t.c z=t.d,t.e w=t.f v=t.g u=t.h',
  ],
  [
    'mysql',
    "select group_concat(distinct a order by b separator ',') x, c div d y, e->>'$.k' z, convert(f, char(9)) w, convert(g using utf8) v from t",
    'x=t.a,t.b y=t.c,t.d z=t.e w=t.f v=t.g',
  ],
  [
    'mysql',
    'select sql_no_cache "text" x, a + interval b day y, match (c) against (d in boolean mode) z, timestampdiff(year, e, f) w, 1st from t',
    'y=t.a,t.b z=t.c,t.d w=t.e,t.f 1st=t.1st',
  ],
  [
    'tsql',
    `select top (5) percent x = a, 'y' = b, convert(date, c, 120) z, datepart(yy, d) w, try_parse(e as int using 'en') v, f 'u' from t`,
    'x=t.a y=t.b z=t.c w=t.d v=t.e u=t.f',
  ],
  [
    'tsql',
    `select stuff((select ',' + b from u where u.k = t.k for xml path(''), type).value('.', 'varchar(max)'), 1, 1, '') x from t`,
    'x=u.b',
  ],
  [
    'oracle',
    `select max(a) keep (dense_rank first order by b) x, s.nextval y, sysdate z, q'[it's]' || c w, listagg(d, ',' on overflow truncate) within group (order by 1) v from t`,
    'x=t.a,t.b w=t.c v=t.d',
  ],
  [
    'oracle',
    `select connect_by_root a x, sys_connect_by_path(b, '/') y, level z from t start with c is null connect by nocycle prior a = c order siblings by b`,
    'x=t.a y=t.b',
  ],
  [
    'spark',
    `select aggregate(a, 0, (s, v) -> s + v + b) x, map['k'] y, c <=> d z, 10L + e w, f + interval 1 day 2 hours v from t`,
    'x=t.a,t.b y=t.map z=t.c,t.d w=t.e v=t.f',
  ],
  ['spark', `select posexplode(a) as (p, v) from t distribute by b sort by c`, 'p=t.a v=t.a'],
  ['hive', `select transform (a, b) using 'x.py' as (p string, q int) from t`, 'p=t.a,t.b q=t.a,t.b'],
  [
    'trino',
    `select cast(row(a, b) as row(p int, q int)) x, try(c / d) y, filter(e, v -> v > 0) z, array[f][1] w from t`,
    'x=t.a,t.b y=t.c,t.d z=t.e w=t.f',
  ],
  [
    'clickhouse',
    `with a * 2 as twice select quantile(0.9)(b) x, c ? d : e y, f.1 z, twice w, {p:UInt8} v from t final prewhere g limit 1 by h settings max_threads = 1`,
    'x=t.b y=t.c,t.d,t.e z=t.f w=t.a',
  ],
  [
    'teradata',
    `sel a (title 'A'), b (format '99') as x, c mod 2 y from t where d ne 1 qualify rank() over (order by e) = 1 sample 5`,
    'a=t.a x=t.b y=t.c',
  ],
  ['db2', `select a + b days x, current date y, c from t fetch first 5 rows only with ur`, 'x=t.a,t.b c=t.c'],
];

export const SOURCES: Construct[] = [
  ['generic', `select c.x from a join b join c on c.k = b.k on b.k = a.k`, 'x=c.x'],
  ['generic', `select j.x from ((select k, x from a) s natural join (select k from b) u) j`, 'x=a.x'],
  [
    'generic',
    `(select a from t order by b limit 1) union all (select c from u) intersect select d from v order by 1`,
    'a=t.a,u.c,v.d',
  ],
  [
    'generic',
    `select a, count(b) n from t group by grouping sets ((a), ()), rollup (c) having max(d) > 1 offset 1 rows fetch next 2 rows with ties`,
    'a=t.a n=t.b',
  ],
  [
    'generic',
    `select ((select a from t) union (select b from u)) x, c in ((select d from t) except (select e from u)) y from v`,
    'x=t.a,u.b y=v.c,t.d',
  ],
  ['generic', `with data as (select a from t) select a from data`, 'a=t.a'],
  [
    'postgres',
    `select distinct on (a) v, n from only t, unnest(b) with ordinality as u (v, n) for update of t skip locked`,
    'v=t.b n=t.b',
  ],
  [
    'postgres',
    `select j.p from t, lateral jsonb_to_recordset(t.a) as j (p text, q int) cross join u tablesample system (1) repeatable (2) where false`,
    'p=t.a',
  ],
  ['postgres', `with recursive c (n) as materialized (select a from t union all select n + 1 from c) table c`, 'n=t.a'],
  [
    'bigquery',
    'select a from my-project-1.data.events_* for system_time as of current_timestamp()',
    'a=my-project-1.data.events_*.a',
  ],
  ['bigquery', 'select e.k, pos from `p-1.D.T` t left join unnest(t.a) e with offset pos', 'k=p-1.D.T.a pos=p-1.D.T.a'],
  [
    'bigquery',
    `select x_1, x_2 from (select k, a, b from t) pivot (sum(a) x for b in (1, 2))`,
    'x_1=t.a,t.b x_2=t.a,t.b',
  ],
  [
    'bigquery',
    `select v, w from (select a, b, c, d from t) unpivot include nulls ((v, w) for n in ((a, b) as 1, (c, d) as 2))`,
    'v=t.a,t.c w=t.b,t.d',
  ],
  ['bigquery', `select a, b from t full outer union all by name select b from u`, 'a=t.a b=t.b,u.b'],
  [
    'bigquery',
    `from t |> where a > 1 |> join u using (k) |> extend t.b + u.c as d |> aggregate sum(d) as x group by d as e |> rename x as y |> order by y |> limit 1`,
    'e=t.b,u.c y=t.b,u.c',
  ],
  [
    'bigquery',
    `select a, b, c from t |> set a = b + 1 |> drop b |> as s |> select s.a, c |> union all (select d, e from u)`,
    'a=t.b,u.d c=t.c,u.e',
  ],
  ['snowflake', `select f.value:k x from t at (offset => -60), table(flatten(input => t.a, outer => true)) f`, 'x=t.a'],
  [
    'snowflake',
    `select * rename (a as x) from (select * exclude b replace (c + 1 as a) from (select a, b, c from db..t sample (10)))`,
    'x=db.public.t.c c=db.public.t.c',
  ],
  [
    'snowflake',
    `select t.a, u.b from identifier('t') asof join u match_condition (t.d >= u.d) on t.k = u.k qualify row_number() over (order by 1) = 1`,
    'a=t.a b=u.b',
  ],
  [
    'snowflake',
    `select k, x from t match_recognize (partition by k order by d measures final last(up.a) as x one row per match pattern (up+) define up as a > lag(a))`,
    'k=t.k x=t.a',
  ],
  ['duckdb', `from (select a, b from t) select max(columns('a')) group by all order by all`, 'a=t.a'],
  ['duckdb', `unpivot (select k, a, b from t) on a, b into name n value v`, 'k=t.k v=t.a,t.b'],
  ['duckdb', `pivot (select k, a, b from t) on a in ('p') using sum(b)`, 'k=t.k p=t.a,t.b'],
  [
    'duckdb',
    `select a from read_csv('in.csv', header = true) union all select b from 'b.parquet' using sample 10%`,
    'a=b.parquet.b,in.csv.a',
  ],
  ['duckdb', `select t.a from t anti join u using (k) positional join v`, 'a=t.a'],
  [
    'mysql',
    `select j.p from t use index (i) straight_join json_table(t.a, '$[*]' columns (n for ordinality, nested path '$.x' columns (p text path '$'))) j group by j.p with rollup limit 1, 2`,
    'p=t.a',
  ],
  [
    'tsql',
    `select j.p, s.value from t with (nolock) cross apply openjson(t.a) with (p int '$.p') j outer apply string_split(t.b, ',') s option (recompile)`,
    'p=t.a value=t.b',
  ],
  ['tsql', `select [1] from (select a, b from t) s pivot (sum(a) for b in ([1], [2])) p`, '1=t.a,t.b'],
  [
    'oracle',
    `select t.a, u.b from t@remote t, u partition (p1) where t.k = u.k(+) minus select c, d from v`,
    'a=t@remote.a b=u.b',
  ],
  [
    'hive',
    `select p, v, k from t tablesample (bucket 1 out of 2 on a) s lateral view outer explode(a) e as p, v lateral view json_tuple(b, 'k') j as k`,
    'p=t.a v=t.a k=t.b',
  ],
  ['spark', 'select t.a from t version as of 3 left semi join parquet.`/data/u` u on t.k = u.k', 'a=t.a'],
  ['spark', `select b from values (1, 2), (3, 4) as v (a, b)`, ''],
  ['redshift', `select v, i from t s, s.a as v at i`, 'v=t.a i=t.a'],
  [
    'clickhouse',
    `select v, u.b from t left array join t.a as v global any left join u using k format JSON`,
    'v=t.a b=u.b',
  ],
  ['flink', `select a from table(tumble(table t, descriptor(ts), interval '1' minutes))`, 'a=t.a'],
  [
    'mariadb',
    `with c as (select a, b from t where a between 1 and 2) select case when a then b end x from c union all select d from u order by 1 limit 3`,
    'x=t.a,t.b,u.d',
  ],
];

export const STATEMENTS: Construct[] = [
  ['postgres', `with moved as (delete from t where k > 1 returning a) insert into r (x) select a from moved`, 'x=t.a'],
  [
    'postgres',
    `insert into r as o (k, x) overriding system value select k, a from t on conflict (k) where k > 0 do update set y = excluded.x where o.x is null returning *`,
    'k=t.k x=t.a y=t.a',
  ],
  [
    'postgres',
    `update only r set (x, y) = (select a, b from t), z[1] = u.c from u where u.k = r.k returning x`,
    'x=t.a y=t.b z=u.c',
  ],
  ['postgres', `select a into unlogged table r from t`, 'a=t.a'],
  [
    'postgres',
    `create materialized view if not exists r (x) with (fillfactor = 70) as select a from t with no data`,
    'x=t.a',
  ],
  [
    'postgres',
    `create table r (a int primary key, key text, x int generated always as (a * 2) stored, n int generated always as identity, check (a > 0))`,
    'x=r.a',
  ],
  ['postgres', `set search_path to "$user", s; create table r as select a from t`, 's.r.a=s.t.a'],
  ['postgres', `copy (select a from t) to '/tmp/out' with (format csv)`, '/tmp/out.a=t.a'],
  ['postgres', `\\copy t (a) to 'out' csv\ninsert into r select b from t`, 'out.a=t.a b=t.b'],
  [
    'postgres',
    `create function f(p text) returns text language sql immutable as $$ select lower(p) $$; create table r as select f(a) x from t`,
    'x=t.a',
  ],
  [
    'postgres',
    `create function f() returns table (p text) as 'select a as p from t' language sql; create table r as select * from f()`,
    'p=t.a',
  ],
  [
    'postgres',
    `do $$ declare v text; row_ record; begin select a into strict v from t; if v is null then return; else insert into r (x) values (v); end if; for row_ in select b from t loop insert into r (y) values (row_.b); end loop; exception when others then null; end $$`,
    'x=t.a y=t.b',
  ],
  [
    'postgres',
    `create procedure p() language plpgsql as $b$ begin execute 'insert into r select a from t'; end; $b$`,
    'a=t.a',
  ],
  ['postgres', `prepare q (int) as insert into r select a from t where k = $1; execute q (1)`, 'a=t.a'],
  [
    'postgres',
    `create function f() returns table (a text) as $$ begin return query select a from t; end $$ language plpgsql; create table r as select a from f()`,
    'a=t.a',
  ],
  [
    'tsql',
    `create function dbo.f(@k int) returns text as begin return (select a from t where k = @k) end\ngo\nselect dbo.f(1) x into r`,
    'x=t.a',
  ],
  ['spark', `create table t using parquet location '/t'; create table r as select identifier('a') from t`, 'a=t.a'],
  ['oracle', `update (select r.x, t.a from r join t on r.k = t.k) set x = a`, 'x=t.a'],
  ['mysql', `create table r as select @n := @n + a as x from t`, 'x=t.a'],
  ['redshift', `unload ('select a from t where b = ''x''') to 's3://b/p' iam_role 'x' parquet`, 's3://b/p.a=t.a'],
  [
    'redshift',
    `create table r distkey (a) compound sortkey (a) as select a from t; create view v as select a from r with no schema binding`,
    'a=t.a v.a=r.a',
  ],
  [
    'bigquery',
    `create or replace table r partition by date(a) cluster by a options (description = 'x') as (select a from t)`,
    'a=t.a',
  ],
  ['bigquery', `export data options (uri = 'gs://b/*', format = 'CSV') as select a from t`, 'gs://b/*.a=t.a'],
  [
    'bigquery',
    `declare v string default (select a from t); begin if v is null then set v = (select b from t); end if; insert r (x) values (v); end`,
    'x=t.a,t.b',
  ],
  ['bigquery', `create temp function f(p any type) as (p.k); create table r as select f(a) x from t`, 'x=t.a'],
  [
    'bigquery',
    `merge r using t on r.k = t.k when matched then update set x = t.a when not matched by target then insert (y) values (b) when not matched by source then delete`,
    'x=t.a y=t.b',
  ],
  ['snowflake', `create or replace dynamic table r target_lag = '1 minute' warehouse = w as select a from t`, 'a=t.a'],
  [
    'snowflake',
    `create secure view r (x with masking policy m comment 'c') copy grants comment = 'v' as select a from t`,
    'x=t.a',
  ],
  [
    'snowflake',
    `insert first when a > 1 then into r (x) values (a) else into u (y) values (b) select a, b from t`,
    'x=t.a u.y=t.b',
  ],
  ['snowflake', `copy into @out/day/ from (select a from t) file_format = (type = csv)`, '@out/day/.a=t.a'],
  [
    'snowflake',
    `create task k warehouse = w schedule = '5 minute' when system$stream_has_data('s') as insert into r select a from t`,
    'a=t.a',
  ],
  [
    'snowflake',
    `create procedure p() returns text language sql execute as caller as declare v text; begin select a into :v from t; insert into r (x) values (:v); return v; end`,
    'x=t.a',
  ],
  [
    'snowflake',
    `use database d; use schema s; create table t (a int); create table r clone t at (offset => -1)`,
    'd.s.r.a=d.s.t.a',
  ],
  [
    'duckdb',
    `.mode csv\ncreate macro m(p, q := 1) as p + q; insert or replace into r by name select m(a) x from t`,
    'x=t.a',
  ],
  [
    'mysql',
    `insert ignore into r (k, x) select k, a from t on duplicate key update y = values(x)`,
    'k=t.k x=t.a y=t.a',
  ],
  ['mysql', `update r join t on r.k = t.k set r.x = t.a, t.y = r.b order by 1 limit 1`, 'x=t.a t.y=r.b'],
  ['mysql', `select a from t into outfile '/tmp/o' fields terminated by ','`, '/tmp/o.a=t.a'],
  [
    'mysql',
    '/*!50001 CREATE ALGORITHM=UNDEFINED */ /*!50013 DEFINER=`a`@`%` SQL SECURITY DEFINER */ /*!50001 VIEW `r` AS select `t`.`a` AS `x` from `t` */;',
    'x=t.a',
  ],
  [
    'mysql',
    `DELIMITER $$\ncreate procedure p(in n int) begin declare v text; declare c cursor for select a from t; declare continue handler for not found set n = 1; open c; l: loop fetch c into v; insert into r set x = v; end loop l; end$$\nDELIMITER ;\ninsert into r (y) select b from t`,
    'x=t.a y=t.b',
  ],
  [
    'sqlite',
    `create trigger g after insert on u for each row begin insert or ignore into r select a from t; end; create table v as select b from t`,
    'a=t.a v.b=t.b',
  ],
  [
    'tsql',
    `create procedure p @n int = 1 as\nset nocount on\nif object_id('tempdb..#w') is not null drop table #w\nselect a into #w from t\nif @n = 1 begin insert r (x) select a from #w end else update r set y = case when 1 = 1 then t.b end from t\nGO`,
    '#w.a=t.a x=#w.a y=t.b',
  ],
  [
    'tsql',
    `create view r with schemabinding as with c as (select a from t) select a from c\nGO\ndeclare @v int, @w int select @v = b from t insert u (y) values (@v)`,
    'a=t.a u.y=t.b',
  ],
  [
    'tsql',
    `update o set x += t.a output inserted.x into u (y) from r o inner hash join t on o.k = t.k`,
    'x=r.x,t.a u.y=r.x',
  ],
  [
    'tsql',
    `insert u (y) select b from (merge r using t on r.k = t.k when matched then update set x = t.a output t.b) m;`,
    'x=t.a u.y=t.b',
  ],
  [
    'oracle',
    `set serveroutput on\ncreate or replace package body k as v number; procedure p is cursor c is select a from t; begin for w in c loop insert into r (x) values (w.a); end loop; end p; end k;\n/\ninsert into r (y) select b from t;`,
    'x=t.a y=t.b',
  ],
  [
    'oracle',
    `merge into r using t on (r.k = t.k) when matched then update set r.x = t.a where t.b > 0 delete where t.c = 1 when not matched then insert (r.y) values (t.b) log errors`,
    'x=t.a y=t.b',
  ],
  [
    'hive',
    `from t insert overwrite table r partition (d = '1') select a where b > 1 insert overwrite directory '/out' stored as orc select b`,
    'a=t.a /out.b=t.b',
  ],
  [
    'hive',
    `create table r row format delimited fields terminated by ',' stored as textfile tblproperties ('a' = 'b') as select a from t`,
    'a=t.a',
  ],
  [
    'spark',
    `cache lazy table c select a from t; create table r using delta partitioned by (a) as select a from c`,
    'c.a=t.a a=c.a',
  ],
  [
    'databricks',
    `-- Databricks notebook source\ncreate table t (a int)\n\n-- COMMAND ----------\n\n%python\nprint('a;')\n-- COMMAND ----------\napply changes into r from stream(t) keys (a) sequence by a`,
    'a=t.a',
  ],
  [
    'databricks',
    `create table t (a int); merge with schema evolution into r using t on true when matched then update set * when not matched then insert *`,
    'a=t.a',
  ],
  ['athena', `unload (select a from t) to 's3://b/' with (format = 'JSON')`, 's3://b/.a=t.a'],
  [
    'clickhouse',
    `create materialized view m on cluster c to r as select a from t; alter table r update x = a where 1`,
    'a=t.a x=r.a',
  ],
  [
    'teradata',
    `create multiset table r, no fallback as (sel a from t) with data primary index (a); locking row for access ins into u sel b from t; upd v from t set y = t.c where 1 = 1`,
    'a=t.a u.b=t.b v.y=t.c',
  ],
  ['generic', `drop table if exists r\ncreate table r as select a from t`, 'a=t.a'],
];

export const CONSTRUCTS = [...EXPRESSIONS, ...SOURCES, ...STATEMENTS];
