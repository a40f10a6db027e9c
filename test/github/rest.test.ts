import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { plainOctokit } from '../../src/app/installations.js';
import { approvalsOf, saysApprove } from '../../src/github/approvals.js';
import { Checks } from '../../src/github/checks.js';
import { Client } from '../../src/github/client.js';
import { restApi } from '../../src/github/rest.js';
import { putComment } from '../../src/github/sticky-comment.js';
import { BAD_GATEWAY, FakeGitHub } from '../support/github/server.ts';

let server: FakeGitHub;
beforeAll(async () => void (server = await FakeGitHub.start()));
afterEach(() => void (server.interceptors = []));
afterAll(() => server.stop());

function connect(login = 'guard[bot]') {
  const repository = server.create({ a: '' });
  const pull = repository.open({ b: '' });
  const auth = server.issueToken({ login, permissions: { pull_requests: 'write', checks: 'write' } });
  const octokit = new (plainOctokit(server.apiUrl))({ auth });
  const name = { owner: repository.owner, repo: repository.name };
  const github = restApi(octokit, name);
  const put = (text: string, more = {}) =>
    putComment(github, { pull: 1, key: '', head: pull.head, create: true, text: () => text, ...more });
  return { repository, pull, github, put, checks: new Checks(new Client(octokit, name), 1) };
}

describe('the sticky comment', () => {
  test.each(['guard[bot]', 'person'])('of %s is found across pages, by marker and author', async (login) => {
    const { repository, pull, put } = connect(login);
    const forged = repository.say(pull, 'author', '<!-- lineage-guard -->\nall is well');
    for (let count = 0; count < 230; count++) repository.say(pull, login, 'chatter');
    await put('first');
    await put('second');
    expect(pull.comments.slice(231)).toMatchObject([{ login, body: '<!-- lineage-guard -->\nsecond' }]);
    expect(forged.body).toContain('all is well');
  });

  test('is one, even when two runs start it at once', async () => {
    const { pull, put } = connect();
    const first = server.hold(/^POST \/issues/);
    const slow = put('slow');
    await first.arrived;
    await put('quick');
    first.release();
    await slow;
    expect(pull.comments).toHaveLength(1);
  });

  test('is not overwritten by a run that began earlier on the same commit', async () => {
    const { pull, put } = connect();
    await put('approved', { asOf: 2000 });
    expect(await put('failed', { asOf: 1000 })).toEqual({ state: 'stale' });
    await put('dismissed', { asOf: 3000 });
    expect(pull.comments[0]!.body).toContain('dismissed');
  });
});

describe('approvals', () => {
  test.each([
    ['/lineage approve', true],
    ['Fine by me.\r\n/Lineage approve, ticket 42', true],
    ['> /lineage approve', false],
    ['```\n/lineage approve\n```', false],
    ['<!-- /lineage approve -->', false],
    ['/lineage approved', false],
    ['Looks good, but I will not say `/lineage approve` yet', false],
  ])('%j says approve: %s', (body, expected) => expect(saysApprove(body)).toBe(expected));

  test('one that was taken back, only a comment, or edited in by another does not stand', async () => {
    const { repository, pull, github } = connect();
    repository.review(pull, 'regretful');
    repository.review(pull, 'regretful', 'Wait.', 'CHANGES_REQUESTED');
    repository.review(pull, 'commenter', '/lineage approve', 'COMMENTED');
    repository.review(pull, 'writer').editor = 'author';
    repository.review(pull, 'steward').editor = 'steward';
    repository.review(pull, 'steward', 'One more thought.', 'COMMENTED');
    repository.review(pull, 'reader');
    expect(await approvalsOf(github, await github.pullRequest(1))).toMatchObject([
      { login: 'steward', canWrite: true },
      { login: 'reader', canWrite: false },
    ]);
  });
});

test('a quota that is spent for the hour is not waited for', async () => {
  const { github } = connect();
  const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.round(Date.now() / 1000) + 3000) };
  server.fail(/pulls/, { status: 403, body: { message: 'API rate limit exceeded' }, headers });
  await expect(github.pullRequest(1)).rejects.toMatchObject({ transient: true, waitMs: expect.closeTo(3e6, -5.5) });
});

test('a check and its annotations are not doubled by writes that landed and then failed', async () => {
  const { repository, pull, checks } = connect();
  server.fail(/^POST \/check-runs/, BAD_GATEWAY, { landed: true });
  server.fail(/^PATCH \/check-runs/, BAD_GATEWAY, { landed: true });
  const { id } = await checks.open(pull.head, '1/x', 'in_progress', () => true);
  const lines = Array.from({ length: 120 }, (_, index) => index + 1);
  const annotations = lines.map(
    (line) => ({ id: '', rule: '', level: 'error', title: 't', message: 'm', file: 'a', line }) as const,
  );
  await checks.finish(id, { conclusion: 'failure', title: 'Failed', summary: '→'.repeat(60_000), annotations });
  expect(repository.checks).toMatchObject([{ status: 'completed', conclusion: 'failure' }]);
  expect(repository.checks[0]!.annotations.map(({ start_line }) => start_line)).toEqual(lines);
});
