import fs from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { APP_SLUG } from '../support/github/app-auth.ts';
import { RunningApp, sign } from '../support/github/app.ts';
import { BAD_GATEWAY, FakeGitHub } from '../support/github/server.ts';
import { CHANGE, LEAK, leakTo, SHOP } from '../support/github/shop.ts';

let github: FakeGitHub;
let app: RunningApp;
beforeAll(async () => {
  github = await FakeGitHub.start();
  app = await RunningApp.start(github, { REQUEST_REVIEWS: 'true' });
  await app.idle();
});
afterEach(() => void (github.interceptors = []));
afterAll(async () => {
  await app.stop();
  await github.stop();
});

function propose(change: Record<string, string>, base: Record<string, string> = SHOP) {
  const repository = github.create(base);
  const pull = repository.open(change);
  const tell = async (name = 'pull_request.opened', more = {}) => {
    await app.deliverPull(repository, pull, name, more);
    await app.idle();
  };
  const say = async (login: string, body: string) => {
    const comment = { ...repository.say(pull, login, body), user: { login, type: 'User' } };
    const again = async () => {
      await app.deliver(repository, 'issue_comment.created', { issue: { number: 1, pull_request: {} }, comment });
      await app.idle();
    };
    await again();
    return again;
  };
  return { repository, pull, tell, say, conclusions: () => repository.checks.map(({ conclusion }) => conclusion) };
}

describe('deliveries', () => {
  test('are refused when unsigned, too large or malformed, and ignored when of no interest', async () => {
    expect(await app.post('ping', '{}', sign('{}', 'another secret'))).toBe(401);
    expect(await app.post('ping', '{}', '')).toBe(401);
    expect(await app.post('ping', JSON.stringify({ padding: 'x'.repeat(3_000_000) }))).toBe(413);
    expect(await app.post('pull_request', '{')).toBe(400);
    expect(await app.post('pull_request', '{"action":"opened"}')).toBe(400);
    expect(await app.post('pull_request', '{"action":"labeled"}')).toBe(200);
    expect(await app.post('ping', '{}')).toBe(200);
    expect(await app.metric('lineage_guard_deliveries_total{outcome="unsigned"}')).toBe(2);
    expect((await fetch(`${app.url}/healthz`)).status).toBe(200);
  });
});

test('a leak fails its check; a redelivery changes nothing; an approval passes it until it is dismissed', async () => {
  const { repository, pull, tell, conclusions } = propose(leakTo('wide', 120));
  const fetching = github.hold(/info\/refs/);
  expect(await app.deliverPull(repository, pull, 'pull_request.opened')).toBe(202);
  await fetching.arrived;
  expect(repository.checks).toMatchObject([{ status: 'in_progress', head_sha: pull.head }]);
  fetching.release();
  await tell();
  expect(repository.checks).toMatchObject([{ conclusion: 'failure', title: expect.stringContaining('120 PII leaks') }]);
  expect(repository.checks[0]!.annotations).toHaveLength(120);
  expect(pull.comments).toMatchObject([{ login: `${APP_SLUG}[bot]`, body: expect.stringContaining('120 PII leaks') }]);

  const review = repository.review(pull, 'steward');
  await tell('pull_request_review.submitted', { review });
  expect(pull.comments).toMatchObject([{ body: expect.stringMatching(/Approved by.*steward/) }]);
  review.state = 'DISMISSED';
  await tell('pull_request_review.dismissed', { review });
  expect(conclusions()).toEqual(['failure', 'success', 'failure']);
});

test('a newer push supersedes the review that is running', async () => {
  const { repository, pull, tell, conclusions } = propose(LEAK);
  const fetching = github.hold(/info\/refs/);
  await app.deliverPull(repository, pull);
  await fetching.arrived;
  repository.push(pull, CHANGE);
  await tell('pull_request.synchronize');
  fetching.release();
  expect(conclusions()).toEqual(['cancelled', 'success']);
  expect(pull.comments).toMatchObject([{ body: expect.stringContaining('1 column changed') }]);
});

test('a new base is reviewed anew, and a new title is not', async () => {
  const { repository, pull, tell, conclusions } = propose(LEAK);
  await tell('pull_request.edited', { changes: { title: { from: 'Old' } } });
  expect(conclusions()).toEqual([]);
  await tell();
  repository.origin.commit('release', LEAK);
  repository.sync(Object.assign(pull, { baseBranch: 'release' }));
  await tell('pull_request.edited', { changes: { base: { ref: { from: 'main' } } } });
  expect(conclusions()).toEqual(['failure', 'success']);
});

test('a repository with nothing to analyse passes quietly, and a check can be asked for again', async () => {
  const { repository, pull, tell, say, conclusions } = propose({ 'b.txt': '' }, { 'a.txt': '' });
  await tell();
  expect(repository.checks).toMatchObject([{ conclusion: 'success', title: 'No SQL found' }]);
  expect(pull.comments).toEqual([]);
  await tell('check_run.rerequested', { check_run: { head_sha: pull.head, pull_requests: [] } });
  await say('writer', '/lineage recheck');
  expect(conclusions()).toEqual(['success', 'success', 'success']);
});

test('a merge group honours the approval of its pull request, also when it is run again', async () => {
  const { repository, pull, tell, conclusions } = propose(LEAK);
  const group = repository.enqueue(pull);
  await tell('merge_group.checks_requested', { merge_group: group });
  repository.review(pull, 'steward');
  const head_branch = group.head_ref.replace('refs/heads/', '');
  await tell('check_suite.rerequested', { check_suite: { head_sha: group.head_sha, head_branch } });
  expect(conclusions()).toEqual(['failure', 'success']);
  expect(repository.checksAt(group.head_sha)).toHaveLength(2);
  expect(pull.comments).toEqual([]);
});

test('a review that cannot run ends its check with the cause', async () => {
  const { repository, tell } = propose({ 'lineage-guard.yml': 'dialekt: postgres\n' });
  await tell();
  expect(repository.checks).toMatchObject([{ conclusion: 'failure', summary: expect.stringContaining('dialekt') }]);
});

test('a job that fails is tried again, on the same check; owners are asked', async () => {
  const { pull, tell, conclusions } = propose(CHANGE, { ...SHOP, 'lineage-guard.yml': 'owners: { finance: steward }' });
  github.fail(/info\/refs/, BAD_GATEWAY, { times: 3 });
  await tell();
  expect(app.logged('job will be tried again')).toMatchObject([{ cause: expect.stringContaining('502') }]);
  expect(conclusions()).toEqual(['success']);
  expect(pull.requested).toEqual(['steward']);
});

test('collaborators can ask for a trace or an impact, and get one answer each', async () => {
  const { pull, say } = propose(LEAK);
  await say('outsider', '/lineage trace email');
  await say('writer', '> /lineage trace email');
  const redeliver = await say('writer', '/lineage trace totals.email');
  await redeliver();
  await say('reader', 'Hmm.\n/lineage impact `raw.users.spend`');
  await say('writer', '/lineage trace @everyone');
  await say('writer', '/lineage approve');
  const [trace, impact, unknown, help, ...rest] = pull.comments.flatMap(({ login, body }) =>
    login.endsWith('[bot]') ? body : [],
  );
  expect(trace).toMatch(/`raw.users.email` \(PII\) \| `mart.totals.email` \(PII\).*totals.sql#L4/);
  expect(impact).toMatch(/reaches 2 columns in 2 tables[^]*`mart.report`.*amount.*`finance`/);
  expect(unknown).toContain('There is no column "`@everyone`"');
  expect(help).toContain('only in an approving review');
  expect(rest).toEqual([]);
});

test('clones are kept apart by installation, and no token reaches the log or the disk', async () => {
  const { repository, tell } = propose(CHANGE);
  repository.installation = 2;
  await tell();
  const files = fs.readdirSync(app.cache, { recursive: true, encoding: 'utf8' });
  expect(files.filter((file) => file.includes(`/${repository.id}-`)).every((file) => file.includes('/2/'))).toBe(true);
  const paths = files.map((file) => `${app.cache}/${file}`).filter((file) => fs.statSync(file).isFile());
  const written = JSON.stringify(app.logs) + app.stderr + paths.map((file) => fs.readFileSync(file, 'latin1')).join();
  expect(written).toContain(repository.url);
  for (const token of github.tokens.keys()) {
    expect(written).not.toContain(token);
    expect(written).not.toContain(btoa(`x-access-token:${token}`));
  }
});
