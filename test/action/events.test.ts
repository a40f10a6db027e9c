import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { FakeRepository, Pull } from '../support/github/repository.ts';
import { type Event, type Job, pullEvent, pushEvent, runAction } from '../support/github/runner.ts';
import { FakeGitHub } from '../support/github/server.ts';
import { CHANGE, LEAK, leakTo, SHOP } from '../support/github/shop.ts';

let github: FakeGitHub;
beforeAll(async () => void (github = await FakeGitHub.start()));
afterAll(() => github.stop());

const NOTHING = '0'.repeat(40);
const act = (repository: FakeRepository, event: Event, job: Job = {}) =>
  runAction(github, repository, event, { ...job, inputs: { 'upload-artifact': 'false', ...job.inputs } });
const leaked = (run: Awaited<ReturnType<typeof act>>) => run.review.pii.flows.map(({ column }) => column);

describe('pull_request_review', () => {
  test('an approval passes, is named, and has the failed check run again', async () => {
    const repository = github.create(SHOP);
    const pull = repository.open(LEAK);
    repository.runs.push({ id: 5, head_sha: pull.head, conclusion: 'failure', reruns: 0 });
    repository.review(pull, 'steward');
    const permissions = { contents: 'read', pull_requests: 'write', actions: 'write' } as const;
    const run = await act(repository, pullEvent(repository, pull, 'pull_request_review'), { permissions });
    expect(run).toMatchObject({ code: 0, warnings: '', review: { approvedBy: [{ login: 'steward' }] } });
    expect(pull.comments[0]!.body).toMatch(/Approved by.*steward/);
    expect(repository.runs[0]!.reruns).toBe(1);
  });

  test('none counts when the token may not read them, and a warning says so', async () => {
    const repository = github.create(SHOP);
    const pull = repository.open(LEAK);
    repository.review(pull, 'steward');
    const run = await act(repository, pullEvent(repository, pull), { permissions: { contents: 'read' } });
    expect(run).toMatchObject({ code: 1, warnings: expect.stringContaining('`pull-requests: read`') });
  });

  test('none counts from the author, a reader, or for an earlier commit', async () => {
    const repository = github.create(SHOP);
    const pull = repository.open(CHANGE);
    repository.review(pull, 'steward');
    repository.push(pull, LEAK);
    repository.review(pull, 'author');
    repository.review(pull, 'reader');
    expect((await act(repository, pullEvent(repository, pull, 'pull_request_review'))).errors).toContain('1 PII leak');
  });
});

test('a merge group passes only when each pull request that fails is approved', async () => {
  const repository = github.create(SHOP);
  const pulls = [repository.open(leakTo('first')), repository.open(leakTo('second'))] as const;
  const group = repository.enqueue(...pulls);
  const event = { name: 'merge_group', sha: group.head_sha, ref: group.head_ref, payload: { merge_group: group } };
  repository.review(pulls[1], 'steward');
  expect((await act(repository, event)).errors).toContain('2 PII leaks');
  repository.review(pulls[0], 'writer');
  expect(await act(repository, event)).toMatchObject({ code: 0, review: { approvedBy: [{}, {}] } });
  expect(pulls.flatMap(({ comments }) => comments)).toEqual([]);
});

describe('push', () => {
  test('an approval covers its own pull request, and no commit beside it', async () => {
    const repository = github.create(SHOP);
    const before = repository.origin.tip('main')!;
    const pull = repository.open(LEAK);
    repository.review(pull, 'steward');
    const landed = repository.land(pull);
    expect(await act(repository, pushEvent(before, landed))).toMatchObject({ code: 0, outputs: { verdict: 'pass' } });
    const direct = repository.origin.commit('main', leakTo('direct'));
    expect((await act(repository, pushEvent(before, direct))).errors).toContain('PII leak');
  });

  test('a new or rebased branch is compared with where it left the default branch', async () => {
    const repository = github.create(SHOP);
    const first = repository.origin.commit('topic', leakTo('ours'));
    const main = repository.origin.commit('main', leakTo('theirs'));
    expect(leaked(await act(repository, pushEvent(NOTHING, first, 'topic')))).toEqual(['mart.ours.copy_0']);
    const rebased = repository.origin.commit('topic', leakTo('ours'), main);
    const forced = pushEvent(first, rebased, 'topic', { forced: true });
    expect(leaked(await act(repository, forced))).toEqual(['mart.ours.copy_0']);
  });

  test('the first push is compared with nothing, and a deletion is skipped', async () => {
    const repository = github.create(SHOP);
    const main = repository.origin.tip('main')!;
    expect((await act(repository, pushEvent(NOTHING, main))).review.tables.added).toHaveLength(3);
    const deleted = await act(repository, pushEvent(main, main, 'topic', { deleted: true }));
    expect(deleted).toMatchObject({ code: 0, log: expect.stringContaining('nothing to review') });
  });
});

describe('workflow_run', () => {
  const completed = (repository: FakeRepository, { head, branch, headOwner }: Pull): Event => ({
    name: 'workflow_run',
    sha: repository.origin.tip('main')!,
    ref: 'refs/heads/main',
    payload: {
      workflow_run: {
        ...{ event: 'pull_request', workflow_id: 1, head_sha: head, head_branch: branch, pull_requests: [] },
        head_repository: { owner: { login: headOwner } },
      },
    },
  });

  test("a fork's pull request gets its comment with nothing checked out", async () => {
    const repository = github.create(SHOP);
    const other = repository.open(CHANGE);
    const pull = repository.open(LEAK, { headOwner: 'outsider', author: 'outsider', undecided: 1 });
    const run = await act(repository, completed(repository, pull), { checkout: false });
    expect(run).toMatchObject({ code: 0, annotations: [], outputs: { verdict: 'fail' } });
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining('1 PII leak') }]);
    expect(other.comments).toEqual([]);
    expect(fs.readdirSync(run.workspace)).toEqual([]);
  });

  test('a pull request that has moved on is skipped', async () => {
    const repository = github.create(SHOP);
    const pull = repository.open(LEAK);
    const event = completed(repository, pull);
    repository.push(pull, CHANGE);
    expect(await act(repository, event, { checkout: false })).toMatchObject({ code: 0, outputs: {} });
    expect(pull.comments).toEqual([]);
  });
});

test('pull_request_target reviews the pull request, not the branch that is checked out', async () => {
  const repository = github.create(SHOP);
  const pull = repository.open(LEAK);
  const event = { ...pullEvent(repository, pull, 'pull_request_target'), sha: repository.origin.tip('main')! };
  expect((await act(repository, event)).errors).toContain('1 PII leak');
});

test('base-ref and head-ref may name what the checkout lacks', async () => {
  const repository = github.create(SHOP);
  repository.origin.commit('topic', leakTo('ours'));
  repository.origin.commit('main', leakTo('older'));
  const sha = repository.origin.commit('main', leakTo('newer'));
  const event = { name: 'workflow_dispatch', sha, ref: 'refs/heads/main', payload: {} };
  const between = async (inputs: Record<string, string>) => leaked(await act(repository, event, { inputs })).sort();
  expect(await between({ 'base-ref': 'origin/main', 'head-ref': 'topic' })).toEqual(['mart.ours.copy_0']);
  expect(await between({ 'base-ref': 'HEAD~2' })).toEqual(['mart.newer.copy_0', 'mart.older.copy_0']);
  expect(await between({})).toEqual(['mart.newer.copy_0']);
});
