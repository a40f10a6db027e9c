import { describe, expect, test } from 'vitest';
import { checkAnalysis } from '../../src/api/check.js';
import { analysisOf } from '../support/graph.js';
import { type Expected, noiseOf, reviewOf, summaryOf } from '../support/review.js';

const RAW = 'CREATE TABLE src.people (id int, nick text /* [pii: true] */);';
const LEAK = 'CREATE TABLE pub.t AS SELECT nick FROM src.people;';
const CONFIG = 'lineage-guard.yml';

describe('the status of a flow is the first that fits', () => {
  const marked = 'CREATE TABLE pub.t AS SELECT nick /* [pii: true] */ FROM src.people;';
  const waiver = (expires: string) => `waivers: [{ column: pub.t.nick, reason: contract, expires: ${expires} }]`;
  test.each([
    ['a waiver beats deny', `deny: ["pub.*"], ${waiver('2030-06-15')}`, marked, ['waived', 'waiver', 'contract']],
    ['a waiver ends after its day', waiver('2030-06-14'), LEAK, ['leak', 'expired-waiver', '2030-06-14']],
    ['deny beats allow and a mark', 'deny: ["PUB.*"], allow: ["*"]', marked, ['leak', 'denied', 'PUB.*']],
    ['allow beats a mark', 'allow: ["*.t.*"]', marked, ['allowed', undefined, '*.t.*']],
    ['a mark declares', '', marked, ['declared', undefined, undefined]],
    ['a literal id declares', 'columns: [pub.t.nick]', LEAK, ['declared', undefined, undefined]],
    ['a wildcard does not', 'columns: ["pub.*"]', LEAK, ['leak', undefined, undefined]],
    ['a pattern matches the whole id', 'allow: [pub.t, "t.*"]', LEAK, ['leak', undefined, undefined]],
  ])('%s', async (_, pii, head, expected) => {
    const { flows } = (await reviewOf({ config: `pii: { ${pii} }`, both: RAW, head })).pii;
    expect(flows.map(({ status, cause, detail }) => [status, cause, detail])).toEqual([expected]);
  });

  test('a mark further down does not declare the column that it copies', async () => {
    const head = `${LEAK} CREATE TABLE pub.z AS SELECT nick /* [pii] */ FROM pub.t;`;
    expect(summaryOf(await reviewOf({ both: RAW, head }))).toMatchObject({
      leaks: ['pub.t.nick'],
      declared: ['pub.z.nick'],
    });
  });

  test('a pattern matches a table that is named without its default schema', async () => {
    const config = 'default-schema: public\npii: { deny: ["public.*"] }';
    const review = await reviewOf({ config, both: RAW, head: marked.replace('pub.t', 't') });
    expect(review.pii.flows).toMatchObject([{ cause: 'denied' }]);
  });
});

describe('a pull request cannot loosen its policy', () => {
  test.each([
    ['pii: { allow: ["pub.*"] }', 'pii.allow'],
    ['pii: { masks: [lower] }', 'pii.masks'],
    ['pii: { waivers: [{ column: "pub.*", reason: mine }] }', 'pii.waivers'],
    ['exclude: [a.sql]', 'exclude'],
    ['include: [shared.sql]', 'include'],
    ['fail-on: []', 'fail-on'],
  ])('by %s', async (config, key) => {
    const head = { [CONFIG]: `# Policy\n${config}`, 'a.sql': LEAK.replace('nick', 'lower(nick) AS nick') };
    const review = await reviewOf({ both: RAW, head });
    expect(summaryOf(review)).toMatchObject({ verdict: 'fail', leaks: ['pub.t.nick'] });
    expect(review.issues.new).toMatchObject([
      { code: 'policy-changed', file: CONFIG, line: 2, message: expect.stringContaining(`"${key}"`) },
    ]);
  });

  test.each<[string, Record<string, string>]>([
    ['deleting the config', {}],
    ['shadowing it', { [`.github/${CONFIG}`]: 'pii: { deny: ["pub.*"] }', [CONFIG]: '{}' }],
  ])('by %s', async (_, files) => {
    const base = { [`.github/${CONFIG}`]: 'pii: { deny: ["pub.*"] }' };
    const head = { ...files, 'a.sql': LEAK.replace('nick', 'nick /* [pii] */') };
    expect(summaryOf(await reviewOf({ both: RAW, base, head }))).toMatchObject({
      verdict: 'fail',
      issues: ['policy-changed'],
    });
  });

  test('by naming its own approvers', async () => {
    const head = { [CONFIG]: 'pii: { approvers: [friend] }', 'a.sql': LEAK };
    const review = await reviewOf({ both: RAW, head }, { approvals: [{ login: 'friend', canWrite: false }] });
    expect(review).toMatchObject({ verdict: 'fail', approvedBy: [], approvers: [] });
  });

  test('by a variable that points its SQL elsewhere', async () => {
    const review = await reviewOf({
      both: RAW,
      base: { [CONFIG]: 'variables: { from: src }' },
      head: { [CONFIG]: 'variables: { from: fake }', 'a.sql': LEAK.replace('src', '{{ var("from") }}') },
    });
    expect(summaryOf(review)).toMatchObject({ verdict: 'fail', leaks: ['pub.t.nick'] });
  });

  test('by a dialect that reads the leak as a string', async () => {
    const head = { [CONFIG]: 'dialect: bigquery', 'a.sql': LEAK.replace('nick', '"nick" AS v') };
    const review = await reviewOf({ both: RAW, base: { [CONFIG]: 'dialect: postgres' }, head }, { dialect: undefined });
    expect(summaryOf(review)).toMatchObject({ verdict: 'fail', leaks: ['pub.t.v'] });
  });

  test('by files that tip the detected dialect', async () => {
    const postgres = `${RAW} CREATE TABLE src.log (id bigserial, doc jsonb); SELECT doc::text FROM src.log;`;
    const bigquery =
      'CREATE TABLE x.y AS SELECT SAFE_CAST(a AS INT64) AS a FROM `p.d.t`, UNNEST(GENERATE_ARRAY(1, 2));';
    const decoys = Object.fromEntries([1, 2, 3, 4].map((n) => [`d${n}.sql`, bigquery.replace('x.y', `x.y${n}`)]));
    const head = { ...decoys, 'a.sql': LEAK.replace('nick', '"nick" AS v') };
    const review = await reviewOf({ both: postgres, head }, { dialect: undefined });
    expect(review.scope).toMatchObject({ dialect: 'bigquery', dialectDetected: true });
    expect(summaryOf(review)).toMatchObject({ verdict: 'fail', leaks: ['pub.t.v'] });
  });

  test('by a catalog that leaves the column out', async () => {
    const pii = 'pii: { columns: [ext.p.nick] }';
    const review = await reviewOf({
      base: { [CONFIG]: pii },
      head: {
        [CONFIG]: `${pii}\ncatalog: [c.csv]`,
        'c.csv': 'table_schema,table_name,column_name\next,p,id\n',
        'a.sql': 'CREATE TABLE pub.t AS SELECT * FROM ext.p;',
      },
    });
    expect(summaryOf(review)).toMatchObject({ verdict: 'fail', leaks: ['pub.t.nick'] });
  });
});

describe('a pull request can tighten its policy', () => {
  test.each<[string, string, string, Expected]>([
    ['pii.columns', '', 'pii: { columns: [ext.p.code] }', { leaks: ['pub.t.code'] }],
    [
      'include',
      'include: [other]\npii: { columns: ["*.code"] }',
      'pii: { columns: ["*.code"] }',
      { leaks: ['pub.t.code'] },
    ],
    ['fail-on', 'fail-on: []', 'fail-on: [warning]', { leaks: [] }],
  ])('by %s', async (_, base, head, expected) => {
    const sql = 'CREATE TABLE pub.t AS SELECT code FROM ext.p;';
    const review = await reviewOf({ base: { [CONFIG]: base }, head: { [CONFIG]: head, 'a.sql': sql } });
    expect(summaryOf(review)).toMatchObject({ verdict: 'fail', ...expected });
  });
});

describe('the config', () => {
  test('is no change when only its layout, order or place is', async () => {
    const review = await reviewOf({
      both: RAW,
      base: { [CONFIG]: 'variables: { a: 1, b: 2 }\npii: { allow: [x.*, y.*] }' },
      head: {
        [`.github/${CONFIG}`]:
          '# Ours\npii:\n  allow:\n    - y.*\n    - x.*\nvariables: { b: 2, a: 1 }\nfail-on: [breaking, pii]',
      },
    });
    expect(noiseOf(review)).toEqual({});
  });

  test('is warned of when an id in it marks nothing', async () => {
    const config = 'pii:\n  columns:\n    - ext.other.nick\n    - ext.p.nick';
    const head = 'CREATE TABLE ext.p (id int); CREATE TABLE pub.t AS SELECT * FROM ext.p;';
    expect((await reviewOf({ config, head })).issues.new).toMatchObject([{ code: 'unmatched-mark', line: 4 }]);
  });

  test('only warns when it is bad on base, and the defaults hold', async () => {
    const base = { [CONFIG]: 'dialcet: postgres\nfail-on: []' };
    const mended = await reviewOf({ both: RAW, base, head: { [CONFIG]: 'dialect: postgres' } });
    expect(summaryOf(mended)).toMatchObject({ verdict: 'pass', issues: ['bad-base-config'] });
    expect((await reviewOf({ both: RAW, base, head: { [CONFIG]: 'fail-on: []', 'a.sql': LEAK } })).verdict).toBe(
      'fail',
    );
  });

  test('stops the review when it is bad on head', async () => {
    await expect(reviewOf({ head: { [CONFIG]: '\ndialcet: x' } })).rejects.toThrow(/lineage-guard.yml:2: .*dialect/);
  });

  test('that is named may be new or deleted, but must be on one side', async () => {
    const options = { configFile: 'ci/rules.yml' };
    const rules = { 'ci/rules.yml': 'pii: { deny: [x] }' };
    expect(noiseOf(await reviewOf({ head: rules }, options))).toEqual({ issues: ['policy-changed'] });
    expect(noiseOf(await reviewOf({ base: rules }, options))).toEqual({ issues: ['policy-changed'] });
    await expect(reviewOf({ head: RAW }, options)).rejects.toThrow('There is no config file');
  });
});

describe('fail-on', () => {
  const head = `${LEAK} CREATE TABLE pub.e AS SELECT nope FROM src.people;`;
  test.each([
    ['[]', []],
    ['[breaking]', []],
    ['[error, pii]', ['pii', 'error']],
    ['[warning]', ['warning']],
  ])('%s', async (list, failedOn) => {
    const review = await reviewOf({ config: `fail-on: ${list}`, both: RAW, head });
    expect(review).toMatchObject({ failedOn, verdict: failedOn.length > 0 ? 'fail' : 'pass' });
  });

  test('from the caller beats the config', async () => {
    expect((await reviewOf({ both: RAW, head }, { failOn: [] })).verdict).toBe('pass');
  });
});

describe('an approval', () => {
  const pull = {
    both: `${RAW} CREATE TABLE core.z AS SELECT id FROM core.a;`,
    base: 'CREATE TABLE core.a AS SELECT id FROM src.people;',
    head: 'CREATE TABLE core.a AS SELECT nick, nick AS again /* [pii: false] */ FROM src.people;',
  };

  test('passes leaks, declassifications and breaks, and says who gave it', async () => {
    const review = await reviewOf(pull, {
      approvals: [{ login: 'lead', canWrite: true, url: 'https://example.com/r' }],
    });
    expect(review).toMatchObject({
      verdict: 'pass',
      failedOn: ['pii', 'breaking'],
      approvedBy: [{ login: 'lead', url: 'https://example.com/r' }],
      pii: { flows: [{ status: 'waived', cause: 'approval' }], declassified: [{ status: 'waived' }] },
    });
  });

  test.each([
    ['', { login: 'guest', canWrite: false }, 'fail'],
    ['privacy', { login: 'lead', canWrite: true }, 'fail'],
    ['privacy', { login: 'Privacy', canWrite: true }, 'pass'],
    ['org/privacy', { login: 'lead', canWrite: true, teams: ['org/privacy'] }, 'pass'],
  ])('under approvers [%s] from %o gives %s', async (approvers, approval, verdict) => {
    const config = `pii: { approvers: [${approvers}] }`;
    expect((await reviewOf({ ...pull, config }, { approvals: [approval] })).verdict).toBe(verdict);
  });
});

describe('waivers', () => {
  const config = `pii:
  deny: ["open.*"]
  waivers:
    - { column: pub.t.nick, reason: contract, expires: 2030-01-01 }
    - { column: pub.gone.nick, reason: old }`;

  test('are named by the change that ends their flow, and by no other', async () => {
    const ended = await reviewOf({ config, both: RAW, base: LEAK, head: LEAK.replace('nick', 'id') });
    expect(ended.issues.new).toMatchObject([{ code: 'stale-waiver', line: 4 }]);
    expect((await reviewOf({ config, both: RAW, head: 'SELECT 1;' })).issues.new).toEqual([]);
  });

  test('are checked in one tree, with the denied zones', async () => {
    const analysis = await analysisOf({ [CONFIG]: config, 'a.sql': `${RAW}\n${LEAK}\n${LEAK.replace('pub', 'open')}` });
    const check = (today: string, whole = true) =>
      checkAnalysis({ ...analysis, configFile: CONFIG, whole }, { today }).issues.map(
        ({ code, severity, file, line }) => `${file}:${line} ${severity} ${code}`,
      );
    expect(check('2030-01-02')).toEqual([
      'a.sql:3 error denied-pii',
      `${CONFIG}:4 error expired-waiver`,
      `${CONFIG}:5 warning stale-waiver`,
    ]);
    expect(check('2030-01-01', false)).toEqual(['a.sql:3 error denied-pii']);
  });
});

test('a file that cannot be scanned fails only when it changed in a project with PII', async () => {
  const binary = { 'blob.sql': new Uint8Array([0, 1, 2, 0, 0, 0, 255, 0, 254, 0, 0]) };
  expect((await reviewOf({ both: 'CREATE TABLE s.t (id int);', head: binary })).verdict).toBe('pass');
  expect((await reviewOf({ both: { ...binary, 'raw.sql': RAW }, head: 'SELECT 1;' })).verdict).toBe('pass');
});
