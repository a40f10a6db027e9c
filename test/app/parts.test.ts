import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { CloneCache } from '../../src/app/cache.js';
import { Failure } from '../../src/app/failure.js';
import type { Job, Repo } from '../../src/app/jobs/model.js';
import { MemoryQueue } from '../../src/app/queue/memory.js';
import { MOST_TRIES, retryDelay } from '../../src/app/queue/model.js';
import { temporaryFolder } from '../support/github/origin.ts';

afterEach(() => void vi.useRealTimers());

const repo = (id: number) => ({ installation: 1, id }) as Repo;
const pullJob = (pull: number, head: string): Job => ({ kind: 'pull', repo: repo(1), pull, head });

test('of the jobs for one pull request, one runs and only the newest waits', async () => {
  const queue = new MemoryQueue();
  const events: string[] = [];
  queue.work(async (job: any) => {
    events.push(`start ${job.head}`);
    await new Promise(setImmediate);
    events.push(`end ${job.head}`);
  }, 4);
  for (const job of [pullJob(1, 'a'), pullJob(1, 'b'), pullJob(1, 'c'), pullJob(2, 'x')]) await queue.add(job);
  await queue.drain();
  expect(events).toEqual(['start a', 'start x', 'end a', 'start c', 'end x', 'end c']);
});

test('a passing fault backs off and is given up in the end; any other is not tried again', async () => {
  vi.useFakeTimers();
  const queue = new MemoryQueue();
  const tried: number[][] = [[], []];
  queue.work(async (job: any) => {
    tried[job.pull]!.push(Date.now());
    throw new Failure({ message: 'no', transient: job.pull === 1 });
  }, 1);
  await Promise.all([queue.add(pullJob(0, 'a')), queue.add(pullJob(1, 'a'))]);
  await vi.runAllTimersAsync();
  expect(tried.map(({ length }) => length)).toEqual([1, MOST_TRIES]);
  expect(tried[1]![5]! - tried[1]![4]!).toBeGreaterThanOrEqual(16_000);
  expect(retryDelay(new Failure({ message: 'quota', transient: true, waitMs: 3e6 }), 1)).toBeGreaterThanOrEqual(3e6);
});

test('the cache lends a clone to one user, drops the least recently used, and any whose use failed', async () => {
  const parent = temporaryFolder();
  const cache = await CloneCache.open(parent, 250);
  const fill = async (directory: string) => {
    fs.mkdirSync(directory, { recursive: true });
    fs.writeFileSync(`${directory}/pack`, 'x'.repeat(100));
    return directory;
  };
  const [one, two] = [await cache.lend(repo(1), fill), await cache.lend(repo(2), fill)];
  const twin = await cache.lend(repo(1), async (again) => {
    expect(again).toBe(one);
    return cache.lend(repo(1), fill);
  });
  expect([one, two, twin].map((directory) => fs.existsSync(directory))).toEqual([true, false, true]);
  await expect(cache.lend(repo(1), () => Promise.reject(new Error('killed')))).rejects.toThrow('killed');
  expect([fs.existsSync(one), cache.bytes]).toEqual([false, 100]);
  fs.rmSync(parent, { recursive: true });
});
