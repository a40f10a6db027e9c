import { describe, expect, it } from 'vitest';
import type { DialectName } from '../../src/sql/dialect.js';
import { read } from '../support/read.js';

const texts = (sql: string, dialect?: DialectName) =>
  read(sql, dialect).statements.map(({ span }) => sql.slice(span.start, span.end));
const kinds = (sql: string, dialect?: DialectName) => read(sql, dialect).statements.map(({ tree }) => tree.kind);

describe('splitting a script', () => {
  it.each<[DialectName, string]>([
    ['postgres', `select ';', "a;b" /* ; /* ; */ ; */, $x$ ; $$ ; $x$, e'\\';' -- ;\n, 'c:\\'`],
    ['mysql', "select '\\';', `;`, \";\" # ;\n, 1"],
    ['bigquery', `select '''a';''', r"""";"""`],
    ['tsql', `select [a;]]], N'go\nGO\n'`],
    ['oracle', `select q'{';}' from dual`],
    ['snowflake', `select 1 // ;\nfrom @s/*.csv`],
    ['generic', 'select 4\n/\n2'],
  ])('finds no end inside %s: %s', (dialect, statement) => {
    expect(texts(`${statement}; select 2`, dialect)).toEqual([statement, 'select 2']);
    expect(kinds(`${statement}; select 2`, dialect)).toEqual(['query', 'query']);
  });

  it.each<[DialectName, string]>([
    ['tsql', ':setvar a b\r\nselect 1\r\n go 2 -- twice\r\nselect 2'],
    ['tsql', 'select 1 select 2'],
    ['oracle', "prompt it's time\nselect 1\n/\n@other.sql\nselect 2"],
    ['mysql', 'delimiter //\nselect 1//\ndelimiter ;\nsource a.sql\nselect 2;'],
    ['db2', '--#SET TERMINATOR @\nselect 1@\nselect 2@'],
    ['postgres', "\\echo it's\nselect 1 \\gset\n\\i a.sql\nselect 2"],
    ['duckdb', ".print it's\nselect 1;\n.read a.sql\nselect 2"],
    ['databricks', 'select 1\n-- COMMAND ----------\n%sql\nselect 2'],
    ['generic', '\ufeff;;select 1;\u00a0\u200b;\r\rselect 2;\x1a'],
  ])("knows the client's commands of %s: %j", (dialect, sql) =>
    expect(texts(sql, dialect)).toEqual(['select 1', 'select 2']),
  );

  it('takes a no-break space for a space', () => {
    expect(read('select\u00a0a\u202fb\u3000from\u00a0t').statements[0]!.tree).toMatchObject({
      body: { items: [{ aliases: ['b'] }], from: [{ name: ['t'] }] },
    });
  });

  it('passes over the rows of a dump', () => {
    expect(kinds("copy t (a) from stdin;\nit's; (\n\\.\nselect 1", 'postgres')).toEqual(['insert', 'query']);
  });

  it.each([
    `select 'a from t`,
    'select (a from t',
    'select a) from t',
    'select "a from t',
    'select $x$ a',
    'select /* a',
    'selct a',
  ])('charges %s only to itself', (bad) =>
    expect(kinds(`select 'x';\n${bad};\nselect 'y', "z";\nselect 'w';\n`, 'postgres')).toEqual([
      'query',
      'unread',
      'query',
      'query',
    ]),
  );

  it('does not let a missing semicolon hide a statement', () => {
    expect(kinds('use a\ncreate table t (a int)\ninsert into t select 1', 'mysql')).toEqual([
      'use',
      'create',
      'insert',
    ]);
    expect(kinds('if @a = 1 insert into t select 1')).toEqual(['insert']);
  });

  it('keeps whole the T-SQL statements that hold the keywords of others', () => {
    const statements = [
      'insert t select 1 union all select 2',
      'with c as (select 1 a) update t set a = case when 1 = 1 then 2 else 3 end',
      'alter table t drop column a',
      'drop table if exists t',
      'grant select, insert on t to u with grant option',
      'select a from t order by a offset 1 rows fetch next 1 rows only',
      'merge t using u on 1 = 1 when matched then update set a = 1 when not matched then insert values (1)',
      'set @a = 1',
    ];
    expect(texts(statements.join(' '), 'tsql')).toEqual(statements);
  });
});

describe('routines and blocks', () => {
  it.each<[DialectName, string]>([
    ['postgres', 'create procedure p() as $$ begin delete from t; end $$ language plpgsql;'],
    ['bigquery', 'create procedure p() begin begin if true then delete from t where true; end if; end; end;'],
    ['tsql', 'create proc p as begin print 1 end delete t\ngo\n'],
    ['oracle', 'declare a int; begin loop delete from t; end loop; end;\n/\n'],
    ['mysql', 'create trigger g after insert on u for each row delete from t;'],
  ])('tells what stands within one in %s', (dialect, routine) => {
    const statements = read(`${routine} select 1`, dialect).statements;
    const { within, span } = statements.find(({ tree }) => tree.kind === 'delete')!;
    expect(within!.start).toBe(0);
    expect(within!.end).toBeGreaterThanOrEqual(span.end);
    expect(statements.at(-1)).toMatchObject({ tree: { kind: 'query' }, within: undefined });
  });

  it('takes a transaction for no block', () => {
    expect(read('begin; delete from t; end;', 'postgres').statements.map(({ within }) => within)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  it.each<[DialectName, string]>([
    [
      'tsql',
      `declare @s nvarchar(max) = 'insert into r select email from users where ' set @s = @s + @w exec sp_executesql @s`,
    ],
    ['postgres', `do $$ begin execute format('insert into r select email from users where %s', w); end $$`],
    ['bigquery', `execute immediate 'insert into r select email from users where ' || w`],
    ['mysql', `set @s = concat('insert into r select email from users where ', @w); prepare q from @s`],
    [
      'snowflake',
      'create procedure p() returns text language javascript as $$ run("insert into r select email from users") $$',
    ],
  ])('never skips SQL that %s builds at run time', (dialect, sql) => {
    const { tree } = read(sql, dialect).statements.at(-1)!;
    expect(tree).toMatchObject({
      kind: 'unread',
      target: ['r'],
      tables: [['users']],
      words: expect.arrayContaining(['email']),
    });
  });

  it('skips only what moves no data', () => {
    const idle =
      'grant select on t to u; create unique index i on t (a); vacuum; set work_mem = 1; explain select 1; call p()';
    expect(new Set(kinds(idle, 'postgres'))).toEqual(new Set(['skipped']));
    expect(kinds('create tabel t as select 1; explain analyze delete from t', 'postgres')).toEqual([
      'unread',
      'delete',
    ]);
  });
});
