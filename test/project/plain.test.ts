import { describe, expect, test } from 'vitest';
import { edgesOf, graphOf } from '../support/graph.js';
import { filesOf, projectOf } from './trees.js';

const Q = 'SELECT a FROM t';
const each = (files: string[], text = Q) => Object.fromEntries(files.map((file) => [file, text]));

describe('the table of a bare query', () => {
  const namesOf = async (files: Record<string, string>, options = {}) =>
    [...(await projectOf(files, options)).queryTables.values()].map((name) => name.join('.')).sort();

  test.each([
    [['sql/orders.sql'], ['orders']],
    [['mart.orders.sql'], ['mart.orders']],
    [['sql/proj/sales/orders/query.sql'], ['proj.sales.orders']],
    [['sql/sales/orders/view.sql', 'sql/sales/orders/checks.sql'], ['sales.orders']],
    [
      ['a/orders.sql', 'b/orders.sql'],
      ['a.orders', 'b.orders'],
    ],
    [
      ['A.SQL', 'a.sql'],
      ['A', 'a_2'],
    ],
    [['tests/orders.sql', 'checks.sql'], ['checks']],
  ])('%j', async (files, names) => {
    expect(await namesOf(each(files))).toEqual(names);
  });

  test('a namesake of DDL takes no name', async () => {
    expect(await namesOf({ 'a/orders.sql': Q, 'b/orders.sql': `DROP TABLE x; CREATE TABLE x AS ${Q}` })).toEqual([
      'orders',
    ]);
  });

  test("a file keeps base's name when a namesake comes", async () => {
    const { queryTables } = await projectOf(each(['a/orders.sql']));
    expect(await namesOf(each(['a/orders.sql', 'b/orders.sql']), { queryTables })).toEqual(['b.orders', 'orders']);
  });

  test('only a bare query builds it', async () => {
    const graph = await graphOf({
      'one.sql': Q,
      'two.sql': `CREATE TABLE x AS ${Q}; SELECT a FROM x`,
      'empty.sql': '',
    });
    expect(edgesOf(graph)).toEqual(['t.a > one.a', 't.a > x.a']);
  });
});

describe('migrations run in the order of their versions', () => {
  test.each([
    [['db/V1__a.sql', 'db/V1.2__b.sql', 'db/V1.10__c.sql', 'db/V10__d.sql', 'db/R__views.sql']],
    [['migrations/9_a.sql', 'migrations/10_b.sql']],
    [['m/2_a.up.sql', 'm/2_a.down.sql', 'm/10_b.up.sql']],
    [['p/2_a/migration.sql', 'p/10_b/migration.sql']],
    [['migration/z/V1__a.sql', 'migration/a/V2__b.sql']],
  ])('%j', async (files) => {
    expect(await filesOf(each(files.toReversed()))).toEqual(files);
  });

  test("Sqitch's plan", async () => {
    const files = { ...each(['deploy/a.sql', 'deploy/z.sql']), 'sqitch.plan': '%project=p\nz 2026\na [z] 2026' };
    expect(await filesOf(files)).toEqual(['deploy/z.sql', 'deploy/a.sql']);
  });

  test('numbered steps of a pipeline are none', async () => {
    expect((await projectOf(each(['etl/01_a.sql', 'etl/02_b.sql']))).units.some((unit) => unit.migration)).toBe(false);
  });
});

describe('undo parts', () => {
  const CREATE = 'CREATE TABLE users (id int, email text);';
  const LEAK = 'CREATE TABLE leak AS SELECT email FROM users;';

  test.each([
    [{ 'm/1_a.up.sql': CREATE, 'm/1_a.down.sql': 'DROP TABLE users;' }],
    [{ 'm/V1__a.sql': CREATE, 'm/U1__a.sql': 'DROP TABLE users;' }],
    [{ 'm/1_a.sql': `-- +goose Up\n${CREATE}\n-- +goose Down\nDROP TABLE users;` }],
    [{ 'm/1_a.sql': `-- migrate:up\n${CREATE}\n-- migrate:down\nALTER TABLE users DROP COLUMN email;` }],
  ])('are not applied: %j', async (files) => {
    const graph = await graphOf(files);
    expect(graph.columns.get('users.email')).toMatchObject({ dropped: false, table: { dropped: false } });
  });

  test.each([
    ['an undo file', { 'm/1_a.up.sql': CREATE, 'm/1_a.down.sql': LEAK }],
    ['an undo with nothing to take back', { 'm/1_a.up.sql': CREATE, 'm/2_b.down.sql': LEAK }],
    ['a down section', { 'm/1_a.sql': `-- +goose Up\n${CREATE}\n-- +goose Down\n${LEAK}` }],
    ['a marker in a string', { 'm/1_a.sql': `-- +goose Up\n${CREATE} SELECT '\n-- +goose Down\n'; ${LEAK}` }],
  ])('%s hides no copy', async (_, files) => {
    expect(edgesOf(await graphOf(files))).toEqual(['users.email > leak.email']);
  });

  test('copying data back is noted, and left out', async () => {
    const graph = await graphOf({
      'm/1_a.up.sql': CREATE,
      'm/2_b.up.sql': 'CREATE TABLE contacts AS SELECT id, email FROM users;',
      'm/2_b.down.sql': '\nINSERT INTO users SELECT id, email FROM contacts;',
    });
    expect(edgesOf(graph)).toEqual(['users.email > contacts.email', 'users.id > contacts.id']);
    expect(graph.issues).toMatchObject([{ code: 'undo-copies-data', file: 'm/2_b.down.sql', line: 2 }]);
  });
});
