import { COULD_NOT_RUN, type Draft, draftError, publishComment } from '../../api/publish/comment.js';
import { askReviewers } from '../../api/publish/owners.js';
import type { PullRequest } from '../../github/api.js';
import { approvalsOf } from '../../github/approvals.js';
import { type CheckResult, isOpen } from '../../github/checks.js';
import { onRefusal } from '../../github/errors.js';
import { faultOf } from '../failure.js';
import type { Access } from '../installations.js';
import type { Reviewed, ReviewTask } from '../task/model.js';
import { belongsTo, checkId, stateOf, UNSETTLED } from './check-ids.js';
import { type JobContext, QUIET_TRIES, runTask } from './context.js';
import { type GroupJob, keyOf, type PullJob } from './model.js';
import { movedOn, submit, SUPERSEDED } from './supersede.js';

/** Holds the commit whose check is open, so that a worker's death followed by a push leaves none pending. */
const checkNote = (job: PullJob | GroupJob): string => `check-${keyOf(job)}`;

/** The review of one commit, from the opening of its check to the end of it. */
class CheckedReview {
  readonly #commit: string;
  readonly #pull?: PullRequest;
  readonly #id: string;

  constructor(
    private readonly context: JobContext,
    private readonly job: PullJob | GroupJob,
    private readonly task: ReviewTask,
    private readonly access: Access,
  ) {
    this.#pull = task.kind === 'pull' ? task.pull : undefined;
    this.#commit = task.kind === 'pull' ? task.pull.head : task.group.head_sha;
    const inputs = task.kind === 'pull' ? [task.pull.baseBranch, task.pull.base, task.pull.draft, task.approvals] : [];
    this.#id = checkId(job, stateOf(inputs));
  }

  async run(): Promise<void> {
    const { installations, queue, metrics, log } = this.context;
    const open = await this.#exclusively(() => this.#begin());
    if (open.size === 0) return log.debug('already reviewed');
    log.info({ commit: this.#commit }, 'review started');
    const result = await this.#review().catch((error: unknown) => this.#failure(error));
    // Not cut short by a shutdown: the check must end.
    const { checks } = await installations.access(this.job.repo);
    for (const id of open) await this.#exclusively(() => checks.finish(id, result));
    await queue.note(checkNote(this.job), '');
    const outcome = result.title === COULD_NOT_RUN ? 'error' : result.conclusion;
    metrics.checks.inc({ outcome });
    log.info({ commit: this.#commit, outcome, title: result.title }, 'check finished');
  }

  /** The checks that this review is to end: none, when the latest has its answer already. */
  async #begin(): Promise<Set<number>> {
    const { checks } = this.access;
    const isOurs = belongsTo(this.job);
    const earlier = (await checks.at(this.#commit)).filter(isOurs);
    const unfinished = new Set(earlier.filter(isOpen).map(({ id }) => id));
    if (earlier[0]?.externalId === this.#id && unfinished.size === 0) return unfinished;
    await this.context.queue.note(checkNote(this.job), this.#commit);
    return unfinished.add((await checks.open(this.#commit, this.#id, 'in_progress', isOurs)).id);
  }

  #exclusively<T>(write: () => Promise<T>): Promise<T> {
    return this.context.queue.exclusively(keyOf(this.job), write);
  }

  async #review(): Promise<CheckResult> {
    const reviewed = await this.#unlessSuperseded();
    if (!reviewed) return { ...SUPERSEDED, externalId: checkId(this.job, UNSETTLED) };
    const { title, draft, annotations, reviewers } = reviewed;
    this.context.log.debug({ title }, 'review ready');
    const commented = await this.#comment(draft);
    if (this.#pull && this.context.settings.requestReviews) {
      const refusals = await askReviewers(this.access.github, this.#pull, reviewers).catch((error) => [String(error)]);
      for (const cause of refusals) this.context.log.warn({ cause }, 'review not requested');
    }
    const conclusion = draft.outcome === 'fail' ? 'failure' : 'success';
    const externalId = commented ? this.#id : checkId(this.job, UNSETTLED);
    return { conclusion, title, summary: draft.text, annotations, externalId };
  }

  async #unlessSuperseded(): Promise<Reviewed | undefined> {
    const { context, job } = this;
    const [superseded, ended] = [new AbortController(), new AbortController()];
    const stop = (): void => superseded.abort(context.signal.reason);
    context.signal.throwIfAborted();
    context.signal.addEventListener('abort', stop);
    if (job.kind === 'pull') {
      // A watch that fails costs only the time of a review that was not needed.
      movedOn(context.queue, this.access.github, job, this.#commit, ended.signal).then(
        () => superseded.abort(),
        () => {},
      );
    }
    try {
      return await runTask({ ...context, signal: superseded.signal }, job.repo, this.task);
    } catch (error) {
      if (superseded.signal.aborted && !context.signal.aborted) return undefined;
      throw error;
    } finally {
      ended.abort();
      context.signal.removeEventListener('abort', stop);
    }
  }

  /** False when it is worth another try later. A comment that fails never changes the verdict. */
  async #comment(draft: Draft): Promise<boolean> {
    const { settings, queue, signal, tries, log } = this.context;
    if (!this.#pull) return true;
    try {
      const target = { pull: this.#pull, mode: settings.comment, signal };
      const { state } = await this.#exclusively(() => publishComment(this.access.github, draft, target));
      // The push's own delivery may have been lost.
      if (state === 'stale') await submit(queue, { kind: 'pull', repo: this.job.repo, pull: this.#pull.number });
      return state !== 'stale';
    } catch (error) {
      const { message, transient } = faultOf(error);
      if (transient && tries < QUIET_TRIES && !signal.aborted) throw error;
      log.warn({ cause: message }, 'comment not posted');
      return !transient;
    }
  }

  /** Throws when the job will be tried again, and that try will end the check. */
  async #failure(error: unknown): Promise<CheckResult> {
    const { queue, signal, tries, log } = this.context;
    const { message, transient } = faultOf(error);
    if (signal.aborted ? queue.durable : transient && tries < QUIET_TRIES) throw error;
    log.error({ cause: message }, 'review could not run');
    const draft = draftError(message);
    const commented = await this.#comment(draft);
    const externalId = transient || !commented ? checkId(this.job, UNSETTLED) : this.#id;
    return { conclusion: 'failure', title: COULD_NOT_RUN, summary: draft.text, externalId };
  }
}

export async function cancelChecks({ checks }: Access, job: PullJob, commit: string): Promise<void> {
  const found = await checks.at(commit).catch(onRefusal([]));
  const externalId = checkId(job, UNSETTLED);
  for (const { id } of found.filter(belongsTo(job)).filter(isOpen))
    await checks.finish(id, { ...SUPERSEDED, externalId });
}

export async function reviewPull(context: JobContext, job: PullJob): Promise<void> {
  const access = await context.installations.access(job.repo, context.signal);
  const pull = await access.github.pullRequest(job.pull);
  const left = await context.queue.noted(checkNote(job));
  if (left && left !== pull.head) await cancelChecks(access, job, left);
  if (!pull.open) return cancelChecks(access, job, pull.head);
  const approvals = await approvalsOf(access.github, pull);
  await new CheckedReview(context, job, { kind: 'pull', pull, approvals }, access).run();
}

export async function reviewGroup(context: JobContext, job: GroupJob): Promise<void> {
  const access = await context.installations.access(job.repo, context.signal);
  await new CheckedReview(context, job, { kind: 'group', group: job.group }, access).run();
}

/** Has a commit reviewed again though nothing changed: the job takes over the check that waits for it. */
export async function recheck(
  { queue }: JobContext,
  access: Access,
  job: PullJob | GroupJob,
  commit: string,
): Promise<void> {
  await access.checks.open(commit, checkId(job, UNSETTLED), 'queued', belongsTo(job));
  await queue.note(checkNote(job), commit);
  await submit(queue, job);
}
