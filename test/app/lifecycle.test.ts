import fs from 'node:fs';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { RunningApp, until } from '../support/github/app.ts';
import { FakeGitHub } from '../support/github/server.ts';
import { CHANGE, LEAK, SHOP } from '../support/github/shop.ts';

let github: FakeGitHub;
let apps: RunningApp[];
beforeEach(async () => {
  github = await FakeGitHub.start();
  apps = [];
});
afterEach(async () => {
  await Promise.all(apps.map((app) => app.stop()));
  await github.stop();
});

/** Resolves once it has caught up. */
async function start(settings?: Record<string, string>, { wait = true } = {}) {
  const app = await RunningApp.start(github, settings);
  apps.push(app);
  if (wait) await app.idle();
  return app;
}

test('every missing or malformed setting is named, and no value is repeated', async () => {
  const bad = { APP_ID: 'x', PRIVATE_KEY: 'hush', WEBHOOK_SECRET: '', PORT: '70000', ROLE: 'worker', COMMENT: 'often' };
  const app = new RunningApp(github, bad);
  expect(await app.exited).toBe(2);
  for (const name of Object.keys(bad)) expect(app.stderr).toContain(name);
  expect(app.stderr).not.toContain('hush');
});

test('after a kill it catches up on what it had begun and what it missed, and on nothing else', async () => {
  const repository = github.create(SHOP);
  const done = repository.open(CHANGE);
  const killed = await start();
  const [begun, moved] = [repository.open(LEAK), repository.open(LEAK)];
  for (const pull of [begun, moved]) {
    const fetching = github.hold(/info\/refs/);
    await killed.deliverPull(repository, pull);
    await fetching.arrived;
  }
  await killed.stop();
  const left = moved.head;
  repository.push(moved, CHANGE);
  await start({ CACHE_DIR: killed.cache });
  const ends = (commit: string) => repository.checksAt(commit).map(({ conclusion }) => conclusion);
  expect([done.head, begun.head, left, moved.head].map(ends)).toEqual([
    ['success'],
    ['failure'],
    ['cancelled'],
    ['success'],
  ]);
  expect(repository.pulls.map(({ comments }) => comments.length)).toEqual([1, 1, 1]);
  expect(fs.readdirSync(killed.cache)).toHaveLength(1);
});

test('SIGTERM lets running and waiting jobs end', async () => {
  const app = await start({ CONCURRENCY: '1', DRAIN_SECONDS: '60' });
  const repository = github.create(SHOP);
  const fetching = github.hold(/info\/refs/);
  for (const change of [LEAK, CHANGE]) await app.deliverPull(repository, repository.open(change));
  await fetching.arrived;
  const exited = app.stop('SIGTERM');
  await until(() => app.logged('draining')[0]);
  fetching.release();
  expect(await exited).toBe(0);
  expect(repository.checks).toMatchObject([{ conclusion: 'failure' }, { conclusion: 'success' }]);
  expect(fs.readdirSync(app.cache)).toEqual([]);
});

test('a review that outlasts the drain ends its check, and is done over by the next start', async () => {
  const repository = github.create(SHOP);
  repository.open(CHANGE);
  const fetching = github.hold(/info\/refs/);
  const app = await start({ DRAIN_SECONDS: '0' }, { wait: false });
  await fetching.arrived;
  expect(await app.stop('SIGTERM')).toBe(0);
  expect(repository.checks).toMatchObject([{ conclusion: 'failure', summary: expect.stringContaining('was stopped') }]);
  await start();
  expect(repository.checks[1]).toMatchObject({ conclusion: 'success' });
});

test.each([
  [{ REVIEW_TIMEOUT_SECONDS: '1' }, 'did not end within 1 s'],
  [{ REVIEW_MEMORY_MB: '32' }, 'more than its 32 MB'],
])('with %o the check fails and names the limit', async (settings, cause) => {
  const repository = github.create(SHOP);
  repository.open(CHANGE);
  github.hold(/info\/refs/);
  await start(settings);
  expect(repository.checks).toMatchObject([{ conclusion: 'failure', summary: expect.stringContaining(cause) }]);
});
