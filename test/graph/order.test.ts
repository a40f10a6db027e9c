import { describe, expect, test } from 'vitest';
import { buildGraph } from '../../src/graph/build.js';
import type { Unit } from '../../src/graph/unit.js';
import { loadSqlReader } from '../../src/host/sql-parsers.js';
import { DIALECTS } from '../../src/sql/dialects/index.js';
import { columnsOf, edgesOf, faultsOf, graphOf } from '../support/graph.js';

describe('dependency order', () => {
  test('does not depend on what files are called', async () => {
    const graph = await graphOf({
      'a.sql': 'create table top as select * from middle',
      'b.sql': 'create table middle as select *, w * h as area from base',
      'c.sql': 'create table base (w int, h int)',
    });
    expect(graph.statements.map(({ id }) => id)).toEqual(['c.sql', 'b.sql', 'a.sql']);
    expect(columnsOf(graph, 'top')).toEqual(['w', 'h', 'area']);
  });

  test('puts a reader after those that fill its table', async () => {
    const graph = await graphOf({
      'a.sql': 'create table report as select * from log',
      'b.sql': 'insert into log select seen_at, who from feed',
    });
    expect(graph.statements.map(({ id }) => id)).toEqual(['b.sql', 'a.sql']);
    expect(edgesOf(graph)).toContain('log.who > report.who');
  });

  test('finds a view that stands later in the same script', async () => {
    const graph = await graphOf('create view b as select * from a; create view a as select 1 as x');
    expect(edgesOf(graph)).toEqual(['a.x > b.x']);
  });

  test('follows a chain of 3,000 files that sort the wrong way round', async () => {
    const files = Object.fromEntries(
      Array.from({ length: 3000 }, (_, at) => [`t${at}.sql`, `create table t${at} as select * from t${at + 1}`]),
    );
    const graph = await graphOf({ ...files, 'z.sql': 'create table t3000 (x int)' });
    expect(columnsOf(graph, 't0')).toEqual(['x']);
  });

  test('follows a function to the tables that it reads', async () => {
    const graph = await graphOf(
      {
        'a.sql': 'create table out as select rate_of(code) as rate from items',
        'b.sql': 'create macro rate_of(c) as (select rate from rates where code = c)',
        'c.sql': 'create table rates (code text, rate int)',
      },
      { dialect: 'duckdb' },
    );
    expect(edgesOf(graph)).toContain('rates.rate > out.rate');
    expect(graph.statements.at(-1)).toMatchObject({ id: 'a.sql', calls: ['b.sql'] });
  });
});

describe('cycles', () => {
  test('tables that are built from one another are one error, and keep their edges', async () => {
    const graph = await graphOf({
      'a.sql': 'create table a as select x from b',
      'b.sql': 'create table b as select x from a',
    });
    expect(faultsOf(graph)).toEqual(['cycle a.sql:1']);
    expect(edgesOf(graph)).toEqual(['a.x > b.x', 'b.x > a.x']);
  });

  test.each([
    'create table t (x int); insert into t select max(x) + 1 from t',
    'create table t (x int); update t set x = x + 1',
    'create or replace table t as select distinct x from t',
    'create temp table w as select x from t; create or replace table t as select x from w',
    'create table t (x int); create table u as select x from t; insert into t select x from u',
  ])('a table that feeds itself is none: %s', async (sql) => {
    expect(faultsOf(await graphOf(sql, { dialect: 'duckdb' }))).toEqual([]);
  });
});

describe('a table that is defined twice', () => {
  test('is an issue, and has the columns and edges of both', async () => {
    const graph = await graphOf({
      'a.sql': 'create table t as select x from one',
      'b.sql': 'create table t as select x, y from two',
      'c.sql': 'create table u as select * from t',
    });
    expect(faultsOf(graph)).toEqual(['duplicate-table b.sql:1']);
    expect(edgesOf(graph)).toEqual(['one.x > t.x', 't.x > u.x', 't.y > u.y', 'two.x > t.x', 'two.y > t.y']);
  });

  test('is none when one rebuilds the other from itself', async () => {
    const graph = await graphOf({
      'a.sql': 'create table t (x int)',
      'b.sql': 'create or replace table t as select *, 1 as y from t',
    });
    expect(columnsOf(graph, 't')).toEqual(['x', 'y']);
    expect(faultsOf(graph)).toEqual([]);
  });

  test('is none for a schema dump beside migrations', async () => {
    const graph = await graphOf({
      'migrations/V1__a.sql': 'create table t (x int, old int)',
      'migrations/V2__b.sql': 'alter table t add column y int; alter table t drop column old',
      'schema.sql': 'create table t (x int, y int)',
    });
    expect(columnsOf(graph, 't')).toEqual(['x', 'y']);
    expect(faultsOf(graph)).toEqual([]);
  });

  test('is none when one only makes sure that it exists', async () => {
    const graph = await graphOf({ 'a.sql': 'create table t (x int)', 'b.sql': 'create table if not exists t (x int)' });
    expect(faultsOf(graph)).toEqual([]);
  });
});

describe('a deferred unit', () => {
  const dialect = DIALECTS.generic;
  const plain = (file: string, text: string): Unit => ({ file, dialect, produce: () => ({ scripts: [{ text }] }) });
  const prefixing = (name: string, source: string, dependsOn = [[source]]): Unit => ({
    file: name,
    dialect,
    deferred: { dependsOn, builds: [[name]] },
    produce: (catalog) => {
      const items = catalog.table([source]).columns.map((column) => `${column} as ${name}_${column}`);
      return { scripts: [{ text: `select ${items.join()} from ${source}`, result: [name] }] };
    },
  });
  const build = async (...units: Unit[]) => buildGraph(units, { reader: await loadSqlReader(), dialect });

  test('sees the columns of what it depends on, and is seen by its readers', async () => {
    const graph = await build(
      plain('reader', 'create table r as select * from b'),
      prefixing('b', 'a'),
      prefixing('a', 'base'),
      plain('base', 'create table base (x int, y int)'),
    );
    expect(columnsOf(graph, 'r')).toEqual(['b_a_x', 'b_a_y']);
  });

  test('may ask for a table that it did not announce', async () => {
    const graph = await build(
      prefixing('b', 'a', []),
      prefixing('a', 'base', []),
      plain('z', 'create table base (x int)'),
    );
    expect(columnsOf(graph, 'b')).toEqual(['b_a_x']);
  });

  test('is produced once, even in a cycle', async () => {
    const produced: string[] = [];
    const looping = (name: string, source: string): Unit => ({
      ...prefixing(name, source),
      produce: (catalog) => {
        produced.push(name);
        catalog.table([source]);
        return { scripts: [{ text: `select x from ${source}`, result: [name] }] };
      },
    });
    const graph = await build(looping('a', 'b'), looping('b', 'a'));
    expect(produced.sort()).toEqual(['a', 'b']);
    expect(faultsOf(graph)).toEqual(['cycle a:1']);
  });
});
