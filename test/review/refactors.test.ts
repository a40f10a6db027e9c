import { describe, expect, test } from 'vitest';
import { noiseOf, type PullRequest, reviewOf } from '../support/review.js';

const RAW = `
CREATE TABLE src.people (id int, mail text /* [pii: true] */, town text, score int);
CREATE TABLE src.visits (id int, person int, cost int, day date);`;
const READER = 'CREATE VIEW out.all AS SELECT * FROM core.t;';

/** Two queries for `core.t`, which a view reads whole. */
const rewrite = (base: string, head: string): PullRequest => ({
  both: { 'raw.sql': RAW, 'reader.sql': READER },
  base: `CREATE TABLE core.t AS ${base};`,
  head: `CREATE TABLE core.t AS ${head};`,
});

describe('a rewrite of one query says nothing', () => {
  test.each([
    ['layout and case', 'select id,mail from src.people', 'SELECT\n  ID,\n  Mail -- where to write\nFROM SRC.People'],
    ['an alias', 'SELECT p.mail FROM src.people p', 'SELECT who.mail FROM src.people AS who'],
    ['quotes', 'SELECT mail FROM src.people', 'SELECT "mail" FROM "src"."people"'],
    ['the order of the select list', 'SELECT id, mail FROM src.people', 'SELECT mail, id FROM src.people'],
    ['a star spelled out', 'SELECT * FROM src.people', 'SELECT id, mail, town, score FROM src.people'],
    ['parentheses', 'SELECT score + id * 2 AS x FROM src.people', 'SELECT (score + (id * 2)) AS x FROM src.people'],
    [
      'a subquery made a CTE',
      'SELECT m FROM (SELECT lower(mail) AS m FROM src.people) s',
      'WITH low AS (SELECT lower(mail) AS lowered FROM src.people) SELECT lowered AS m FROM low',
    ],
    [
      'an unused CTE',
      'SELECT id FROM src.people',
      'WITH idle AS (SELECT mail FROM src.people WHERE score > 1) SELECT id FROM src.people',
    ],
    [
      'an unused column of a CTE',
      'WITH c AS (SELECT id FROM src.people) SELECT id FROM c',
      'WITH c AS (SELECT id, mail FROM src.people) SELECT id FROM c',
    ],
    [
      'a filter moved into a CTE',
      "SELECT id FROM src.people WHERE score > 1 AND town = 'x'",
      "WITH c AS (SELECT * FROM src.people WHERE town = 'x') SELECT id FROM c WHERE 1 < score",
    ],
    [
      'grouping by position',
      'SELECT town, count(*) AS n FROM src.people GROUP BY town',
      'SELECT town, count(1) AS n FROM src.people GROUP BY 1',
    ],
    [
      'USING for ON',
      'SELECT p.id, v.cost FROM src.people p JOIN src.visits v ON v.id = p.id',
      'SELECT id, cost FROM src.people INNER JOIN src.visits USING (id)',
    ],
    [
      'a right join made a left one',
      'SELECT p.mail FROM src.visits v RIGHT JOIN src.people p ON v.person = p.id',
      'SELECT p.mail FROM src.people p LEFT OUTER JOIN src.visits v ON p.id = v.person',
    ],
    [
      'a named window',
      'SELECT rank() OVER (PARTITION BY town ORDER BY score) AS r FROM src.people',
      'SELECT rank() OVER w AS r FROM src.people WINDOW w AS (PARTITION BY town ORDER BY score ASC)',
    ],
    [
      'the spelling of a cast',
      'SELECT score::text AS s FROM src.people',
      'SELECT CAST(score AS TEXT) AS s FROM src.people',
    ],
    [
      'BETWEEN spelled out',
      'SELECT id FROM src.people WHERE score BETWEEN 1 AND 9 AND id > 0',
      'SELECT id FROM src.people WHERE id > 0 AND score >= 1 AND score <= 9',
    ],
    ['an order with no limit', 'SELECT id FROM src.people', 'SELECT id FROM src.people ORDER BY score'],
    [
      'qualifying a column that two unknown tables could hold',
      'SELECT amount, kind FROM ext.a JOIN ext.b ON a.k = b.k WHERE amount > 0',
      'SELECT a.amount, b.kind FROM ext.a JOIN ext.b ON a.k = b.k WHERE a.amount > 0',
    ],
    [
      'qualifying it in one place only',
      'SELECT amount FROM ext.a JOIN ext.b ON a.k = b.k WHERE amount > 0',
      'SELECT a.amount FROM ext.a JOIN ext.b ON a.k = b.k WHERE amount > 0',
    ],
    [
      'qualifying a marked column',
      'SELECT nick /* [pii] */ FROM ext.a JOIN ext.b ON a.k = b.k',
      'SELECT a.nick /* [pii] */ FROM ext.a JOIN ext.b ON a.k = b.k',
    ],
    ['a shorter spelling of a defined table', 'SELECT mail FROM src.people', 'SELECT mail FROM people'],
    ['a longer spelling of an unknown table', 'SELECT nick /* [pii] */ FROM a', 'SELECT nick /* [pii] */ FROM ext.a'],
    [
      'a mark in the other comment style',
      'SELECT nick /* [pii] */ FROM ext.a',
      'SELECT nick -- [pii: yes]\nFROM ext.a',
    ],
    ['a mark on what is PII already', 'SELECT mail FROM src.people', 'SELECT mail /* [pii: true] */ FROM src.people'],
    ['a needless mark removed', 'SELECT mail /* [pii: true] */ FROM src.people', 'SELECT mail FROM src.people'],
    [
      'a mark moved into a CTE',
      'SELECT nick /* [pii] */ FROM ext.a',
      'WITH c AS (SELECT nick /* [pii] */ FROM ext.a) SELECT nick FROM c',
    ],
    [
      'layout behind [pii: false]',
      'SELECT length(mail) AS n /* [pii: false] */ FROM src.people',
      'SELECT LENGTH( p.mail ) AS n -- Only a size [pii: false]\nFROM src.people p',
    ],
    [
      '[pii: false] moved into a CTE',
      'SELECT length(mail) AS n /* [pii: false] */ FROM src.people',
      'WITH c AS (SELECT length(mail) AS n /* [pii: false] */ FROM src.people) SELECT n FROM c',
    ],
    [
      '[pii: false] on what holds none',
      'SELECT town FROM src.people',
      'SELECT town /* [pii: false] */ FROM src.people',
    ],
    ['an owner and tags', 'SELECT town FROM src.people', 'SELECT town /* [owner: geo, tags: a b] */ FROM src.people'],
  ])('%s', async (_, base, head) => {
    expect(noiseOf(await reviewOf(rewrite(base, head)))).toEqual({});
  });
});

const UNREAD = 'CREATE TABLE core.u AS SELECT mail ?!? FROM src.people WHERE ((;';

describe('a rearranged project says nothing', () => {
  test.each<[string, PullRequest]>([
    [
      'a file that is split and moved',
      {
        both: RAW,
        base: 'CREATE TABLE core.a AS SELECT mail FROM src.people; CREATE TABLE core.b AS SELECT * FROM core.a;',
        head: {
          'x/1.sql': 'CREATE TABLE core.b AS SELECT * FROM core.a;',
          'y/2.sql': 'CREATE TABLE core.a AS SELECT mail FROM src.people;',
        },
      },
    ],
    [
      'a bare query that is moved',
      {
        both: RAW,
        base: { 'old/t.sql': 'SELECT mail FROM src.people' },
        head: { 'new/t.sql': 'SELECT mail FROM src.people' },
      },
    ],
    [
      'a table made a view',
      {
        both: RAW,
        base: 'CREATE TABLE core.a AS SELECT mail FROM src.people;',
        head: 'CREATE OR REPLACE VIEW core.a AS SELECT mail FROM src.people;',
      },
    ],
    [
      'a query split into DDL and an INSERT',
      {
        both: RAW,
        base: 'CREATE TABLE core.a AS SELECT id, mail FROM src.people;',
        head: 'CREATE TABLE core.a (id int, mail text); INSERT INTO core.a SELECT id, mail FROM src.people;',
      },
    ],
    [
      'two INSERTs that change places',
      {
        both: `${RAW} CREATE TABLE core.a (n int);`,
        base: 'INSERT INTO core.a SELECT score FROM src.people; INSERT INTO core.a SELECT cost FROM src.visits;',
        head: 'INSERT INTO core.a SELECT cost FROM src.visits; INSERT INTO core.a (n) SELECT score FROM src.people;',
      },
    ],
    [
      'a temporary table that is renamed',
      {
        both: RAW,
        base: 'CREATE TEMP TABLE t1 AS SELECT lower(mail) AS m FROM src.people; CREATE TABLE core.a AS SELECT m FROM t1;',
        head: 'CREATE TEMP TABLE t2 AS SELECT lower(mail) AS x FROM src.people; CREATE TABLE core.a AS SELECT x AS m FROM t2;',
      },
    ],
    [
      'a CTE made a temporary table',
      {
        both: RAW,
        base: 'CREATE TABLE core.a AS WITH t AS (SELECT lower(mail) AS m FROM src.people WHERE id > 1) SELECT m FROM t;',
        head: 'CREATE TEMP TABLE t AS SELECT lower(mail) AS m FROM src.people WHERE id > 1; CREATE TABLE core.a AS SELECT m FROM t;',
      },
    ],
    [
      'a mark moved from the DDL to its copy',
      {
        base: 'CREATE TABLE s.p (nick text /* [pii] */); CREATE TABLE core.a AS SELECT nick FROM s.p;',
        head: 'CREATE TABLE s.p (nick text); CREATE TABLE core.a AS SELECT nick /* [pii] */ FROM s.p;',
      },
    ],
    [
      'a mark moved to COMMENT ON',
      {
        base: 'CREATE TABLE s.p (nick text /* [pii] */);',
        head: "CREATE TABLE s.p (nick text); COMMENT ON COLUMN s.p.nick IS 'Handle [pii: true]';",
      },
    ],
    [
      'a type by another name',
      {
        base: 'CREATE TABLE s.p (n int, t varchar(9));',
        head: 'CREATE TABLE s.p (n INTEGER, t character varying (9));',
      },
    ],
    [
      'an index and a grant',
      { both: RAW, head: 'CREATE INDEX i ON src.people (mail); GRANT SELECT ON src.people TO x;' },
    ],
    ['an unread statement that moves down', { both: RAW, base: UNREAD, head: `-- To do.\n\n\n${UNREAD}` }],
    ['an unread statement in another file', { both: RAW, base: UNREAD, head: { 'b.sql': UNREAD } }],
    [
      'an unread statement with no target in another file',
      {
        both: RAW,
        base: 'FROB mail ?!? FROM src.people;',
        head: { 'b.sql': 'FROB mail ?!? FROM src.people;' },
      },
    ],
    [
      'an old error that moves',
      {
        both: RAW,
        base: 'CREATE TABLE core.a AS SELECT nope FROM src.people;',
        head: { 'b.sql': '\n\nCREATE TABLE core.a AS\nSELECT p.nope FROM src.people p;' },
      },
    ],
    [
      'a query that only reads behind a star',
      {
        both: 'CREATE TABLE core.a AS SELECT * FROM ext.a; CREATE TABLE core.b AS SELECT * FROM core.a;',
        base: { 'checks/q.sql': 'CREATE TEMP TABLE t AS SELECT 1 AS one;' },
        head: { 'checks/q.sql': 'CREATE TEMP TABLE t AS SELECT email FROM core.a WHERE phone > 0;' },
      },
    ],
  ])('%s', async (_, pull) => {
    expect(noiseOf(await reviewOf(pull))).toEqual({});
  });
});

describe('a harmless change passes, and says only what it is', () => {
  test('listing the columns of an outside table', async () => {
    const review = await reviewOf({
      both: 'CREATE TABLE core.a AS SELECT * FROM ext.a; CREATE TABLE core.b AS SELECT x FROM core.a;',
      head: 'CREATE TABLE ext.a (x int, y int);',
    });
    expect(noiseOf(review)).toEqual({ added: ['ext.a.x', 'ext.a.y'], fixed: ['star-over-unknown-table'] });
  });

  test('a column renamed along with its readers', async () => {
    const sql = (name: string) => `CREATE TABLE core.a AS SELECT lower(mail) AS ${name} FROM src.people;
      CREATE TABLE core.b AS SELECT upper(${name}) AS shout FROM core.a WHERE ${name} <> '';`;
    const review = await reviewOf({ both: RAW, base: sql('m'), head: sql('address') });
    expect(noiseOf(review)).toEqual({ renamed: ['core.a.m > core.a.address'] });
  });

  test('a table renamed along with its readers', async () => {
    const sql = (name: string) => `CREATE TABLE core.${name} AS SELECT mail FROM src.people;
      CREATE TABLE core.z AS SELECT upper(mail) AS shout FROM core.${name};`;
    const review = await reviewOf({ both: RAW, base: sql('a'), head: sql('b') });
    expect(noiseOf(review)).toEqual({ renamed: ['core.a.mail > core.b.mail'], renamedTables: ['core.a > core.b'] });
  });

  test('a PII source renamed by a migration', async () => {
    const review = await reviewOf({
      both: { 'migrations/V1__a.sql': RAW },
      base: { 'v.sql': 'CREATE VIEW core.v AS SELECT mail AS m FROM src.people;' },
      head: {
        'migrations/V2__b.sql':
          'ALTER TABLE src.people RENAME COLUMN mail TO post; ALTER TABLE src.people RENAME TO folk;',
        'v.sql': 'CREATE VIEW core.v AS SELECT post AS m FROM src.folk;',
      },
    });
    expect(Object.keys(noiseOf(review))).toEqual(['renamed', 'renamedTables']);
    expect(review.columns.renamed).toContainEqual({ from: 'src.people.mail', to: 'src.folk.post' });
  });

  test('a marked expression moved to a table upstream', async () => {
    const reader = 'CREATE TABLE core.z AS SELECT name FROM core.a;';
    const review = await reviewOf({
      both: reader,
      base: 'CREATE TABLE core.a AS SELECT x || y AS name /* [pii] */ FROM ext.p;',
      head: 'CREATE TABLE core.p AS SELECT x || y AS name /* [pii] */ FROM ext.p; CREATE TABLE core.a AS SELECT name FROM core.p;',
    });
    expect(review).toMatchObject({ verdict: 'pass', pii: { flows: [], ended: [], declassified: [] } });
  });

  test('a marked column that is dropped', async () => {
    const review = await reviewOf({
      base: 'CREATE TABLE core.a AS SELECT id, nick /* [pii] */ FROM ext.p;',
      head: 'CREATE TABLE core.a AS SELECT id FROM ext.p;',
    });
    expect(noiseOf(review)).toEqual({
      removed: ['core.a.nick'],
      edgesRemoved: ['ext.p.nick > core.a.nick'],
      ended: ['core.a.nick'],
    });
  });

  test('a marked column that is emptied', async () => {
    const review = await reviewOf({
      both: 'CREATE TABLE core.z AS SELECT name FROM core.a;',
      base: 'CREATE TABLE core.a AS SELECT x || y AS name /* [pii] */ FROM ext.p;',
      head: 'CREATE TABLE core.a AS SELECT NULL AS name FROM ext.p;',
    });
    expect(review).toMatchObject({ verdict: 'pass', pii: { declassified: [], ended: [{ column: 'core.z.name' }] } });
  });

  test('a marked field replaced by another field of its document', async () => {
    const review = await reviewOf({
      base: "CREATE TABLE core.a AS SELECT doc->>'nick' AS v /* [pii] */ FROM ext.p;",
      head: "CREATE TABLE core.a AS SELECT doc->>'plan' AS v FROM ext.p;",
    });
    expect(noiseOf(review)).toEqual({ changed: ['core.a.v'], ended: ['core.a.v'] });
  });

  test('an unread statement that is mended', async () => {
    const review = await reviewOf({
      both: `${RAW} CREATE TABLE core.z AS SELECT * FROM core.u;`,
      base: UNREAD,
      head: 'CREATE TABLE core.u AS SELECT mail FROM src.people;',
    });
    expect(review).toMatchObject({ verdict: 'pass', pii: { flows: [], declassified: [] } });
  });

  test('removing [pii: false] from old data', async () => {
    const review = await reviewOf(
      rewrite(
        'SELECT length(mail) AS n /* [pii: false] */ FROM src.people',
        'SELECT length(mail) AS n FROM src.people',
      ),
    );
    expect(noiseOf(review)).toEqual({ classified: ['core.t.n', 'out.all.n'] });
  });

  test('marking old data behind a star', async () => {
    const review = await reviewOf({
      both: 'CREATE TABLE core.a AS SELECT * FROM ext.p;',
      head: { 'lineage-guard.yml': 'pii: { columns: [ext.p.nick] }' },
    });
    expect(noiseOf(review)).toEqual({ classified: ['core.a.nick', 'ext.p.nick'], issues: ['policy-changed'] });
  });

  test('a new deny pattern over an old flow', async () => {
    const review = await reviewOf({
      both: `${RAW} CREATE TABLE pub.a AS SELECT mail FROM src.people;`,
      head: { 'lineage-guard.yml': 'pii: { deny: ["pub.*"] }' },
    });
    expect(noiseOf(review)).toEqual({ issues: ['policy-changed'] });
  });

  test('a new migration that replaces a view as it was', async () => {
    const view = 'CREATE OR REPLACE VIEW core.v AS SELECT mail FROM src.people;';
    const review = await reviewOf({
      both: {
        'migrations/V1__a.sql': `${RAW} ${view}`,
        'migrations/V2__b.sql': 'CREATE TABLE core.copy AS SELECT mail FROM core.v;',
      },
      head: { 'migrations/V3__c.sql': view },
    });
    expect(noiseOf(review)).toEqual({});
  });
});
