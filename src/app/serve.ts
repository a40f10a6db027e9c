import { once, setMaxListeners } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, pino } from 'pino';
import { UsageError } from '../project/usage-error.js';
import { CloneCache } from './cache.js';
import { Failure } from './failure.js';
import { Installations } from './installations.js';
import { jobHandler } from './jobs/handler.js';
import { submit } from './jobs/supersede.js';
import { Metrics } from './metrics.js';
import { MemoryQueue } from './queue/memory.js';
import type { Queue } from './queue/model.js';
import { openRedisQueue } from './queue/redis.js';
import { createServer } from './server.js';
import type { Settings } from './settings.js';

/** After the drain, the time that interrupted jobs get to end their checks. */
const LAST_WORDS_MS = 4000;

function createLog(level: string): Logger {
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino({ level, formatters, timestamp: pino.stdTimeFunctions.isoTime });
}

async function listen(server: Server, { host, port }: Settings): Promise<AddressInfo> {
  await once(server.listen(port, host), 'listening').catch((error: Error) => {
    throw new UsageError(`HOST and PORT name an address that cannot be listened on: ${error.message}`);
  });
  return server.address() as AddressInfo;
}

function openCache({ cacheDirectory, cacheMb }: Settings): Promise<CloneCache> {
  return CloneCache.open(cacheDirectory, cacheMb * 2 ** 20).catch((error: Error) => {
    throw new UsageError(`CACHE_DIR must be a folder that can be written to: ${error.message}`);
  });
}

/** The listeners stay, so that a second signal does not cut the drain short. */
function stopSignal(): Promise<string> {
  return new Promise((resolve) => ['SIGTERM', 'SIGINT'].forEach((name) => process.on(name, resolve)));
}

async function within(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return Promise.race([work.then(() => true), sleep(milliseconds, false, { ref: false })]);
}

/** Runs the App until it is told to stop, and then ends the process. */
export async function serve(settings: Settings): Promise<never> {
  const { role, redisUrl, appId } = settings;
  const log = createLog(settings.logLevel);
  const metrics = new Metrics();
  const stopping = stopSignal();
  const interruption = new AbortController();
  setMaxListeners(0, interruption.signal);
  let draining = false;

  const catchUp = (): void => {
    if (role === 'receiver' || draining) return;
    queue.add({ kind: 'catch-up' }).catch((error: Error) => log.error({ cause: error.message }, 'no catching up'));
  };
  const queue: Queue = redisUrl
    ? await openRedisQueue({ url: redisUrl, appId, log, onReconnect: catchUp })
    : new MemoryQueue();
  const server = createServer({
    secret: role === 'worker' ? undefined : settings.webhookSecret,
    log,
    metrics,
    accept: (job) => submit(queue, job),
    trouble: () => (queue.isReachable() ? undefined : 'Redis cannot be reached'),
  });
  const abandon = async (error: unknown): Promise<never> => {
    await within(LAST_WORDS_MS, queue.close());
    throw error;
  };
  const cache = await openCache(settings).catch(abandon);
  const { address, port } = await listen(server, settings).catch((error: unknown) =>
    cache.close().then(() => abandon(error)),
  );

  metrics.watch('queue_jobs', 'Jobs that wait or run.', () => queue.size());
  metrics.watch('cache_bytes', 'Size of the clones that are not in use.', () => cache.bytes);
  if (role !== 'receiver') {
    const installations = new Installations(settings);
    const services = { settings, installations, queue, cache, metrics, log, signal: interruption.signal };
    queue.work(jobHandler(services), settings.concurrency);
  }
  catchUp();
  if (settings.catchUpMinutes > 0) setInterval(catchUp, settings.catchUpMinutes * 60_000);
  log.info({ address, port, role, queue: queue.durable ? 'redis' : 'memory' }, 'listening');

  log.info({ signal: await stopping }, 'draining');
  draining = true;
  const closed = new Promise((resolve) => server.close(resolve));
  const drained = await within(
    settings.drainSeconds * 1000,
    closed.then(() => queue.drain()),
  );
  const ending = queue.close();
  interruption.abort(new Failure({ message: 'The server was stopped before the review ended.', transient: true }));
  await within(LAST_WORDS_MS, ending);
  await cache.close();
  log.info({ drained }, 'stopped');
  // A connection to a Redis that is away would hold the process for ever.
  process.exit(0);
}
