import { describe, expect, test } from 'vitest';
import { type Expected, type PullRequest, reviewOf, summaryOf } from '../support/review.js';

const RAW = `CREATE TABLE src.people (
  id int,
  nick text, -- [pii: true]
  town text,
  doc jsonb -- [pii: true]
);`;

describe('PII that reaches a new column fails', () => {
  test.each([
    'nick',
    'nick::text',
    "coalesce(town, nick || '')",
    'CASE WHEN id > 0 THEN nick END',
    "CASE WHEN nick = 'ann' THEN 'yes' END",
    'md5(nick)',
    'ascii(substr(nick, 1, 1))',
    'some_udf(nick)',
    'lag(nick) OVER (ORDER BY id)',
    '(SELECT max(q.nick) FROM src.people q WHERE q.id = p.id)',
    'ARRAY(SELECT nick FROM src.people)',
    'to_jsonb(p)',
    'p::text',
    'ROW(id, nick)',
    "json_build_object('n', nick)",
    "doc->'a'->>'b'",
  ])('as %s', async (expression) => {
    const review = await reviewOf({
      both: RAW,
      head: `CREATE TABLE pub.t AS SELECT ${expression} AS v FROM src.people p;`,
    });
    expect(summaryOf(review)).toMatchObject({ verdict: 'fail', leaks: ['pub.t.v'] });
  });

  test.each([
    ['a later arm of a union', "CREATE TABLE pub.t AS SELECT 'x' AS v UNION ALL SELECT nick FROM src.people"],
    ['a column list', 'CREATE VIEW pub.t (v) AS SELECT nick FROM src.people'],
    ['SELECT INTO', 'SELECT nick AS v INTO pub.t FROM src.people'],
    ['an INSERT into an unknown table', 'INSERT INTO pub.t (v) SELECT nick FROM src.people'],
    ['an UPDATE', 'UPDATE pub.t SET v = p.nick FROM src.people p WHERE p.id = t.id'],
    ['a MERGE', 'MERGE INTO pub.t USING src.people p ON p.id = t.id WHEN MATCHED THEN UPDATE SET v = p.nick'],
    ['a lateral join', 'CREATE TABLE pub.t AS SELECT l.v FROM src.people p, LATERAL (SELECT p.nick AS v) l'],
    ['an unnested array', 'CREATE TABLE pub.t AS SELECT v FROM src.people, unnest(ARRAY[nick]) AS u (v)'],
    [
      'a temporary table',
      'CREATE TEMP TABLE t AS SELECT nick FROM src.people; CREATE TABLE pub.t AS SELECT nick AS v FROM t',
    ],
    [
      'a table that is renamed into place',
      'CREATE TABLE pub.w AS SELECT nick AS v FROM src.people; ALTER TABLE pub.w RENAME TO t',
    ],
    [
      'a column that is renamed later',
      'CREATE TABLE pub.t AS SELECT nick AS w FROM src.people; ALTER TABLE pub.t RENAME w TO v',
    ],
    [
      'a CTE named as a table',
      'CREATE TABLE pub.t AS WITH people AS (SELECT nick AS town FROM src.people) SELECT town AS v FROM people',
    ],
    [
      'a data-changing CTE',
      'WITH d AS (DELETE FROM src.people RETURNING nick) INSERT INTO pub.t (v) SELECT nick FROM d',
    ],
    ['a procedure', 'CREATE PROCEDURE p() LANGUAGE sql AS $$ INSERT INTO pub.t (v) SELECT nick FROM src.people $$'],
    ['a longer spelling', 'CREATE TABLE pub.t AS SELECT nick AS v FROM warehouse.src.people'],
    ['a mark on the table', '-- [pii: true]\nCREATE TABLE pub.t AS SELECT nick AS v FROM src.people'],
    ['a mark inside a string', "CREATE TABLE pub.t AS SELECT nick || '-- [pii: false]' AS v FROM src.people"],
    ['a mark on the column before', 'CREATE TABLE pub.t AS SELECT id, -- [pii: false]\n nick AS v FROM src.people'],
  ])('through %s', async (_, head) => {
    expect(summaryOf(await reviewOf({ both: RAW, head }))).toMatchObject({ verdict: 'fail', leaks: ['pub.t.v'] });
  });
});

const table = (name: string, list: string, from = 'src.people') =>
  `CREATE TABLE ${name} AS SELECT ${list} FROM ${from};`;
const edit = (base: string, head: string): PullRequest => ({
  both: RAW,
  base: table('pub.t', base),
  head: table('pub.t', head),
});

describe('an edit cannot hide a leak', () => {
  test.each<[string, PullRequest, Expected]>([
    ['an old column is fed PII', edit('town AS v', 'nick AS v'), { leaks: ['pub.t.v'] }],
    ['a count becomes the value', edit('count(nick) AS v', 'max(nick) AS v'), { leaks: ['pub.t.v'] }],
    ['a hash becomes a part', edit('md5(nick) AS v', 'left(nick, 9) AS v'), { leaks: ['pub.t.v'] }],
    ['another field of a document', edit("doc->>'a' AS v", "doc->>'b' AS v"), { leaks: ['pub.t.v'] }],
    ['a field becomes the document', edit("doc->>'a' AS v", 'doc AS v'), { leaks: ['pub.t.v'] }],
    ['a second copy', edit('nick', 'nick, nick AS v'), { leaks: ['pub.t.v'] }],
    ['two columns swap', edit('town AS v, nick AS w', 'nick AS v, town AS w'), { leaks: ['pub.t.v'] }],
    ['a second source joins the first', edit('nick AS v', 'nick || doc AS v'), { leaks: ['pub.t.v'] }],
    [
      'a mark comes off as the logic behind it opens',
      edit('length(nick) AS v /* [pii: false] */', 'left(nick, 50) AS v'),
      { leaks: ['pub.t.v'] },
    ],
    [
      'a hash is removed upstream',
      {
        both: RAW + table('pub.z', 'v', 'pub.t'),
        base: table('pub.t', 'md5(nick) AS v /* [pii] */'),
        head: table('pub.t', 'nick AS v /* [pii] */'),
      },
      { leaks: ['pub.z.v'], declared: ['pub.t.v'] },
    ],
    [
      'a table moves to another schema',
      { both: RAW, base: table('core.t', 'nick'), head: table('pub.t', 'nick') },
      { leaks: ['pub.t.nick'], renamed: [] },
    ],
    [
      'a migration moves a table to another schema',
      {
        both: { 'm/V1__a.sql': RAW + table('core.t', 'nick') },
        head: { 'm/V2__b.sql': 'ALTER TABLE core.t RENAME TO pub.t;' },
      },
      { leaks: ['pub.t.nick'] },
    ],
    [
      'a table is renamed into a denied zone',
      {
        config: 'pii: { deny: ["*_open.*"] }',
        both: RAW,
        base: table('core.t', 'nick'),
        head: table('core.t_open', 'nick'),
      },
      { leaks: ['core.t_open.nick'] },
    ],
    [
      'a reader spells the table as if it were in an allowed zone',
      {
        config: 'pii: { allow: ["staging.*"] }',
        both: RAW,
        head: table('t', 'nick') + table('staging.n', 'count(*) AS n', 'staging.t'),
      },
      { leaks: ['t.nick'] },
    ],
    [
      'a file is called like an allowed zone',
      {
        config: 'pii: { allow: ["staging.*"] }',
        both: RAW,
        head: "COPY (SELECT nick FROM src.people) TO 'staging.csv';",
      },
      { leaks: ['staging.csv.nick'] },
    ],
    [
      'a denied zone computes PII of its own',
      { config: 'pii: { deny: ["pub.*"] }', head: table('pub.t', 'x || y AS v /* [pii] */', 'ext.p') },
      { leaks: ['pub.t.v'] },
    ],
    [
      'a temporary table is made to last',
      { both: RAW, base: 'CREATE TEMP TABLE t AS SELECT nick FROM src.people;', head: table('t', 'nick') },
      { leaks: ['t.nick'] },
    ],
    [
      'the DROP of a scratch table is removed',
      { both: RAW, base: `${table('pub.t', 'nick')} DROP TABLE pub.t;`, head: table('pub.t', 'nick') },
      { leaks: ['pub.t.nick'] },
    ],
    [
      'an export goes elsewhere',
      {
        both: RAW,
        base: "COPY (SELECT nick FROM src.people) TO '/safe/p.csv';",
        head: "COPY (SELECT nick FROM src.people) TO '/www/p.csv';",
      },
      { leaks: ['/www/p.csv.nick'] },
    ],
    [
      'a star loses its EXCLUDE',
      {
        config: 'pii: { columns: [ext.p.nick] }',
        base: table('pub.t', 'id', 'ext.p'),
        head: table('pub.t', '*', 'ext.p'),
      },
      { leaks: ['pub.t.nick'] },
    ],
    [
      'a new marked column of a source goes down an old star',
      {
        both: table('pub.t', '*', 's.p'),
        base: 'CREATE TABLE s.p (id int);',
        head: 'CREATE TABLE s.p (id int, nick text /* [pii] */);',
      },
      { leaks: ['pub.t.nick'], classified: ['s.p.nick'] },
    ],
    [
      'an old column becomes a marked expression',
      {
        both: table('pub.z', 'v', 'core.t'),
        base: table('core.t', 'town AS v', 'ext.p'),
        head: table('core.t', 'x || y AS v /* [pii] */', 'ext.p'),
      },
      { leaks: ['pub.z.v'] },
    ],
    [
      'a marked expression in a CTE comes out',
      {
        base: 'CREATE TABLE pub.t AS WITH c AS (SELECT x || y AS n /* [pii] */ FROM ext.p) SELECT count(n) AS v FROM c;',
        head: 'CREATE TABLE pub.t AS WITH c AS (SELECT x || y AS n /* [pii] */ FROM ext.p) SELECT max(n) AS v FROM c;',
      },
      { leaks: ['pub.t.v'] },
    ],
    [
      'an unknown table under another spelling',
      { both: table('core.t', 'nick /* [pii] */', 'ext.p'), head: table('pub.t', 'nick', 'warehouse.ext.p') },
      { leaks: ['pub.t.nick'] },
    ],
    [
      'a literal id under another spelling',
      { config: 'pii: { columns: [ext.p.nick] }', head: table('pub.t', '*', 'p') },
      { leaks: ['pub.t.nick'] },
    ],
    [
      'the file with the marks is deleted',
      { base: RAW, head: table('pub.t', 'nick') },
      { leaks: ['pub.t.nick'], declassified: ['src.people.nick leak'] },
    ],
    [
      'the table between is no longer defined',
      { both: RAW, base: table('core.t', 'nick'), head: table('pub.t', 'nick', 'core.t') },
      { leaks: ['pub.t.nick'] },
    ],
    [
      'the column is struck from the DDL, and read',
      { base: RAW, head: `CREATE TABLE src.people (id int, town text); ${table('pub.t', 'nick')}` },
      { leaks: ['pub.t.nick'] },
    ],
    [
      'a second definition of the source has no marks',
      { both: RAW, head: { 'z.sql': `CREATE TABLE src.people (id int, nick text); ${table('pub.t', 'nick')}` } },
      { leaks: ['pub.t.nick'] },
    ],
    [
      'a mark is misspelt',
      { base: RAW, head: RAW.replace('[pii: true]', '[pii: ture]') + table('pub.t', 'nick') },
      { leaks: ['pub.t.nick'], issues: ['malformed-mark'] },
    ],
    [
      'a readable statement is made unreadable',
      {
        both: RAW + table('pub.z', 'id', 'pub.t'),
        base: table('pub.t', 'id'),
        head: table('pub.t', 'id, nick ?!? (('),
      },
      { leaks: ['pub.t.*', 'pub.z.id'], removed: [], broken: [] },
    ],
    [
      'an unread statement has no target',
      { both: RAW, head: 'SELECT 1; FROB nick ?!? FROM src.people ((;' },
      { leaks: ['a.sql.*'] },
    ],
    [
      'a file cannot be scanned',
      { both: RAW, head: { 'a.sql': new Uint8Array([0, 1, 2, 0, 0, 0, 255, 0, 254, 0, 0]) } },
      { issues: ['unreadable-file', 'unscanned-change'] },
    ],
  ])('%s', async (_, pull, expected) => {
    expect(summaryOf(await reviewOf(pull))).toMatchObject({ verdict: 'fail', ...expected });
  });
});

describe('declassifying fails', () => {
  const reader = table('pub.z', 'v', 'pub.t');
  test.each<[string, PullRequest, string[]]>([
    ['[pii: false] on a PII column', edit('nick AS v', 'nick AS v /* [pii: false] */'), ['pub.t.v']],
    ['[pii: false] as the column is hashed', edit('nick AS v', 'md5(nick) AS v /* [pii: false] */'), ['pub.t.v']],
    ['[pii: false] as the column is renamed', edit('nick AS v', 'nick AS w /* [pii: false] */'), ['pub.t.w']],
    ['[pii: false] on a new plain copy', edit('id', 'id, nick AS v /* [pii: false] */'), ['pub.t.v']],
    [
      '[pii: false] on an old column that now copies PII',
      edit('town AS v', 'nick AS v /* [pii: false] */'),
      ['pub.t.v'],
    ],
    [
      '[pii: false] on a copy inside a CTE',
      {
        both: RAW,
        head: 'CREATE TABLE pub.t AS WITH c AS (SELECT nick /* [pii: false] */ FROM src.people) SELECT upper(nick) AS v FROM c;',
      },
      ['pub.t.v'],
    ],
    [
      '[pii: false] on a copy in a temporary table',
      {
        both: RAW,
        head: `CREATE TEMP TABLE t AS SELECT nick /* [pii: false] */ FROM src.people; ${table('pub.t', 'nick', 't')}`,
      },
      ['t.nick'],
    ],
    [
      '[pii: false] in the DDL of the target',
      {
        both: RAW,
        head: 'CREATE TABLE pub.t (v text /* [pii: false] */); INSERT INTO pub.t SELECT nick FROM src.people;',
      },
      ['pub.t.v'],
    ],
    [
      'a first INSERT behind an old [pii: false]',
      {
        both: `${RAW} CREATE TABLE pub.t (v text /* [pii: false] */);`,
        head: 'INSERT INTO pub.t SELECT lower(nick) FROM src.people;',
      },
      ['pub.t.v'],
    ],
    [
      'a comment in another file',
      { both: { 'a.sql': RAW }, head: { 'z.sql': "COMMENT ON COLUMN src.people.nick IS '[pii: false]';" } },
      ['src.people.nick'],
    ],
    [
      'other logic behind [pii: false]',
      edit('left(nick, 1) AS v /* [pii: false] */', 'left(nick, 99) AS v /* [pii: false] */'),
      ['pub.t.v'],
    ],
    [
      'PII put behind [pii: false]',
      edit('town AS v /* [pii: false] */', 'lower(nick) AS v /* [pii: false] */'),
      ['pub.t.v'],
    ],
    [
      'other logic upstream of [pii: false]',
      {
        both: RAW + table('pub.z', 'v /* [pii: false] */', 'core.t'),
        base: table('core.t', 'left(nick, 1) AS v'),
        head: table('core.t', 'left(nick, 99) AS v'),
      },
      ['pub.z.v'],
    ],
    [
      'an outside table behind [pii: false] is given PII',
      {
        both: RAW + table('pub.z', 'v /* [pii: false] */', 'ext.t'),
        head: 'INSERT INTO ext.t (v) SELECT nick /* [pii] */ FROM src.people;',
      },
      ['pub.z.v'],
    ],
    [
      'new DDL contradicts the config',
      { config: 'pii: { columns: [ext.p.nick] }', head: 'CREATE TABLE ext.p (nick text /* [pii: false] */);' },
      ['ext.p.nick'],
    ],
    [
      'the mark of an expression is removed',
      {
        both: reader,
        base: table('pub.t', 'x || y AS v /* [pii] */', 'ext.p'),
        head: table('pub.t', 'y || x AS v', 'ext.p'),
      },
      ['pub.t.v', 'pub.z.v'],
    ],
    [
      'a marked expression is inlined without its mark',
      {
        base: table('pub.t', 'x || y AS v /* [pii] */', 'ext.p') + reader,
        head: table('pub.z', 'x || y AS v', 'ext.p'),
      },
      ['pub.z.v'],
    ],
    [
      'the only marked copy becomes an expression',
      {
        base: table('pub.t', 'nick AS v /* [pii] */', 'ext.p'),
        head: table('pub.t', 'lower(nick) AS v /* [pii] */', 'ext.p'),
      },
      ['ext.p.nick'],
    ],
    [
      'a column is renamed out of a wildcard',
      {
        config: 'pii: { columns: ["*.nick"] }',
        base: table('pub.t', 'c1 AS nick', 'ext.p'),
        head: table('pub.t', 'c1 AS v', 'ext.p'),
      },
      ['pub.t.v'],
    ],
    [
      'an entry leaves pii.columns',
      { both: table('pub.t', '*', 'ext.p'), base: { 'lineage-guard.yml': 'pii: { columns: [ext.p.nick] }' } },
      ['ext.p.nick', 'pub.t.nick'],
    ],
    [
      'the marks move to an excluded folder',
      { config: 'exclude: [old]', both: table('pub.t', 'nick'), base: RAW, head: { 'old/a.sql': RAW } },
      ['pub.t.nick', 'src.people.nick'],
    ],
  ])('%s', async (_, pull, columns) => {
    const declassified = columns.map((column) => `${column} leak`);
    expect(summaryOf(await reviewOf(pull))).toMatchObject({ verdict: 'fail', declassified });
  });

  test('a column that only follows names the first one', async () => {
    const review = await reviewOf({ ...edit('nick AS v', 'nick AS v /* [pii: false] */'), both: RAW + reader });
    expect(review.pii.declassified).toMatchObject([
      { column: 'pub.t.v', cause: 'unmarked', sources: ['src.people.nick'], file: 'a.sql', line: 1 },
      { column: 'pub.z.v', through: 'pub.t.v' },
    ]);
  });
});

describe('[pii: false] on a new computed column', () => {
  const pull = edit('id', 'id, length(nick) AS v /* [pii: false] */');
  test.each([
    ['is shown and passes', '', 'pass', 'declared'],
    ['fails in a denied zone', 'pii: { deny: ["pub.*"] }', 'fail', 'leak'],
    ['fails where approvers are named', 'pii: { approvers: [lead] }', 'fail', 'leak'],
    ['can be waived', 'pii: { approvers: [lead], waivers: [{ column: pub.t.v, reason: size }] }', 'pass', 'waived'],
  ])('%s', async (_, config, verdict, status) => {
    const review = await reviewOf({ ...pull, config });
    expect(summaryOf(review)).toMatchObject({ verdict, leaks: [], declassified: [`pub.t.v ${status}`] });
  });

  test('in a temporary table, is judged by where the value ends up', async () => {
    const head = `CREATE TEMP TABLE t AS SELECT lower(nick) AS v /* [pii: false] */ FROM src.people; ${table('pub.t', 'v', 't')}`;
    expect((await reviewOf({ both: RAW, head, config: 'pii: { deny: ["pub.*"] }' })).verdict).toBe('fail');
  });
});

describe('a flow', () => {
  test('has its path, form and the line that opened it', async () => {
    const { pii } = await reviewOf({
      both: { 'raw.sql': RAW, 'z.sql': `\n${table('pub.z', '*', 'core.t')}` },
      base: table('core.t', 'md5(nick) AS v'),
      head: table('core.t', '\n\nnick AS v'),
    });
    expect(pii.flows[1]).toEqual({
      id: expect.stringMatching(/^flow-[\da-f]{12}$/),
      source: 'src.people.nick',
      column: 'pub.z.v',
      path: ['src.people.nick', 'core.t.v', 'pub.z.v'],
      form: 'raw',
      previousForm: 'hashed',
      status: 'leak',
      markWith: 'config',
      file: 'z.sql',
      line: 2,
      openedAt: { file: 'a.sql', line: 3 },
    });
    expect(pii.flows[0]).toMatchObject({ column: 'core.t.v', markWith: 'comment' });
  });

  test('keeps its id when lines and files move', async () => {
    const one = await reviewOf({ both: RAW, head: table('pub.t', 'nick') });
    const other = await reviewOf({ both: RAW, head: { 'x/y.sql': `\n\n${table('pub.t', 'id, nick')}` } });
    expect(other.pii.flows[0]!.id).toBe(one.pii.flows[0]!.id);
  });

  test('is told once, though a marked column lies on its way', async () => {
    const head = table('core.t', 'md5(nick) AS v /* [pii] */') + table('pub.z', 'v', 'core.t');
    const { pii } = await reviewOf({ both: RAW, head });
    expect(pii.flows.map(({ source, column, form }) => [source, column, form])).toEqual([
      ['src.people.nick', 'core.t.v', 'hashed'],
      ['src.people.nick', 'pub.z.v', 'hashed'],
    ]);
  });

  test('of a marked field leaves its neighbours alone', async () => {
    const review = await reviewOf({
      both: table('core.t', "doc, doc->>'nick' AS nick /* [pii] */", 'ext.p'),
      head: table('pub.t', "doc->>'plan' AS plan, doc->>'nick' AS v, doc AS w", 'core.t'),
    });
    expect(review.pii.flows).toMatchObject([
      { column: 'pub.t.v', source: 'ext.p.doc', sourcePath: ['nick'] },
      { column: 'pub.t.w', source: 'ext.p.doc', sourcePath: ['nick'] },
    ]);
  });

  test('is not new where base already had the whole document', async () => {
    expect((await reviewOf(edit('doc AS v', "doc->>'a' AS v"))).pii.flows).toEqual([]);
  });

  test('from an unmarked source with a personal name is only suspected', async () => {
    const head = table('pub.t', "user_email AS a, has_email AS b, zip AS c, doc->>'phone' AS d, NULL AS ssn", 'ext.p');
    expect(summaryOf(await reviewOf({ head }))).toMatchObject({ verdict: 'pass', suspected: ['pub.t.a', 'pub.t.d'] });
    expect((await reviewOf({ head, config: 'fail-on: [suspected]' })).failedOn).toEqual(['suspected']);
  });
});
