// Sends 500 deliveries over 50 pull requests to the built App, on 127.0.0.1: `npx node bench/app.ts [--redis]`.
import { setTimeout as sleep } from 'node:timers/promises';
import { RunningApp } from '../test/support/github/app.ts';
import { RedisServer } from '../test/support/github/redis.ts';
import type { Pull } from '../test/support/github/repository.ts';
import { FakeGitHub } from '../test/support/github/server.ts';
import { leakTo, SHOP, totals } from '../test/support/github/shop.ts';

const PULLS = 50;
/** In each round every pull request gets a push, which is delivered twice. */
const ROUNDS = 5;
const AT_ONCE = 5;
const PAUSE_MS = 250;
const PATIENCE_MS = 15 * 60_000;

const github = await FakeGitHub.start();
const redis = process.argv.includes('--redis') ? await new RedisServer().start() : undefined;
const app = await RunningApp.start(github, { REDIS_URL: redis?.url ?? '', LOG_LEVEL: 'info' });
const megabytes = async (metric: string) => Math.round((await app.metric(metric)) / 2 ** 20);

try {
  await app.idle();
  const repository = github.create(SHOP);
  const change = (number: number, round: number) =>
    number % 2 ? leakTo(`leak_${number}`, round) : totals('id', `spend * ${number}${round} AS total`);
  const pulls = Array.from({ length: PULLS }, (_, index) => repository.open(change(index + 1, 1)));
  const replies: number[] = [];
  const memory: object[] = [];
  let refused = 0;

  async function deliver(pull: Pull): Promise<void> {
    const sent = performance.now();
    if ((await app.deliverPull(repository, pull)) !== 202) refused++;
    replies.push(performance.now() - sent);
  }

  const started = performance.now();
  for (let round = 1; round <= ROUNDS; round++) {
    for (let sent = 0; sent < 2 * PULLS; sent += AT_ONCE) {
      const batch = pulls.slice(sent % PULLS, (sent % PULLS) + AT_ONCE);
      // Commits block this process, so they are made before the clock starts.
      if (round > 1 && sent < PULLS) for (const pull of batch) repository.push(pull, change(pull.number, round));
      await sleep(PAUSE_MS);
      await Promise.all(batch.map(deliver));
    }
    // The first and the last round are worked off. In between, pushes overtake their reviews.
    if (round === 1 || round === ROUNDS) await app.idle(PATIENCE_MS);
    const [rssMb, heapMb] = await Promise.all(
      ['process_resident_memory_bytes', 'nodejs_heap_size_used_bytes'].map(megabytes),
    );
    memory.push({ deliveries: replies.length, rssMb, heapMb });
  }

  const wrong = pulls.filter(({ number, head, comments }) => {
    const ends = repository.checksAt(head).map(({ conclusion }) => conclusion);
    const isCommented = comments.length === 1 && comments[0]!.body.includes(head.slice(0, 7));
    return !isCommented || ends.join() !== (number % 2 ? 'failure' : 'success');
  });
  const pending = repository.checks.filter(({ status }) => status !== 'completed').length;
  replies.sort((a, b) => a - b);
  const percentile = (share: number) => Math.round(replies[Math.ceil(replies.length * share) - 1]!);
  console.table(memory);
  console.log({
    queue: redis ? 'redis' : 'memory',
    deliveries: replies.length,
    refused,
    pullsEndingWrong: wrong.length,
    checks: repository.checks.length,
    pending,
    replyMs: { median: percentile(0.5), p99: percentile(0.99), most: percentile(1) },
    seconds: Math.round((performance.now() - started) / 1000),
  });
  process.exitCode = refused + wrong.length + pending > 0 ? 1 : 0;
} finally {
  await app.stop('SIGTERM');
  await Promise.all([github.stop(), redis?.stop()]);
}
