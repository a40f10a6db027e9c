import { faultOf } from '../failure.js';
import type { Job } from '../jobs/model.js';

export const MOST_TRIES = 15;
const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 10 * 60_000;

/** `tries` counts from 1. */
export type Handler = (job: Job, tries: number) => Promise<void>;

/** Of the jobs with one key, one runs and at most one waits. A job that fails is tried again after `retryDelay`. */
export interface Queue {
  /** Whether jobs outlive this process. */
  readonly durable: boolean;
  add(job: Job): Promise<void>;
  work(handler: Handler, concurrency: number): void;
  /** A short-lived note that every process on the queue can read. */
  note(key: string, value: string): Promise<void>;
  noted(key: string): Promise<string | undefined>;
  /** Keeps two tries of one job from writing at once. Both run when a worker is taken for dead, or the queue is lost. */
  exclusively<T>(key: string, write: () => Promise<T>): Promise<T>;
  /** Jobs that wait or run. */
  size(): Promise<number>;
  isReachable(): boolean;
  /** Resolves when this process has no more work that would be lost or cut short. */
  drain(): Promise<void>;
  /** Starts no more jobs, and resolves when those that run have ended. */
  close(): Promise<void>;
}

/** Nothing, when the job is to be given up. */
export function retryDelay(error: unknown, tries: number): number | undefined {
  const { transient, waitMs = 0 } = faultOf(error);
  if (!transient || tries >= MOST_TRIES) return undefined;
  const backOff = Math.min(FIRST_WAIT_MS * 2 ** (tries - 1), LONGEST_WAIT_MS);
  // The jitter spreads out the jobs that one outage stopped.
  return Math.round(Math.max(backOff, waitMs) + (Math.random() * backOff) / 2);
}
