import { expect, test } from 'vitest';
import { checkAnalysis } from '../../src/api/check.js';
import { analysisOf } from '../support/graph.js';
import { cli, EXAMPLE } from './run.js';

test("the example's base passes, and its head fails at the line", async () => {
  expect(await cli(['check', '--fail-on', 'warning'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('No problems in 7 files'),
  });
  const { status, stdout } = await cli(['check'], { cwd: `${EXAMPLE}/head` });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^sql\/marts\/carrier_volume\.sql:3: error: .*\[unknown-column\]$/m);
});

async function checked(waivers: string[], { whole = true, failOn = undefined as any } = {}) {
  const analysis = await analysisOf({
    'lineage-guard.yml': `pii:\n  columns: [users.email]\n  waivers:\n${waivers.map((waiver) => `    - { reason: r, ${waiver} }\n`).join('')}`,
    'a.sql': 'CREATE TABLE users (id int, email text); CREATE TABLE crm AS SELECT id, email FROM users;',
  });
  const { verdict, issues } = checkAnalysis(
    { ...analysis, configFile: 'lineage-guard.yml', whole },
    { today: '2027-01-10', failOn },
  );
  return [verdict, ...issues.map(({ code, line }) => `${code}:${line}`)];
}

test.each([
  [['column: crm.email'], ['pass']],
  [['column: crm.email, expires: 2027-01-10'], ['pass']],
  [['column: crm.email, expires: 2027-01-09'], ['fail', 'expired-waiver:4']],
  [['column: "crm.*", expires: 2027-01-09'], ['fail', 'expired-waiver:4']],
  [['column: crm.id, expires: 2027-01-09'], ['pass', 'stale-waiver:4']],
  [['column: crm.email, expires: 2027-01-09', 'column: crm.email, expires: 2028-01-01'], ['pass']],
])('waivers %j', async (waivers, result) => {
  expect(await checked(waivers)).toEqual(result);
});

test('a part of the project cannot show a waiver to be stale', async () => {
  expect(await checked(['column: elsewhere.email'], { whole: false })).toEqual(['pass']);
});

test('--fail-on moves the bar', async () => {
  expect((await checked(['column: crm.id'], { failOn: 'warning' }))[0]).toBe('fail');
  expect((await checked(['column: crm.email, expires: 2020-01-01'], { failOn: 'none' }))[0]).toBe('pass');
});
