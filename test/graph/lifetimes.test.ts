import { describe, expect, test } from 'vitest';
import { columnsOf, edgesOf, faultsOf, graphOf } from '../support/graph.js';

const postgres = { dialect: 'postgres' };

describe('ALTER', () => {
  test('applies in file order, and an ordinary query sees the outcome', async () => {
    const graph = await graphOf({
      'a_report.sql': 'create table report as select * from t',
      'b.sql': 'create table t (x int, old int)',
      'c.sql': 'alter table t add column y int; alter table t drop column old',
      'd.sql': 'alter table t rename column y to z',
    });
    expect(columnsOf(graph, 't')).toEqual(['x', 'z']);
    expect(columnsOf(graph, 'report')).toEqual(['x', 'z']);
    expect(graph.columns.get('t.z')?.formerNames).toEqual(['y']);
  });

  test('a statement sees the table as its own script has left it so far', async () => {
    const graph = await graphOf(`create table t (a int, b int);
      create table early as select * from t;
      alter table t drop column b;
      create table late as select * from t;`);
    expect([columnsOf(graph, 'early'), columnsOf(graph, 'late')]).toEqual([['a', 'b'], ['a']]);
    expect(graph.columns.get('t.b')).toMatchObject({ dropped: true, outgoing: [{ to: { id: 'early.b' } }] });
  });

  test('a renamed column keeps its mark and its edges', async () => {
    const graph = await graphOf(`create table t as select
        mail -- [pii: true]
      from src;
      alter table t rename column mail to address`);
    expect(edgesOf(graph)).toEqual(['src.mail > t.address']);
    expect(graph.columns.get('t.address')?.marks).toMatchObject([{ pii: true }]);
  });

  test('naming a dropped column is an error, even in a table that nothing defines', async () => {
    const graph = await graphOf({
      'a.sql': 'alter table outside drop column gone',
      'b.sql': 'create table t as select gone, other from outside',
    });
    expect(faultsOf(graph)).toEqual(['unknown-column b.sql:1']);
  });

  test('a renamed table keeps its lineage under its new name', async () => {
    const graph = await graphOf(`create table s.draft as select x from src;
      alter table s.draft rename to final;
      create table u as select * from s.final`);
    expect(edgesOf(graph)).toEqual(['s.final.x > u.x', 'src.x > s.final.x']);
    expect(graph.tables.get('s.final')?.formerIds).toEqual(['s.draft']);
    expect(graph.tables.has('s.draft')).toBe(false);
  });
});

describe('migrations', () => {
  const series = {
    'migrations/V1__users.sql': 'create table users (id int, name text)',
    'migrations/V2__backup.sql': 'create table backup as select * from users',
    'migrations/V10__split.sql': `alter table users add column first text;
      update users set first = split_part(name, ' ', 1);
      alter table users drop column name`,
  };

  test('see the schema as it stood', async () => {
    const graph = await graphOf(series, postgres);
    expect(columnsOf(graph, 'backup')).toEqual(['id', 'name']);
    expect(columnsOf(graph, 'users')).toEqual(['id', 'first']);
    expect(edgesOf(graph)).toContain('users.name > users.first');
    expect(faultsOf(graph)).toEqual([]);
  });

  test('all go before a query beside them', async () => {
    const graph = await graphOf({ ...series, 'a_view.sql': 'create view v as select name from users' }, postgres);
    expect(faultsOf(graph)).toEqual(['unknown-column a_view.sql:1']);
  });

  test('a view that a later one replaces has only its last definition', async () => {
    const graph = await graphOf(
      {
        'migrations/V1__a.sql': 'create table t (a int, b int); create view v as select a as x from t',
        'migrations/V2__b.sql': 'create view w as select x from v',
        'migrations/V3__c.sql': 'create or replace view v as select b as x from t',
      },
      postgres,
    );
    expect(edgesOf(graph)).toEqual(['t.b > v.x', 'v.x > w.x']);
    expect(faultsOf(graph)).toEqual([]);
  });

  test('a table that is rebuilt beside itself and swapped in keeps its name', async () => {
    const graph = await graphOf(
      {
        'migrations/V1__a.sql': 'create table t (id int, mail text, old int)',
        'migrations/V2__b.sql': `create table t_new (id int, mail text);
          insert into t_new select id, mail from t; drop table t; alter table t_new rename to t`,
        'report.sql': 'select * from t',
      },
      { dialect: 'sqlite' },
    );
    expect(columnsOf(graph, 'report')).toEqual(['id', 'mail']);
    expect(graph.tables.get('t')).toMatchObject({ dropped: false, role: 'table' });
    expect(graph.columns.get('t.mail')?.incoming.map(({ from }) => from.table.role)).toEqual(['temporary']);
    expect(faultsOf(graph)).toEqual([]);
  });
});

describe('temporary tables', () => {
  test('belong to their script', async () => {
    const graph = await graphOf({
      'a.sql': 'create temp table w as select x from one; create table a as select * from w',
      'b.sql': 'create temp table w as select y from two; create table b as select * from w',
    });
    expect(edgesOf(graph)).toEqual(['one.x > w@a.sql.x', 'two.y > w@b.sql.y', 'w@a.sql.x > a.x', 'w@b.sql.y > b.y']);
    expect(faultsOf(graph)).toEqual([]);
  });

  test('hide a lasting table of their name only there', async () => {
    const graph = await graphOf({
      'a.sql': 'create temp table t as select x as y from t; create table a as select * from t',
      'b.sql': 'create table t (x int); create table b as select * from t',
    });
    expect([columnsOf(graph, 'a'), columnsOf(graph, 'b')]).toEqual([['y'], ['x']]);
  });

  test('include a table that its script drops', async () => {
    const graph = await graphOf('create table w as select x from s; create table t as select x from w; drop table w');
    expect(graph.tables.get('w')?.role).toBe('temporary');
    expect(edgesOf(graph)).toEqual(['s.x > w.x', 'w.x > t.x']);
  });

  test('may be made again with other columns', async () => {
    const graph =
      await graphOf(`create temp table w as select x from s; create table a as select * from w; drop table w;
      create temp table w as select y from s; create table b as select * from w`);
    expect([columnsOf(graph, 'a'), columnsOf(graph, 'b')]).toEqual([['x'], ['y']]);
  });
});

describe('DROP', () => {
  test('before the CREATE only prepares for it', async () => {
    const graph = await graphOf('drop table if exists t; create table t as select x from s');
    expect(graph.tables.get('t')).toMatchObject({ role: 'table', dropped: false, defined: true });
  });

  test('in another file leaves the lineage, since data did reach the table', async () => {
    const graph = await graphOf({ 'a.sql': 'create table t as select x from s', 'z_cleanup.sql': 'drop table t' });
    expect(graph.tables.get('t')).toMatchObject({ role: 'table', dropped: true });
    expect(edgesOf(graph)).toEqual(['s.x > t.x']);
  });

  test('of a table that nothing else names adds none', async () => {
    expect([...(await graphOf('drop table if exists legacy')).tables.keys()]).toEqual([]);
  });
});
