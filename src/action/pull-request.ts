import { setOutput } from '@actions/core';
import { type Draft, publishComment } from '../api/publish/comment.js';
import type { GitHubApi, PullRequest } from '../github/api.js';
import { isRefusal } from '../github/errors.js';
import type { Context } from './context.js';
import type { Inputs } from './inputs.js';
import { log, messageOf } from './log.js';

export interface Run {
  readonly inputs: Inputs;
  readonly context: Context;
  readonly github: GitHubApi;
  readonly pull?: PullRequest;
}

const READ_ONLY =
  'There is no comment because the token cannot write to this pull request. Give the job `pull-requests: write`. ' +
  'A fork’s token is read-only whatever the job asks for: forks get their comment from a `workflow_run` workflow.';

/** Posts or updates the comment. Gives the reason if it could not. */
export async function comment({ inputs, context, github, pull }: Run, draft: Draft): Promise<string | undefined> {
  if (!pull) return undefined;
  try {
    const target = { pull, mode: inputs.comment, instance: inputs.instance, asOf: context.startedAt };
    const outcome = await publishComment(github, draft, target);
    if (outcome.state === 'written') setOutput('comment-url', outcome.url);
    if (outcome.state === 'stale') log.info('A newer run speaks for this pull request, so the comment is left to it.');
    return undefined;
  } catch (error) {
    const denied = isRefusal(error) && error.status === 403 && /not accessible/i.test(error.message);
    const reason = denied ? READ_ONLY : `The comment could not be posted. ${messageOf(error)}`;
    log.warning(reason);
    return reason;
  }
}

/** A review's run is a check of its own: the `pull_request` check stays as it was until it is run again. */
export async function rerunOutdatedCheck({ context, github, pull }: Run): Promise<void> {
  const { event, workflow_id: workflow } = context.payload.workflow_run ?? {
    event: context.event,
    workflow_id: context.workflowFile,
  };
  if (event !== 'pull_request_review' || !pull || workflow === undefined) return;
  const failed = await github.failedRun(String(workflow), pull.head);
  if (failed === undefined) return;
  await github.rerunFailedJobs(failed);
  log.info('The failed check of this commit is running again, so that it sees the approval.');
}
