import { setInterval } from 'node:timers/promises';
import type { GitHubApi } from '../../github/api.js';
import type { CheckResult } from '../../github/checks.js';
import type { Queue } from '../queue/model.js';
import { type Job, keyOf, type PullJob } from './model.js';

const LOOK_EVERY_MS = 250;

export const SUPERSEDED: CheckResult = {
  conclusion: 'cancelled',
  title: 'Superseded',
  summary: 'The pull request has a newer commit, or was closed, before this one was reviewed.',
};

const headNote = (job: Job): string => `head-${keyOf(job)}`;

/** Queues a job. One for a pull request also tells the review that is running, wherever it is, of the head. */
export async function submit(queue: Queue, job: Job): Promise<void> {
  const told = job.kind === 'pull' && job.head !== undefined ? queue.note(headNote(job), job.head) : undefined;
  await Promise.all([told, queue.add(job)]);
}

/**
 * Resolves once the pull request has moved on from `head`, and rejects when `signal` ends the watch.
 * Deliveries come in any order, so a note of another head is only a reason to ask GitHub.
 */
export async function movedOn(
  queue: Queue,
  github: GitHubApi,
  job: PullJob,
  head: string,
  signal: AbortSignal,
): Promise<void> {
  let checked = head;
  for await (const key of setInterval(LOOK_EVERY_MS, headNote(job), { signal })) {
    const noted = await queue.noted(key);
    if (noted === undefined || noted === head || noted === checked) continue;
    checked = noted;
    if ((await github.pullRequest(job.pull)).head !== head) return;
  }
}
