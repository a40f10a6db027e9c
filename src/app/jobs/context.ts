import type { Logger } from 'pino';
import type { CloneCache } from '../cache.js';
import type { Installations } from '../installations.js';
import type { Metrics } from '../metrics.js';
import type { Queue } from '../queue/model.js';
import type { Settings } from '../settings.js';
import type { ResultOf, Task } from '../task/model.js';
import { runSandboxed } from '../task/sandbox.js';
import type { Repo } from './model.js';

/** After this many tries people are told of a failure, even one that may pass. */
export const QUIET_TRIES = 5;

export interface Services {
  readonly settings: Settings;
  readonly installations: Installations;
  readonly queue: Queue;
  readonly cache: CloneCache;
  readonly metrics: Metrics;
  readonly log: Logger;
  /** Aborted when the server can wait no longer. */
  readonly signal: AbortSignal;
}

/** One try of one job. */
export interface JobContext extends Services {
  readonly tries: number;
}

export async function runTask<T extends Task>(context: JobContext, repo: Repo, task: T): Promise<ResultOf<T>> {
  const { settings, installations, cache, signal } = context;
  const { apiUrl, memoryMb, deadlineSeconds } = settings;
  const token = await installations.readOnlyToken(repo, signal);
  return cache.lend(repo, (directory) =>
    runSandboxed({ task, repo, apiUrl, token, directory, memoryMb }, deadlineSeconds, signal),
  );
}
