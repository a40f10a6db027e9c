import type { PullRequest } from '../../github/api.js';
import { type Check, isOpen } from '../../github/checks.js';
import { onRefusal } from '../../github/errors.js';
import type { Access } from '../installations.js';
import { belongsTo, parseCheckId } from './check-ids.js';
import type { JobContext } from './context.js';
import type { PullJob, Repo } from './model.js';
import { cancelChecks } from './review.js';

/** How far behind a head to look for a check that a killed server left open. */
const EARLIER_COMMITS = 5;

// Three kinds of job, so that one repository's failure holds up no other.

export async function catchUp({ installations, queue, signal }: JobContext): Promise<void> {
  for (const installation of await installations.list(signal)) {
    await queue.add({ kind: 'catch-up-installation', installation });
  }
}

export async function catchUpInstallation({ installations, queue, signal }: JobContext, id: number): Promise<void> {
  for (const repo of await installations.repositories(id, signal))
    await queue.add({ kind: 'catch-up-repository', repo });
}

/** A pull request that changed after its check ended may have had a review or a new base that we never heard of. */
function isCurrent(checks: readonly Check[], pull: PullRequest): boolean {
  const [latest] = checks;
  if (!latest || checks.some(isOpen) || !parseCheckId(latest).settled) return false;
  return Date.parse(latest.completedAt ?? '') > Date.parse(pull.updatedAt);
}

async function cancelEarlierChecks(access: Access, job: PullJob, { base, head }: PullRequest): Promise<void> {
  const parents = (await access.github.compare(base, head).catch(onRefusal(undefined)))?.firstParents;
  let commit = parents?.get(head);
  for (let seen = 0; commit !== undefined && parents?.has(commit) && seen < EARLIER_COMMITS; seen++) {
    await cancelChecks(access, job, commit);
    commit = parents.get(commit);
  }
}

export async function catchUpRepository({ installations, queue, signal }: JobContext, repo: Repo): Promise<void> {
  const access = await installations.access(repo, signal);
  for (const pull of await access.github.openPullRequests()) {
    const job: PullJob = { kind: 'pull', repo, pull: pull.number };
    const checks = (await access.checks.at(pull.head)).filter(belongsTo(job));
    if (checks.length === 0) await cancelEarlierChecks(access, job, pull);
    if (!isCurrent(checks, pull)) await queue.add(job);
  }
}
