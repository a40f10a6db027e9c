import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { BOT, pullEvent, runAction } from '../support/github/runner.ts';
import { BAD_GATEWAY, FakeGitHub, RATE_LIMITED } from '../support/github/server.ts';
import { CHANGE, LEAK, SHOP, UNDO } from '../support/github/shop.ts';

let github: FakeGitHub;
beforeAll(async () => void (github = await FakeGitHub.start()));
afterEach(() => void (github.interceptors = []));
afterAll(() => github.stop());

function propose(change: Record<string, string>, base: Record<string, string> = {}) {
  const repository = github.create({ ...SHOP, ...base });
  const pull = repository.open(change);
  const act = (inputs = {}, job = {}) =>
    runAction(github, repository, pullEvent(repository, pull), {
      inputs: { 'upload-artifact': 'false', ...inputs },
      ...job,
    });
  return { repository, pull, act };
}

test('a read-only token still gates, and the summary says why there is no comment', async () => {
  const { pull, act } = propose(LEAK);
  const run = await act({}, { permissions: { contents: 'read', pull_requests: 'read' } });
  expect(run).toMatchObject({ code: 1, warnings: expect.stringContaining('pull-requests: write') });
  expect(run.summary).toMatch(/1 PII leak[^]*There is no comment/);
  expect(pull.comments).toEqual([]);
});

test('a failed comment, artifact or SARIF upload only warns', async () => {
  const { act } = propose(CHANGE);
  github.fail(/^POST \/issues/, { status: 422, body: { message: 'Issue is locked' } });
  github.fail(/CreateArtifact/, { status: 403, body: { msg: 'storage quota\n::error::hit' } });
  const run = await act({ 'upload-artifact': 'true', 'upload-sarif': 'true' });
  expect(run).toMatchObject({ code: 0, errors: '', outputs: { verdict: 'pass' } });
  expect(run.warnings).toMatch(/security-events: write[^]*artifact could not be uploaded[^]*Issue is locked/);
});

test('5xx and rate limits are retried, and a write that landed is not doubled', async () => {
  const { pull, act } = propose(CHANGE);
  github.fail(/info\/refs/, BAD_GATEWAY);
  github.fail(/^GET \/issues/, RATE_LIMITED);
  github.fail(/^POST \/issues/, BAD_GATEWAY, { landed: true });
  expect(await act()).toMatchObject({ code: 0, warnings: '' });
  expect(pull.comments).toHaveLength(1);
});

test('instances keep their own comments and artifacts, and a taken name is no obstacle', async () => {
  const { pull, act } = propose(CHANGE);
  const job = { run: 'matrix' };
  await act({ 'upload-artifact': 'true', paths: 'sql/{users,totals}.sql' }, job);
  await act({ 'upload-artifact': 'true', instance: 'finance' }, job);
  const last = await act({ 'upload-artifact': 'true', instance: 'finance' }, job);
  expect(last.warnings).toBe('');
  expect(pull.comments.map(({ body }) => /For `(.*)`/.exec(body)?.[1])).toEqual(['sql/{users,totals}.sql', 'finance']);
  expect(last.artifacts.map(({ name }) => name)).toEqual([
    expect.stringMatching(/^lineage-guard-sql-users-totals-sql-\w{8}$/),
    'lineage-guard-finance',
    expect.stringMatching(/^lineage-guard-finance-1-/),
  ]);
});

test('the run of an older commit leaves the comment alone', async () => {
  const { repository, pull, act } = propose(LEAK);
  const old = pullEvent(repository, pull);
  repository.push(pull, CHANGE);
  await act();
  const { body } = pull.comments[0]!;
  expect((await runAction(github, repository, old, { inputs: { 'upload-artifact': 'false' } })).code).toBe(1);
  expect(pull.comments).toMatchObject([{ login: BOT, body }]);
});

test('a review that cannot run fails, and takes back the earlier verdict', async () => {
  const { repository, pull, act } = propose(CHANGE);
  await act();
  repository.push(pull, { 'lineage-guard.yml': 'dialekt: postgres\n' });
  const run = await act();
  expect(run).toMatchObject({ code: 1, outputs: { verdict: 'fail' }, errors: expect.stringContaining('dialekt') });
  expect(run.summary).toContain('could not run');
  expect(pull.comments).toMatchObject([{ body: expect.stringContaining('could not run') }]);
});

test('a fetch that is refused fails with the cause', async () => {
  const run = await propose(CHANGE).act({}, { permissions: {} });
  expect(run).toMatchObject({ code: 1, errors: expect.stringMatching(/could not run.*403/s) });
});

test.each([
  ['comment', 'sometimes'],
  ['dialect', 'postgress'],
  ['artifact-name', 'a/b'],
  ['base-ref', '--upload-pack=false'],
])('a bad %s input is named', async (name, value) => {
  const run = await propose(CHANGE).act({ [name]: value }, { checkout: false });
  expect(run).toMatchObject({ code: 1, errors: expect.stringContaining(`Input \`${name}\``) });
});

test('fail-on, config-file and comment are obeyed', async () => {
  const { pull, act } = propose(LEAK, { 'ci/policy.yml': 'dialect: duckdb\n' });
  const run = await act({ 'fail-on': 'none', 'config-file': 'ci/policy.yml', comment: 'never' });
  expect(run).toMatchObject({ code: 0, outputs: { 'pii-leaks': '1' }, review: { scope: { dialect: 'duckdb' } } });
  expect(pull.comments).toEqual([]);
  const quiet = propose({ ...UNDO, 'README.md': 'text' });
  await quiet.act({ comment: 'always' });
  expect(quiet.pull.comments).toMatchObject([{ body: expect.stringContaining('No change') }]);
});

test('the owners that the base maps are asked once, and one refusal does not stop the rest', async () => {
  const owners = (...logins: string[]) => ({ 'lineage-guard.yml': `owners:\n  finance: [${logins}]\n` });
  const { pull, act } = propose({ ...CHANGE, ...owners('writer') }, owners('acme/finance', 'author', 'steward'));
  const first = await act({ 'request-reviews': 'true' });
  await act({ 'request-reviews': 'true' });
  expect(pull.requested).toEqual(['steward']);
  expect(first).toMatchObject({ code: 0, warnings: expect.stringContaining('acme/finance could not be asked') });
  expect(pull.comments[0]!.body).not.toContain('@');
});
