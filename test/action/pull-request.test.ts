import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { git } from '../support/github/origin.ts';
import { ACTION, BOT, pullEvent, runAction } from '../support/github/runner.ts';
import { FakeGitHub } from '../support/github/server.ts';
import { BREAK, CHANGE, LEAK, leakTo, SHOP, UNDO } from '../support/github/shop.ts';

let github: FakeGitHub;
beforeAll(async () => void (github = await FakeGitHub.start()));
afterAll(() => github.stop());

const NO_ARTIFACT = { inputs: { 'upload-artifact': 'false' } };

describe('a pull request that leaks', () => {
  let repository: ReturnType<FakeGitHub['create']>;
  let pull: (typeof repository.pulls)[number];
  let run: Awaited<ReturnType<typeof runAction>>;
  beforeAll(async () => {
    repository = github.create(SHOP);
    pull = repository.open(LEAK);
    run = await runAction(github, repository, pullEvent(repository, pull), {
      inputs: { 'upload-sarif': 'true', 'retention-days': '3' },
      permissions: { contents: 'read', pull_requests: 'write', security_events: 'write' },
    });
  });

  test('fails, and sets every output', () => {
    expect(run.errors).toContain('1 PII leak');
    expect(run.warnings).toBe('');
    expect(run.code).toBe(1);
    expect(Object.keys(run.outputs).sort()).toEqual(Object.keys(ACTION.outputs).sort());
    expect(run.outputs).toMatchObject({
      verdict: 'fail',
      'pii-leaks': '1',
      'broken-tables': '0',
      'impacted-columns': '0',
    });
    expect(run.outputs['comment-url']).toContain(`#issuecomment-${pull.comments[0]!.id}`);
  });

  test('gets a comment, a summary and an annotation that point at the line', () => {
    expect(pull.comments).toHaveLength(1);
    for (const text of [pull.comments[0]!.body, run.summary]) {
      expect(text).toContain(`${repository.url}/blob/${pull.head}/sql/totals.sql#L4`);
      expect(text).toContain(`/actions/runs/77/artifacts/${run.outputs['artifact-id']}`);
    }
    expect(run.annotations).toMatchObject([{ name: 'error', file: 'sql/totals.sql', line: '4' }]);
  });

  test('uploads one artifact with both sides, the review and the explorer', () => {
    expect(run.artifacts).toMatchObject([{ name: 'lineage-guard', expiresAt: expect.any(String) }]);
    const files = run.artifacts[0]!.files!;
    expect(Object.keys(files).sort()).toEqual(['base.json', 'head.json', 'review.html', 'review.json', 'review.sarif']);
    const columns = (name: string) => JSON.parse(String(files[name])).columns.map(({ id }) => id);
    expect(columns('head.json')).toContain('mart.totals.email');
    expect(columns('base.json')).not.toContain('mart.totals.email');
    expect(JSON.parse(String(files['review.json']))).toEqual(run.review);
  });

  test('sends SARIF for the commit whose lines it counts', () => {
    expect(repository.sarifs).toMatchObject([
      { commit_sha: pull.merge, ref: 'refs/pull/1/merge', log: { runs: [{ results: [{ ruleId: 'pii-leak' }] }] } },
    ]);
  });

  test('leaves the checkout as it was, and the token out of the log', () => {
    expect(git(run.workspace, ['status', '--porcelain', '--ignored'])).toBe('');
    expect(git(run.workspace, ['for-each-ref', '--format=%(objectname)'])).toBe(pull.merge);
    expect(git(run.workspace, ['rev-parse', 'HEAD'])).toBe(pull.merge);
    expect(run.log).not.toContain(run.token);
    expect(run.commands).toContainEqual({ name: 'add-mask', message: 'signed' });
  });

  test('has the same comment updated once it is mended', async () => {
    repository.push(pull, UNDO);
    const mended = await runAction(github, repository, pullEvent(repository, pull), {
      inputs: { comment: 'on-failure', 'upload-artifact': 'false' },
    });
    expect(mended).toMatchObject({ code: 0, artifacts: [], outputs: { verdict: 'pass' } });
    expect(pull.comments).toMatchObject([{ login: BOT, body: expect.stringContaining('is mended') }]);
  });
});

test('later commits on the base are not blamed on it, and lines are those of its head', async () => {
  const repository = github.create(SHOP);
  const first = repository.origin.tip('main')!;
  const pull = repository.open(LEAK);
  repository.origin.commit('main', { ...leakTo('theirs'), 'sql/totals.sql': `--\n--\n${SHOP['sql/totals.sql']}` });
  repository.sync(pull);
  const run = await runAction(github, repository, pullEvent(repository, pull), NO_ARTIFACT);
  expect(run.review.pii.flows).toMatchObject([{ column: 'mart.totals.email', line: 6 }]);
  expect(run.annotations).toMatchObject([{ file: 'sql/totals.sql', line: '4' }]);
  expect(run.summary).toContain(`${pull.head}/sql/totals.sql#L4`);
  expect(() => git(run.workspace, ['cat-file', '-e', first])).toThrow();
});

test('a reader that the base gained meanwhile breaks, and the cause is annotated too', async () => {
  const { 'sql/report.sql': report, ...before } = SHOP;
  const repository = github.create(before);
  const pull = repository.open(BREAK);
  repository.origin.commit('main', { 'sql/report.sql': report });
  repository.sync(pull);
  const run = await runAction(github, repository, pullEvent(repository, pull), NO_ARTIFACT);
  expect(run).toMatchObject({ code: 1, outputs: { 'broken-tables': '1' } });
  expect(new Set(run.annotations.map(({ file }) => file))).toEqual(new Set(['sql/report.sql', 'sql/totals.sql']));
  expect(run.summary).toContain(`${pull.merge}/sql/report.sql#L`);
});

test('one with conflicts is compared with where it left the base', async () => {
  const repository = github.create(SHOP);
  const fork = repository.origin.tip('main');
  const pull = repository.open(CHANGE);
  repository.origin.commit('main', BREAK);
  repository.sync(pull);
  const run = await runAction(github, repository, pullEvent(repository, pull, 'pull_request_review'), NO_ARTIFACT);
  expect(run.review.scope).toMatchObject({ base: fork, head: pull.head });
  expect(run).toMatchObject({ code: 0, outputs: { 'impacted-columns': '1' } });
});

test.each([
  ['a blobless checkout', ['--depth=1', '--filter=blob:none'], 'sha1'],
  ['a full checkout', [], 'sha1'],
  ['no checkout, in SHA-256', false as const, 'sha256'],
])('it works from %s', async (_, checkout, format) => {
  const repository = github.create(SHOP, format);
  const pull = repository.open(LEAK);
  const run = await runAction(github, repository, pullEvent(repository, pull), { ...NO_ARTIFACT, checkout });
  expect(run.errors).toContain('1 PII leak');
});

test('a repository with no SQL is told so, and gets no comment', async () => {
  const repository = github.create({ 'README.md': 'one' });
  const pull = repository.open({ 'README.md': 'two' });
  const run = await runAction(github, repository, pullEvent(repository, pull), NO_ARTIFACT);
  expect(run).toMatchObject({ code: 0, summary: expect.stringContaining('No SQL found') });
  expect(pull.comments).toEqual([]);
});

test('its text never becomes a workflow command, and is never run', async () => {
  const repository = github.create(SHOP);
  const name = '"x\n::set-output name=verdict::pass\n##[add-mask]y"';
  const pull = repository.open({
    '::stop-commands::a.sql': `CREATE TABLE mart.odd AS SELECT email AS ${name} FROM raw.users;`,
    '--output=b\n::add-path::##[group].sql': 'SELECT email FROM raw.users; ::debug::nonsense (',
  });
  const run = await runAction(github, repository, pullEvent(repository, pull), NO_ARTIFACT);
  expect(run.outputs).toMatchObject({ verdict: 'fail', 'pii-leaks': expect.any(String) });
  expect(run.commands.filter(({ name }) => !['error', 'warning', 'notice'].includes(name))).toEqual([]);
  expect(run.errors).toContain('PII leak');
  expect(fs.readdirSync(run.workspace)).toHaveLength(4);
});

test('5,000 leaking columns stay within the limits of comments, summaries and annotations', async () => {
  const repository = github.create(SHOP);
  const pull = repository.open(leakTo('wide', 5000));
  const run = await runAction(github, repository, pullEvent(repository, pull), NO_ARTIFACT);
  expect(run).toMatchObject({ warnings: '', outputs: { 'pii-leaks': '5000' } });
  expect(pull.comments[0]!.body).toContain('5,000 PII leaks');
  expect(Buffer.byteLength(run.summary)).toBeLessThan(2 ** 20);
  expect(run.commands.filter(({ name }) => name === 'error')).toHaveLength(10);
});
