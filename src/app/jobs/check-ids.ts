import { createHash } from 'node:crypto';
import type { Check } from '../../github/checks.js';
import type { GroupJob, PullJob } from './model.js';

// A check's `external_id` is `<subject>/<state>`. GitHub thereby keeps all that a job must know of earlier ones.

/** The state of a check that gives no lasting answer: it is waiting, or ended for a reason that may pass. */
export const UNSETTLED = 'unsettled';

/** A pull request's number, or a merge group's base. */
export function subjectOf(job: PullJob | GroupJob): string {
  return job.kind === 'pull' ? String(job.pull) : `group-${job.group.base_sha}`;
}

export function checkId(job: PullJob | GroupJob, state: string): string {
  return `${subjectOf(job)}/${state}`;
}

/** The state of a check whose verdict follows from its commit and from `inputs`. */
export function stateOf(inputs: unknown): string {
  return createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16);
}

/** Two pull requests can share a head. */
export function belongsTo(job: PullJob | GroupJob): (check: Check) => boolean {
  return ({ externalId }) => externalId.startsWith(checkId(job, ''));
}

export function parseCheckId({ externalId }: Check): { pull?: number; groupBase?: string; settled: boolean } {
  const [, pull, groupBase, state] = /^(?:(\d+)|group-([0-9a-f]+))\/(\w+)$/.exec(externalId) ?? [];
  return { pull: pull === undefined ? undefined : Number(pull), groupBase, settled: state !== UNSETTLED };
}
