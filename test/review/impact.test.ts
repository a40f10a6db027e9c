import { describe, expect, test } from 'vitest';
import { narrows, sameType } from '../../src/review/diff/types.js';
import { type Expected, noiseOf, type PullRequest, reviewOf, summaryOf } from '../support/review.js';

const table = (name: string, query: string) => `CREATE TABLE ${name} AS ${query};\n`;
const edit = (base: string, head: string, both = ''): PullRequest => ({
  both,
  base: table('core.t', base),
  head: table('core.t', head),
});

describe('a changed column', () => {
  test('reaches what is computed from it, by the shortest path, with owners', async () => {
    const review = await reviewOf(
      edit(
        'SELECT id, a + b AS v FROM ext.s',
        'SELECT id,\n a - c AS v FROM ext.s',
        table('mart.x', 'SELECT id, v * 2 AS w /* [owner: sales] */ FROM core.t') +
          table('mart.y', 'SELECT count(w) AS n, max(id) AS top FROM mart.x'),
      ),
    );
    expect(review.changes).toEqual([{ column: 'core.t.v', before: 'a + b', after: 'a - c', file: 'a.sql', line: 2 }]);
    expect(review.edges).toEqual({
      added: [{ from: 'ext.s.c', to: 'core.t.v' }],
      removed: [{ from: 'ext.s.b', to: 'core.t.v' }],
    });
    expect(review.impact.columns).toEqual([
      { column: 'mart.x.w', path: ['core.t.v', 'mart.x.w'] },
      { column: 'mart.y.n', path: ['core.t.v', 'mart.x.w', 'mart.y.n'] },
    ]);
    expect(review.facts.columns['mart.y.n']).toMatchObject({
      table: 'mart.y',
      owner: 'sales',
      file: 'shared.sql',
      line: 2,
    });
  });

  test.each([
    [
      'in a CTE',
      'WITH c AS (SELECT a * 2 AS x FROM ext.s) SELECT x + 1 AS v FROM c',
      'WITH d AS (SELECT a * 3 AS x FROM ext.s) SELECT d.x + 1 AS v FROM d',
      ['a * 2', 'a * 3'],
    ],
    [
      'in one arm of a union',
      'SELECT a + 1 AS v FROM ext.s UNION ALL SELECT b + 1 FROM ext.r',
      'SELECT a + 1 AS v FROM ext.s UNION ALL SELECT b + 2 FROM ext.r',
      ['b + 1', 'b + 2'],
    ],
    ['that is only wrapped', 'SELECT a AS v FROM ext.s', 'SELECT abs(a) AS v FROM ext.s', ['a', 'abs(a)']],
    ['of a string’s case', "SELECT 'a' AS v", "SELECT 'A' AS v", ["'a'", "'A'"]],
    ['of the table behind a name', 'SELECT v FROM ext.s', 'SELECT v FROM ext.r', ['ext.s.v', 'ext.r.v']],
  ])('shows the change %s', async (_, base, head, texts) => {
    const { changes } = await reviewOf(edit(base, head));
    expect(changes.map(({ before, after }) => [before, after])).toEqual([texts]);
  });

  test.each<[string, PullRequest, Expected]>([
    [
      'the other table of a join',
      edit('SELECT s.v FROM ext.s JOIN ext.r ON s.k = r.k', 'SELECT r.v FROM ext.s JOIN ext.r ON s.k = r.k'),
      { changed: ['core.t.v'], rows: [] },
    ],
    [
      'the other side of a self-join',
      edit('SELECT a.v FROM ext.s a JOIN ext.s b ON a.k = b.up', 'SELECT b.v FROM ext.s a JOIN ext.s b ON a.k = b.up'),
      { changed: ['core.t.v'], rows: [] },
    ],
    [
      'a filter in a scalar subquery',
      edit('SELECT (SELECT max(x) FROM ext.r WHERE y = 1) AS v', 'SELECT (SELECT max(x) FROM ext.r WHERE y = 2) AS v'),
      { changed: ['core.t.v'], rows: [] },
    ],
    [
      'an order that a reader takes by position',
      edit(
        'SELECT a, b FROM ext.s',
        'SELECT b, a FROM ext.s',
        'CREATE TABLE mart.x (p int, q int); INSERT INTO mart.x SELECT * FROM core.t;',
      ),
      { changed: ['mart.x.p', 'mart.x.q'] },
    ],
    [
      'two INSERTs that swap their values',
      {
        base: "INSERT INTO core.t (v) SELECT 'a' FROM ext.s; INSERT INTO core.t (v) SELECT 'b' FROM ext.r;",
        head: "INSERT INTO core.t (v) SELECT 'b' FROM ext.s; INSERT INTO core.t (v) SELECT 'a' FROM ext.r;",
      },
      { changed: ['core.t.v'] },
    ],
    [
      'a new UPDATE of a table that is defined elsewhere',
      { both: table('mart.x', 'SELECT v FROM ext.s'), head: 'UPDATE ext.s SET v = 0 WHERE v < 0;' },
      { changed: ['ext.s.v'], impacted: ['mart.x.v'], rows: ['ext.s', 'mart.x'], added: [] },
    ],
    [
      'an UPDATE of every row',
      {
        both: 'CREATE TABLE s.t (a int, b int);',
        base: 'UPDATE s.t SET a = a + 1;',
        head: 'UPDATE s.t SET a = a + 1; UPDATE s.t SET a = a + 1;',
      },
      { changed: ['s.t.a'], rows: [] },
    ],
    [
      'two UPDATEs that change places',
      {
        both: 'CREATE TABLE s.t (a int, b int);',
        base: 'UPDATE s.t SET a = b; UPDATE s.t SET b = 0;',
        head: 'UPDATE s.t SET b = 0; UPDATE s.t SET a = b;',
      },
      { changed: ['s.t.a', 's.t.b'] },
    ],
    [
      'a step in a temporary table',
      {
        base: `CREATE TEMP TABLE w AS SELECT a + 1 AS v FROM ext.s; ${table('core.t', 'SELECT v FROM w')}`,
        head: `CREATE TEMP TABLE w AS SELECT a + 2 AS v FROM ext.s; ${table('core.t', 'SELECT v FROM w')}`,
      },
      { changed: ['w.v'], impacted: ['core.t.v'] },
    ],
    [
      'a temporary table that changes as its script moves',
      {
        base: { 'a.sql': `CREATE TEMP TABLE w AS SELECT a + 1 AS v FROM ext.s; ${table('core.t', 'SELECT v FROM w')}` },
        head: { 'b.sql': `CREATE TEMP TABLE w AS SELECT a + 2 AS v FROM ext.s; ${table('core.t', 'SELECT v FROM w')}` },
      },
      { changed: ['core.t.v'] },
    ],
    [
      'an untouched reader of a name that a migration gives to a new column',
      {
        both: { 'm/V1__a.sql': 'CREATE TABLE s.t (a int);', 'x.sql': table('mart.x', 'SELECT a FROM s.t') },
        head: { 'm/V2__b.sql': 'ALTER TABLE s.t RENAME a TO old; ALTER TABLE s.t ADD a int;' },
      },
      { changed: ['mart.x.a'] },
    ],
    [
      'a star over another table',
      edit('SELECT * FROM ext.s', 'SELECT * FROM ext.r', table('mart.x', 'SELECT v FROM core.t')),
      { changed: ['core.t.*', 'core.t.v'], impacted: ['mart.x.v'], added: [], removed: [] },
    ],
  ])('is found in %s', async (_, pull, expected) => {
    expect(summaryOf(await reviewOf(pull))).toMatchObject(expected);
  });
});

describe('declared types', () => {
  test('are shown when they change, with what they reach', async () => {
    const review = await reviewOf({
      both: table('mart.x', 'SELECT v FROM core.t'),
      base: 'CREATE TABLE core.t (v bigint);',
      head: 'CREATE TABLE core.t (v smallint);',
    });
    expect(review.changes).toEqual([
      { column: 'core.t.v', file: 'a.sql', line: 1, type: { before: 'bigint', after: 'smallint', narrowed: true } },
    ]);
    expect(noiseOf(review)).toEqual({ changed: ['core.t.v'], impacted: ['mart.x.v'] });
  });

  test.each([
    ['varchar(20)', 'varchar(10)', true],
    ['varchar(10)', 'text', false],
    ['nvarchar(max)', 'nvarchar(4000)', true],
    ['numeric(10,2)', 'numeric(10,4)', true],
    ['numeric(10,2)', 'numeric(14,4)', false],
    ['numeric', 'int', true],
    ['int', 'numeric(12,2)', false],
    ['bigint', 'double precision', true],
    ['double precision', 'real', true],
    ['timestamp', 'date', true],
    ['date', 'timestamp with time zone', false],
    ['text', 'int', true],
    ['int', 'text', false],
  ])('%s to %s narrows: %s', (before, after, expected) => {
    expect([sameType(before, after), narrows(before, after)]).toEqual([false, expected]);
  });
});

describe('rows', () => {
  const rowsOf = async (base: string, head: string) => (await reviewOf(edit(base, head))).impact.rows;

  test('name the filter, before and after', async () => {
    expect(await rowsOf('SELECT id FROM ext.s WHERE a > 1', 'SELECT id FROM ext.s\nWHERE a > 2')).toEqual([
      {
        table: 'core.t',
        reason: 'its filter changed',
        cause: 'own',
        clauses: [
          {
            kind: 'filter',
            before: expect.stringContaining('a > 1'),
            after: expect.stringContaining('a > 2'),
            file: 'a.sql',
            line: 2,
          },
        ],
        file: 'a.sql',
        line: 2,
      },
    ]);
  });

  test.each([
    [
      'SELECT s.id FROM ext.s JOIN ext.r ON s.k = r.k',
      'SELECT s.id FROM ext.s LEFT JOIN ext.r ON s.k = r.k',
      'its join changed',
    ],
    ['SELECT a FROM ext.s GROUP BY a', 'SELECT a FROM ext.s GROUP BY a, b', 'its grouping changed'],
    ['SELECT a FROM ext.s', 'SELECT DISTINCT a FROM ext.s', 'its DISTINCT changed'],
    ['SELECT a FROM ext.s ORDER BY a LIMIT 5', 'SELECT a FROM ext.s ORDER BY b LIMIT 5', 'its limit changed'],
    ['SELECT 1 AS one FROM ext.s', 'SELECT 1 AS one FROM ext.r', 'its source changed'],
  ])('%s, then %s', async (base, head, reason) => {
    expect(await rowsOf(base, head)).toMatchObject([{ reason }]);
  });

  test('show the column of a CTE when the clause that reads it is as it was', async () => {
    const query = (order: string) =>
      `WITH c AS (SELECT id,\n row_number() OVER (ORDER BY ${order}) AS n FROM ext.s)\nSELECT id FROM c WHERE n = 1`;
    const [rows] = await rowsOf(query('a'), query('b'));
    expect(rows).toMatchObject({
      reason: 'its filter changed',
      clauses: [{ before: expect.stringContaining('BY a'), after: expect.stringContaining('BY b'), line: 2 }],
    });
  });

  test('follow a changed column into a join, and on to the readers', async () => {
    const both =
      table('mid.m', 'SELECT k + 0 AS k FROM core.t') +
      table('mart.x', 'SELECT r.id FROM ext.r JOIN mid.m ON m.k = r.k') +
      table('mart.y', 'SELECT 1 AS one WHERE EXISTS (SELECT 1 FROM mart.x)') +
      table('mart.idle', 'WITH unused AS (SELECT * FROM mart.x) SELECT 1 AS one');
    const { impact } = await reviewOf(edit('SELECT a AS k FROM ext.s', 'SELECT b AS k FROM ext.s', both));
    expect(impact.rows).toMatchObject([
      { table: 'mart.x', cause: 'input', through: 'mid.m.k' },
      { table: 'mart.y', cause: 'upstream', through: 'mart.x' },
    ]);
  });

  test('of a temporary table are told as those of the table that it feeds', async () => {
    const sql = (n: number) =>
      `CREATE TEMP TABLE w AS SELECT a FROM ext.s WHERE a > ${n}; ${table('core.t', 'SELECT a FROM w')}`;
    const { impact } = await reviewOf({ base: sql(1), head: sql(2) });
    expect(impact.rows).toMatchObject([{ table: 'core.t', cause: 'own', reason: 'its filter changed' }]);
  });

  test('differ when a DELETE comes before, not after, an INSERT', async () => {
    const [add, remove] = ['INSERT INTO core.t SELECT a FROM ext.s;', 'DELETE FROM core.t WHERE a < 0;'];
    const review = await reviewOf({ both: 'CREATE TABLE core.t (a int);', base: add + remove, head: remove + add });
    expect(noiseOf(review)).toEqual({ rows: ['core.t'] });
  });
});

describe('renames', () => {
  test.each<[string, PullRequest, Expected]>([
    [
      'pass down a star',
      edit('SELECT a + 1 AS v FROM ext.s', 'SELECT a + 1 AS w FROM ext.s', table('mart.x', 'SELECT * FROM core.t')),
      { renamed: ['core.t.v > core.t.w', 'mart.x.v > mart.x.w'], added: [], removed: [], edgesAdded: [] },
    ],
    [
      'need the same logic',
      edit('SELECT a + 1 AS v FROM ext.s', 'SELECT a + 2 AS w FROM ext.s'),
      { renamed: [], added: ['core.t.w'], removed: ['core.t.v'] },
    ],
    [
      'are not guessed in DDL',
      { base: 'CREATE TABLE s.t (a int);', head: 'CREATE TABLE s.t (b int);' },
      { renamed: [], added: ['s.t.b'] },
    ],
    [
      'of a DDL table are not guessed',
      { base: 'CREATE TABLE s.t (a int);', head: 'CREATE TABLE s.u (a int);' },
      { renamedTables: [], added: ['s.u.a'] },
    ],
    [
      'by ALTER leave room for a new column of the old name',
      {
        both: { 'm/V1__a.sql': 'CREATE TABLE s.t (a text /* [pii] */);' },
        head: { 'm/V2__b.sql': 'ALTER TABLE s.t RENAME a TO old; ALTER TABLE s.t ADD a int;' },
      },
      { renamed: ['s.t.a > s.t.old'], added: ['s.t.a'], changed: [], declassified: [] },
    ],
  ])('%s', async (_, pull, expected) => {
    expect(summaryOf(await reviewOf(pull))).toMatchObject(expected);
  });
});

describe('a break', () => {
  test('is shown at the reader, with its cause above the star', async () => {
    const review = await reviewOf({
      both: {
        'mid.sql': table('mid.m', 'SELECT * FROM core.t'),
        'x.sql': table('mart.x', 'SELECT id,\n v FROM mid.m'),
      },
      base: table('core.t', 'SELECT id, v FROM ext.s'),
      head: `\n\n${table('core.t', 'SELECT id FROM ext.s')}`,
    });
    expect(review.impact.broken).toEqual([
      {
        id: expect.stringMatching(/^break-/),
        table: 'mart.x',
        reason: 'it names mid.m.v, which this change removes',
        missing: 'mid.m.v',
        file: 'x.sql',
        line: 2,
        causedAt: { file: 'a.sql', line: 3 },
      },
    ]);
    expect(summaryOf(review)).toMatchObject({ verdict: 'fail', changed: [], rows: [] });
  });

  const reader = table('mart.x', 'SELECT v FROM core.t');
  const ddl = { 'm/V1__a.sql': 'CREATE TABLE core.t (id int, v int);', 'x.sql': reader };
  test.each<[string, PullRequest]>([
    ['a deleted table', { both: reader, base: table('core.t', 'SELECT v FROM ext.s') }],
    [
      'a renamed table',
      { both: reader, base: table('core.t', 'SELECT v FROM ext.s'), head: table('core.u', 'SELECT v FROM ext.s') },
    ],
    ['a star that is narrowed', edit('SELECT * FROM ext.s', 'SELECT id FROM ext.s', reader)],
    ['DROP COLUMN', { both: ddl, head: { 'm/V2__b.sql': 'ALTER TABLE core.t DROP COLUMN v;' } }],
    ['RENAME COLUMN', { both: ddl, head: { 'm/V2__b.sql': 'ALTER TABLE core.t RENAME COLUMN v TO w;' } }],
    ['DROP TABLE', { both: ddl, head: { 'm/V2__b.sql': 'DROP TABLE core.t;' } }],
    ['RENAME TO', { both: ddl, head: { 'm/V2__b.sql': 'ALTER TABLE core.t RENAME TO u;' } }],
    ['DROP COLUMN on an outside table', { both: reader, head: { 'm/V2__b.sql': 'ALTER TABLE core.t DROP COLUMN v;' } }],
    [
      'a column that an INSERT lists',
      {
        both: 'INSERT INTO mart.x (a, b) SELECT 1, 2;',
        base: 'CREATE TABLE mart.x (a int, b int);',
        head: 'CREATE TABLE mart.x (a int);',
      },
    ],
    [
      'a wider INSERT',
      edit(
        'SELECT a FROM ext.s',
        'SELECT a, b FROM ext.s',
        'CREATE TABLE mart.x (a int); INSERT INTO mart.x SELECT * FROM core.t;',
      ),
    ],
    [
      'a column that a temporary table names',
      edit(
        'SELECT id, v FROM ext.s',
        'SELECT id FROM ext.s',
        `CREATE TEMP TABLE w AS SELECT v FROM core.t; ${table('mart.x', 'SELECT v FROM w')}`,
      ),
    ],
  ])('is caused by %s', async (_, pull) => {
    expect(summaryOf(await reviewOf(pull))).toMatchObject({ verdict: 'fail', broken: ['mart.x'] });
  });

  test.each<[string, PullRequest]>([
    [
      'the reader goes too',
      { base: table('core.t', 'SELECT v FROM ext.s') + reader, head: table('core.t', 'SELECT id FROM ext.s') },
    ],
    [
      'the reader is new',
      { base: table('core.t', 'SELECT id, v FROM ext.s'), head: table('core.t', 'SELECT id FROM ext.s') + reader },
    ],
    ['the reader was broken before', edit('SELECT id, w FROM ext.s', 'SELECT id FROM ext.s', reader)],
    ['a star may still give the column', edit('SELECT v FROM ext.s', 'SELECT * FROM ext.s', reader)],
    [
      'an unknown table may hold the column',
      edit(
        'SELECT id, v FROM ext.s',
        'SELECT id FROM ext.s',
        table('mart.x', 'SELECT v FROM core.t JOIN ext.r USING (id)'),
      ),
    ],
    ['only an INSERT into the table goes', { both: reader, base: 'INSERT INTO core.t SELECT v FROM ext.s;' }],
    ['new DDL for an outside table lacks the column', { both: reader, head: 'CREATE TABLE core.t (id int);' }],
    ['the definition can no longer be read', edit('SELECT v FROM ext.s', 'SELECT v ?!? FROM ext.s ((', reader)],
    [
      'an older migration read the table',
      {
        both: { 'm/V1__a.sql': 'CREATE TABLE core.t (v int);', 'm/V2__b.sql': reader },
        head: { 'm/V3__c.sql': 'DROP TABLE core.t;' },
      },
    ],
  ])('is not claimed when %s', async (_, pull) => {
    expect(summaryOf(await reviewOf(pull))).toMatchObject({ verdict: 'pass', broken: [] });
  });
});

describe('issues', () => {
  const ddl = 'CREATE TABLE s.t (id int);';

  test('are new or fixed by what they are about', async () => {
    const { issues } = await reviewOf(
      edit('SELECT one, two FROM s.t', 'SELECT two,\n three, two + 1 AS x FROM s.t', ddl),
    );
    expect(issues.new).toMatchObject([{ code: 'unknown-column', line: 2, message: expect.stringContaining('three') }]);
    expect(issues.fixed).toMatchObject([{ message: expect.stringContaining('one') }]);
  });

  test('name an unread statement again when it is edited', async () => {
    const review = await reviewOf(edit('SELECT a ?!? FROM ext.s ((', 'SELECT b ?!? FROM ext.s (('));
    expect(summaryOf(review)).toMatchObject({ issues: ['unread-statement'], fixed: [], rows: ['core.t'] });
  });
});

test('a deep pipeline is reviewed whole, with long paths cut in the middle', async () => {
  const depth = 1000;
  const chain = Array.from({ length: depth }, (_, n) => table(`s.t${n + 1}`, `SELECT v FROM s.t${n}`)).join('');
  const { impact, pii } = await reviewOf({
    both: `CREATE TABLE s.p (id int, nick text /* [pii] */); ${chain}`,
    base: table('s.t0', 'SELECT id AS v FROM s.p'),
    head: table('s.t0', 'SELECT nick AS v FROM s.p'),
  });
  expect([impact.columns.length, pii.flows.length]).toEqual([depth, depth + 1]);
  const last = impact.columns.find(({ column }) => column === `s.t${depth}.v`)!;
  expect([last.path.length, last.pathOmits]).toEqual([64, depth + 1 - 64]);
  expect([0, 31, 32, 63].map((at) => last.path[at])).toEqual(['s.t0.v', 's.t31.v', `s.t${depth - 31}.v`, last.column]);
}, 60_000);
