import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Bull from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { loadPeer } from '../../host/optional-peer.js';
import { type Job, keyOf } from '../jobs/model.js';
import { type Handler, MOST_TRIES, type Queue, retryDelay } from './model.js';

const NAME = 'lineage-guard';
const NOTE_SECONDS = 3 * 24 * 3600;
/** A worker that is silent for this long is taken for dead. Reviews run in other processes, so none is ever busy. */
const LOCK_MS = 15_000;
/** How long a delivery's answer waits for Redis. */
const PATIENCE_MS = 2000;
const MOST_HELD = 10_000;
/** Takes a lock that is free, or sets how much longer its holder keeps it. */
const HOLD_LOCK = `
  if (redis.call('GET', KEYS[1]) or ARGV[1]) ~= ARGV[1] then return 0 end
  redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
  return 1`;

export interface RedisQueueOptions {
  readonly url: string;
  /** Keeps apart the Apps that share a Redis. */
  readonly appId: number;
  readonly log: Logger;
  /** Redis is back, and may have lost jobs. */
  onReconnect(): void;
}

export async function openRedisQueue(options: RedisQueueOptions): Promise<Queue> {
  const [bull, { Redis }] = await loadPeer('REDIS_URL', ['bullmq', 'ioredis'], () =>
    Promise.all([import('bullmq'), import('ioredis')]),
  );
  // Commands wait for a Redis that is away, however long it takes.
  const retryStrategy = (tries: number): number => Math.min(tries * 200, 2000);
  return new RedisQueue(bull, new Redis(options.url, { maxRetriesPerRequest: null, retryStrategy }), options);
}

class RedisQueue implements Queue {
  readonly durable = true;
  readonly #shared: { connection: Redis; prefix: string };
  readonly #queue: Bull.Queue<Job>;
  /** Jobs that Redis has not confirmed yet. */
  readonly #held = new Set<Promise<unknown>>();
  #worker?: Bull.Worker<Job>;
  #stopped?: Promise<void>;
  #lastComplaint?: string;

  constructor(
    private readonly bull: typeof Bull,
    private readonly redis: Redis,
    private readonly options: RedisQueueOptions,
  ) {
    this.#shared = { connection: redis, prefix: `${NAME}:${options.appId}` };
    this.#queue = new bull.Queue<Job>('jobs', this.#shared).on('error', this.#complain);
    redis.on('error', this.#complain).once('ready', () =>
      redis.on('ready', () => {
        this.#lastComplaint = undefined;
        options.log.info('Redis is back');
        options.onReconnect();
      }),
    );
  }

  /** GitHub does not deliver twice, so while Redis is away a job is held here and the delivery still accepted. */
  async add(job: Job): Promise<void> {
    if (this.#held.size >= MOST_HELD) throw new Error('Redis is away, and too many jobs wait for it');
    const added = this.#queue.add(job.kind, job, {
      deduplication: { id: keyOf(job), keepLastIfActive: true },
      attempts: MOST_TRIES,
      backoff: { type: 'custom' },
      removeOnComplete: true,
      removeOnFail: true,
    });
    const held = added.catch(this.#complain).finally(() => this.#held.delete(held));
    this.#held.add(held);
    await this.#briefly(added);
  }

  work(handler: Handler, concurrency: number): void {
    const run = async ({ data, attemptsMade }: Bull.Job<Job>): Promise<void> => handler(data, attemptsMade + 1);
    this.#worker = new this.bull.Worker<Job>('jobs', run, {
      ...this.#shared,
      concurrency,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 3,
      maxStalledCount: 5,
      settings: { backoffStrategy: (tries, _type, error) => retryDelay(error, tries) ?? -1 },
    }).on('error', this.#complain);
  }

  async note(key: string, value: string): Promise<void> {
    await this.#briefly(this.redis.set(`${this.#shared.prefix}:note:${key}`, value, 'EX', NOTE_SECONDS));
  }

  async noted(key: string): Promise<string | undefined> {
    if (!this.isReachable()) return undefined;
    return (await this.#briefly(this.redis.get(`${this.#shared.prefix}:note:${key}`))) ?? undefined;
  }

  /** While Redis is away the write goes ahead: no other worker can be given the job. */
  async exclusively<T>(key: string, write: () => Promise<T>): Promise<T> {
    const [lock, holder] = [`${this.#shared.prefix}:lock:${key}`, randomUUID()];
    const hold = (milliseconds: number): Promise<unknown> =>
      this.#briefly(this.redis.eval(HOLD_LOCK, 1, lock, holder, milliseconds)).catch(this.#complain);
    while ((await hold(LOCK_MS)) === 0) await sleep(100);
    const renewal = setInterval(() => void hold(LOCK_MS), LOCK_MS / 3);
    try {
      return await write();
    } finally {
      clearInterval(renewal);
      await hold(1);
    }
  }

  async size(): Promise<number> {
    if (!this.isReachable()) return this.#held.size;
    return (
      this.#held.size + ((await this.#briefly(this.#queue.getJobCountByTypes('waiting', 'active', 'delayed'))) ?? 0)
    );
  }

  isReachable(): boolean {
    return this.redis.status === 'ready';
  }

  async drain(): Promise<void> {
    await (this.#stopped ??= this.#worker?.close());
    await Promise.all(this.#held);
  }

  async close(): Promise<void> {
    await (this.#stopped ??= this.#worker?.close());
    this.redis.disconnect();
  }

  /** The answer, if it comes soon. The command stands either way. */
  async #briefly<T>(command: Promise<T>): Promise<T | undefined> {
    const answered = new AbortController();
    const patience = sleep(this.isReachable() ? PATIENCE_MS : 0, undefined, { signal: answered.signal });
    return Promise.race([command, patience]).finally(() => answered.abort());
  }

  /** Every connection says the same at every try. */
  readonly #complain = ({ message }: Error): void => {
    if (message !== this.#lastComplaint) this.options.log.error({ cause: message }, 'Redis failed');
    this.#lastComplaint = message;
  };
}
