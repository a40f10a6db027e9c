import { describe, expect, test } from 'vitest';
import { lookupIn } from '../../src/graph/listings.js';
import { columnsOf, edgesOf, faultsOf, graphOf } from '../support/graph.js';

describe('two spellings of one table', () => {
  test.each([
    ['public.users', 'users'],
    ['users', 'public.users'],
    ['crm.users', 'prod.crm.users'],
  ])('%s, read as %s, keeps the id that it was defined with', async (defined, read) => {
    const graph = await graphOf({
      'a.sql': `create table copy as select * from ${read}`,
      'b.sql': `create table ${defined} (id int)`,
    });
    expect(edgesOf(graph)).toEqual([`${defined}.id > copy.id`]);
    expect(graph.tables.get(defined)?.aliases).toEqual([read]);
  });

  test('are two tables when both are defined', async () => {
    const graph = await graphOf(
      'create table t (a int); create table s.t (b int); create table u as select * from s.t',
    );
    expect(edgesOf(graph)).toEqual(['s.t.b > u.b']);
  });

  test('are two tables when one is built from the other, however indirectly', async () => {
    const graph = await graphOf({
      'a.sql': 'create table clean as select id from raw.users',
      'b.sql': 'create table users as select id from clean',
    });
    expect(edgesOf(graph)).toEqual(['clean.id > users.id', 'raw.users.id > clean.id']);
    expect(faultsOf(graph)).toEqual([]);
  });

  test('are two tables when their schemas differ', async () => {
    const graph = await graphOf({
      'a.sql': 'create table a.t (x int)',
      'b.sql': 'create table u as select y from b.t',
    });
    expect(edgesOf(graph)).toEqual(['b.t.y > u.y']);
  });

  test('where several fit, all are meant, with a warning', async () => {
    const graph = await graphOf({
      'a.sql': 'create table eu.users (mail text); create table us.users (mail text)',
      'b.sql': 'create table t as select mail from users',
    });
    expect(edgesOf(graph)).toEqual(['eu.users.mail > t.mail', 'us.users.mail > t.mail']);
    expect(graph.columns.get('t.mail')?.incoming.every((edge) => edge.uncertain)).toBe(true);
    expect(faultsOf(graph)).toEqual(['ambiguous-table b.sql:1']);
  });
});

describe('names with no schema', () => {
  test('take default-schema', async () => {
    const graph = await graphOf({
      'lineage-guard.yml': 'default-schema: app',
      'a.sql': 'create table t as select x from s',
    });
    expect(edgesOf(graph)).toEqual(['app.s.x > app.t.x']);
  });

  test('follow search_path to the first schema that has them, in that script only', async () => {
    const graph = await graphOf(
      {
        'a.sql': 'create table raw.s (x int); create table other.s (x int)',
        'b.sql': 'set search_path to mart, raw; create table t as select x from s',
        'c.sql': 'create table u as select 1 as y',
      },
      { dialect: 'postgres' },
    );
    expect(edgesOf(graph)).toEqual(['raw.s.x > mart.t.x']);
    expect(graph.tables.has('u')).toBe(true);
  });

  test('follow USE', async () => {
    const graph = await graphOf('use shop; create table t as select x from s', { dialect: 'mysql' });
    expect(edgesOf(graph)).toEqual(['shop.s.x > shop.t.x']);
  });
});

describe('a file that is a bare query', () => {
  test('is a table named after the file, which others read', async () => {
    const graph = await graphOf({
      'a.sql': 'select * from proj.derived.visits',
      'visits.sql': 'select id from raw.log',
    });
    expect(edgesOf(graph)).toEqual(['raw.log.id > visits.id', 'visits.id > a.id']);
  });

  test('may prepare itself with temporary tables', async () => {
    const graph = await graphOf({ 'q.sql': 'create temp table w as select x from s; select x from w' });
    expect(edgesOf(graph)).toEqual(['s.x > w.x', 'w.x > q.x']);
  });

  test('is no table when the query only stands beside lasting work', async () => {
    const graph = await graphOf({ 'load.sql': 'insert into t select x from s; select count(*) as n from t' });
    expect([...graph.tables.keys()]).toEqual(['s', 't']);
  });

  test('is not the table of its name that it reads', async () => {
    const graph = await graphOf({ 'users.sql': 'select id from users' });
    expect(edgesOf(graph)).toEqual(['users.id > users@users.sql.id']);
  });
});

describe('a catalog', () => {
  const files = {
    'lineage-guard.yml': 'catalog: [schema.yml]',
    'schema.yml': 'raw.users: [id, mail]\nown: [stale]',
    'a.sql': 'create table t as select * from users; create table own (fresh int)',
  };

  test('lists the columns of tables that the project does not define, and only of those', async () => {
    const graph = await graphOf(files);
    expect([columnsOf(graph, 't'), columnsOf(graph, 'own')]).toEqual([['id', 'mail'], ['fresh']]);
  });

  test('does not guess between two tables that fit', () => {
    const columns = [{ name: 'x' }];
    const lookup = lookupIn([['a', 't'], ['b', 't'], ['u']].map((name) => ({ name, columns })));
    expect([['t'], ['db', 'a', 't'], ['c', 't'], ['s', 'u']].map(lookup)).toEqual([
      undefined,
      columns,
      undefined,
      columns,
    ]);
  });
});
