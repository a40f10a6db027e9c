import { afterEach, beforeEach, expect, test } from 'vitest';
import { RunningApp, until } from '../support/github/app.ts';
import { RedisServer } from '../support/github/redis.ts';
import type { FakeRepository } from '../support/github/repository.ts';
import { BAD_GATEWAY, FakeGitHub, RATE_LIMITED } from '../support/github/server.ts';
import { CHANGE, LEAK, leakTo, SHOP } from '../support/github/shop.ts';

const PATIENCE_MS = 150_000;
let github: FakeGitHub;
let redis: RedisServer;
let repository: FakeRepository;
let receiver: RunningApp;
let workers: RunningApp[];

beforeEach(async () => {
  [github, redis] = await Promise.all([FakeGitHub.start(), new RedisServer().start()]);
  const start = (ROLE: string) =>
    RunningApp.start(github, { ROLE, REDIS_URL: redis.url, CONCURRENCY: '1', DRAIN_SECONDS: '60' });
  [receiver, ...workers] = await Promise.all([start('receiver'), start('worker'), start('worker')]);
  await receiver.idle();
  repository = github.create(SHOP);
});

afterEach(async () => {
  await Promise.all([receiver, ...workers].map((app) => app.stop()));
  await Promise.all([github.stop(), redis.stop()]);
});

/** Odd ones leak into a table that is named after them, so that a comment in the wrong place would show. */
async function open() {
  const number = repository.pulls.length + 1;
  const pull = repository.open(number % 2 ? leakTo(`leak_${number}`, 60) : CHANGE);
  expect(await receiver.deliverPull(repository, pull, 'pull_request.opened')).toBe(202);
  return pull;
}

async function expectAllReviewedOnce() {
  const isDone = ({ head }) => repository.checksAt(head).some(({ status }) => status === 'completed');
  await until(() => repository.pulls.every(isDone), PATIENCE_MS);
  await receiver.idle(PATIENCE_MS);
  for (const { number, head, comments } of repository.pulls) {
    const leaks = number % 2 === 1;
    expect(comments).toMatchObject([
      { body: expect.stringContaining(leaks ? `mart.leak_${number}.` : '1 column changed') },
    ]);
    expect(repository.checksAt(head)).toMatchObject([
      { status: 'completed', conclusion: leaks ? 'failure' : 'success' },
    ]);
    expect(repository.checksAt(head)[0]!.annotations).toHaveLength(leaks ? 60 : 0);
  }
  expect(repository.checks.filter(({ status }) => status !== 'completed')).toEqual([]);
}

/** Opens a pull request, and gives the worker that is held up in the middle of its review. */
async function interrupt() {
  const fetching = github.hold(/git-upload-pack/);
  const pull = await open();
  await fetching.arrived;
  const worker = await until(() =>
    workers.find((one) => one.logged('review started').some((line) => line.pull === pull.number)),
  );
  return { worker, release: fetching.release };
}

test('the review of a worker that is killed is finished by the other', async () => {
  const { worker } = await interrupt();
  await worker.stop('SIGKILL');
  await open();
  await expectAllReviewedOnce();
});

test.each([true, false])('nothing is lost when Redis restarts (with its data: %s)', async (keepData) => {
  const { release } = await interrupt();
  await open();
  await redis.stop({ keepData });
  await until(async () => (await fetch(`${receiver.url}/readyz`)).status === 503);
  await open();
  await redis.start();
  release();
  await open();
  await expectAllReviewedOnce();
});

test('two workers that have the same job, since Redis lost it, do not both write', async () => {
  const commenting = github.hold(/^POST \/issues/);
  const { worker, release } = await interrupt();
  await redis.stop();
  await redis.start();
  await commenting.arrived;
  release();
  await until(() => worker.logged('review ready')[0]);
  commenting.release();
  await until(() => workers.every((one) => one.logged('check finished')[0]));
  await expectAllReviewedOnce();
  expect(github.calls.filter((call) => call.startsWith('POST /issues'))).toHaveLength(1);
});

test('502s, rate limits and redeliveries double nothing', async () => {
  const seen = new Map<string, number>();
  github.interceptors.push(async ({ route }, proceed) => {
    const kind = route.replace(/[0-9a-f]{40}|\d+/g, '');
    const count = (seen.get(kind) ?? 0) + 1;
    seen.set(kind, count);
    if (count === 3 && !/git-upload-pack|info\/refs/.test(route)) return RATE_LIMITED;
    if (count === 1) await proceed();
    return count <= 2 ? BAD_GATEWAY : undefined;
  });
  for (let count = 0; count < 4; count++) await open();
  for (const pull of [...repository.pulls, ...repository.pulls]) await receiver.deliverPull(repository, pull);
  await expectAllReviewedOnce();
  expect(workers.map((worker) => worker.logged('check finished').length)).not.toContain(0);
});

test('a push supersedes a review on another machine, and SIGTERM lets a review end', async () => {
  const draining = await interrupt();
  const exited = draining.worker.stop('SIGTERM');
  await until(() => draining.worker.logged('draining')[0]);
  draining.release();
  expect(await exited).toBe(0);

  const fetching = github.hold(/git-upload-pack/);
  const pull = repository.open(LEAK);
  const superseded = pull.head;
  await receiver.deliverPull(repository, pull);
  await fetching.arrived;
  await receiver.deliverPull(repository, repository.push(pull, CHANGE));
  await expectAllReviewedOnce();
  expect(repository.checksAt(superseded)).toMatchObject([{ conclusion: 'cancelled' }]);
});
