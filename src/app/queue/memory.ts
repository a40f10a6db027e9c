import { EventEmitter, once } from 'node:events';
import { type Job, keyOf } from '../jobs/model.js';
import { type Handler, type Queue, retryDelay } from './model.js';

const MOST_NOTES = 20_000;

interface Waiting {
  readonly job: Job;
  readonly tries: number;
  /** Set while it backs off. */
  timer?: NodeJS.Timeout;
}

/** The queue of a single process. What a restart loses, catching up finds again. */
export class MemoryQueue implements Queue {
  readonly durable = false;
  readonly #waiting = new Map<string, Waiting>();
  readonly #running = new Set<string>();
  readonly #notes = new Map<string, string>();
  readonly #events = new EventEmitter();
  #handler?: Handler;
  #concurrency = 0;

  async add(job: Job): Promise<void> {
    this.#wait({ job, tries: 1 });
  }

  work(handler: Handler, concurrency: number): void {
    this.#handler = handler;
    this.#concurrency = concurrency;
    this.#advance();
  }

  async note(key: string, value: string): Promise<void> {
    this.#notes.delete(key);
    this.#notes.set(key, value);
    const [oldest = ''] = this.#notes.keys();
    if (this.#notes.size > MOST_NOTES) this.#notes.delete(oldest);
  }

  async noted(key: string): Promise<string | undefined> {
    return this.#notes.get(key);
  }

  /** Here a job never has two tries at once. */
  exclusively<T>(_key: string, write: () => Promise<T>): Promise<T> {
    return write();
  }

  async size(): Promise<number> {
    return this.#waiting.size + this.#running.size;
  }

  isReachable(): boolean {
    return true;
  }

  async drain(): Promise<void> {
    while (this.#waiting.size + this.#running.size > 0) await once(this.#events, 'ended');
  }

  async close(): Promise<void> {
    this.#concurrency = 0;
    while (this.#running.size > 0) await once(this.#events, 'ended');
    for (const { timer } of this.#waiting.values()) clearTimeout(timer);
  }

  /** A job takes over the place in line of the one that it replaces. */
  #wait(waiting: Waiting): void {
    const key = keyOf(waiting.job);
    clearTimeout(this.#waiting.get(key)?.timer);
    this.#waiting.set(key, waiting);
    this.#advance();
  }

  #advance(): void {
    for (const [key, waiting] of this.#waiting) {
      if (this.#running.size >= this.#concurrency) return;
      if (waiting.timer === undefined && !this.#running.has(key)) void this.#run(key, waiting);
    }
  }

  async #run(key: string, { job, tries }: Waiting): Promise<void> {
    this.#waiting.delete(key);
    this.#running.add(key);
    try {
      await this.#handler?.(job, tries);
    } catch (error) {
      const delay = retryDelay(error, tries);
      const again = { job, tries: tries + 1 };
      if (delay !== undefined && !this.#waiting.has(key)) {
        this.#waiting.set(key, { ...again, timer: setTimeout(() => this.#wait(again), delay) });
      }
    }
    this.#running.delete(key);
    this.#advance();
    this.#events.emit('ended');
  }
}
