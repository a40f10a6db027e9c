import { describe, expect, it } from 'vitest';
import { detectDialect } from '../../src/sql/detect.js';
import type { DialectName } from '../../src/sql/dialect.js';
import { read } from '../support/read.js';

const treeOf = (sql: string, dialect?: DialectName): any => read(sql, dialect).statements[0]!.tree;
const placeless = (sql: string, dialect?: DialectName) =>
  JSON.stringify(treeOf(sql, dialect), (key, value) => (key === 'span' || key === 'start' ? undefined : value));

describe('positions', () => {
  it('cover items, clauses, joins and limits', () => {
    const sql = `select 'é😀' || a as x, (b) from t left join u on t.k = u.k where c > 1 group by 1, 2 having d qualify e limit 3`;
    const { body, limit } = treeOf(sql);
    const parts = [...body.items, body.from[0], body.where, body.groupBy, body.having, body.qualify, limit];
    expect(parts.map(({ span }) => sql.slice(span.start, span.end))).toEqual([
      `'é😀' || a`,
      '(b)',
      'left join u on t.k = u.k',
      'c > 1',
      '1, 2',
      'd',
      'e',
      'limit 3',
    ]);
    expect(body.items[1].value.start).toBe(sql.indexOf('b)'));
  });
});

describe('one tree for one meaning', () => {
  it.each([
    ['SELECT ((A)) + (b * c) X FROM (T)', 'select a + b * c as x from t'],
    ['select a != b, c::INT', 'select a <> b, cast(c as int)'],
    ['select a and (b and c)', 'select (a and b) and c'],
    ['((select 1)) union distinct (select 2)', 'select 1 union select 2'],
    ['select top 1 a from t', 'select a from t fetch first 1 row only'],
    ['select 1 from t inner join u on a order by b asc', 'select 1 from t join u on (a) order by b'],
  ])('%s', (one, other) => expect(placeless(one)).toBe(placeless(other)));

  it.each([
    ['select (a + b) * c', 'select a + b * c'],
    ['select a - (b - c)', 'select a - b - c'],
    ['select a & b', 'select a | b'],
    ['select a like b and c', 'select a not like b and c'],
    [`select a -> 'k'`, `select a ->> 'k'`],
    ['select f(a ignore nulls)', 'select f(a)'],
    ['select f() over (rows 1 preceding)', 'select f() over (rows 2 preceding)'],
    ['select 1 from t left join u on a', 'select 1 from t join u on a'],
    ['select 1 from t tablesample (1 percent)', 'select 1 from t'],
    ['select 1 except (select 2 except select 3)', 'select 1 except select 2 except select 3'],
  ])('but not %s', (one, other) => expect(placeless(one)).not.toBe(placeless(other)));

  it('binds the operators that only some dialects have', () => {
    const { operator, args } = treeOf('select a & 1 = 0 or b not ilike c || d').body.items[0].value;
    expect([operator, ...args.map((side: any) => side.operator)]).toEqual(['or', '=', 'not ilike']);
    expect([args[0].args[0].operator, args[1].args[1].operator]).toEqual(['&', '||']);
  });
});

describe('letter case', () => {
  it.each<[DialectName, string, string[], string[]]>([
    ['postgres', 'select Aa, "Bb" from S."Tt"', ['aa', 'Bb'], ['s', 'Tt']],
    ['snowflake', 'select "AA", "Bb" from "S".Tt', ['aa', 'Bb'], ['s', 'tt']],
    ['bigquery', 'select Aa, `Bb` from `P-1.S`.Tt', ['aa', 'bb'], ['P-1', 'S', 'Tt']],
    ['clickhouse', 'select Aa, `Bb` from S.Tt', ['Aa', 'Bb'], ['S', 'Tt']],
    ['tsql', 'select [Aa], "Bb" from D..[Tt]', ['aa', 'bb'], ['d', 'dbo', 'tt']],
  ])('in %s', (dialect, sql, columns, table) => {
    const { items, from } = treeOf(sql, dialect).body;
    expect([items.flatMap(({ value }: any) => value.parts), from[0].name]).toEqual([columns, table]);
  });
});

describe('definitions', () => {
  it('lists columns with their types, and no constraints', () => {
    const sql = `create temp table t (a NUMERIC (10, 2) not null, b timestamp with time zone, index int, c array<struct<d int, e int>>,
      primary key (a), key k (a), constraint x check (a > 0)) partitioned by (p string)`;
    const { columns, temporary } = treeOf(sql);
    expect(temporary).toBe(true);
    expect(columns.map(({ name, type }: any) => `${name} ${type}`)).toEqual([
      'a numeric(10,2)',
      'b timestamp with time zone',
      'index int',
      'c array<struct<d int,e int>>',
      'p string',
    ]);
  });

  it('takes #name for a temporary table only where the dialect does', () => {
    expect(treeOf('select 1 a into #t', 'tsql').temporary).toBe(true);
    expect(treeOf('create table #t (a int)', 'redshift').temporary).toBe(true);
    expect(treeOf('create table "#t" as select 1', 'postgres').temporary).toBeUndefined();
    expect(treeOf('create table "#t" as select 1').temporary).toBeUndefined();
  });

  const added = (name: string) => ({ kind: 'add-column', column: { name } });
  it.each<[DialectName, string, object[]]>([
    [
      'postgres',
      'alter table s.t add if not exists a int, add constraint c unique (a), add query text, drop b cascade',
      [added('a'), added('query'), { kind: 'drop-column', name: 'b' }],
    ],
    [
      'postgres',
      'alter table s.t alter a type text using a::text, alter b set not null',
      [{ kind: 'change-column', column: { name: 'a', type: 'text' } }],
    ],
    ['postgres', 'alter table s.t rename a to b', [{ kind: 'rename-column', from: 'a', to: 'b' }]],
    ['postgres', 'alter view s.t rename to u', [{ kind: 'rename-table', to: ['s', 'u'] }]],
    ['postgres', 'alter table s.t set schema p', [{ kind: 'rename-table', to: ['p', 't'] }]],
    ['tsql', 'alter schema p transfer s.t', [{ kind: 'rename-table', to: ['p', 't'] }]],
    ['tsql', 'alter table s.t add a int, b int', [added('a'), added('b')]],
    ['tsql', `exec sp_rename 's.t.a', 'B', 'COLUMN'`, [{ kind: 'rename-column', from: 'a', to: 'b' }]],
    [
      'mysql',
      'alter table s.t change a b int, add index i (b)',
      [{ kind: 'rename-column', to: 'b' }, { kind: 'change-column' }],
    ],
    ['hive', 'alter table s.t add columns (a int, b int)', [added('a'), added('b')]],
    ['snowflake', 'alter table s.t swap with u', [{ kind: 'take-rows', from: ['u'], swap: true }]],
  ])('%s: %s', (dialect, sql, actions) => expect(treeOf(sql, dialect)).toMatchObject({ name: ['s', 't'], actions }));
});

describe('detecting the dialect', () => {
  it.each([
    ['bigquery', 'select safe_cast(a as int64) from `p.d.t`'],
    ['tsql', 'select top 1 a from [dbo].[t]'],
    ['snowflake', 'select f.value from t, lateral flatten(a) f'],
    ['postgres', 'create table t (a jsonb)'],
    ['generic', "select 'varchar2' from t -- nolock"],
  ])('%s', (dialect, sql) => expect(detectDialect([sql])).toBe(dialect));

  it('keeps a presumed dialect unless the texts clearly speak against it', () => {
    const postgres = ['create table t (a jsonb)', 'set search_path to s', 'create extension x'];
    expect(detectDialect(postgres, 'bigquery')).toBe('postgres');
    expect(detectDialect(postgres.slice(0, 1), 'bigquery')).toBe('bigquery');
    expect(detectDialect([...postgres, 'select countif(a)'], 'bigquery')).toBe('bigquery');
  });
});
