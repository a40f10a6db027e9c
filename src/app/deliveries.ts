import * as z from 'zod/mini';
import { saysApprove, spokenLines } from '../github/approvals.js';
import { type Job, type Repo, type SlashCommand, toRepo } from './jobs/model.js';

const commit = z.string().check(z.regex(/^([0-9a-f]{40}|[0-9a-f]{64})$/));
const webUrl = z.url({ protocol: /^https?$/ });
const id = z.int().check(z.positive());
const text = z.nullish(z.string());

const installed = z.object({ installation: z.object({ id }) });
const inRepository = z.extend(installed, {
  repository: z.object({
    id,
    name: z.string(),
    owner: z.object({ login: z.string() }),
    html_url: webUrl,
    clone_url: webUrl,
  }),
});
const onPull = z.object({ pull_request: z.object({ number: id, head: z.object({ sha: commit }) }) });
const edit = z.object({ changes: z.optional(z.object({ base: z.optional(z.unknown()) })) });
const review = z.object({ review: z.object({ state: z.string(), body: text }) });
const group = z.object({ merge_group: z.object({ base_sha: commit, head_sha: commit, head_ref: z.string() }) });
const suite = z.object({ head_sha: commit, head_branch: text });
const run = z.object({
  check_run: z.object({ head_sha: commit, check_suite: z.optional(z.object({ head_branch: text })) }),
});
const comment = z.object({
  issue: z.object({ number: id, pull_request: z.optional(z.unknown()) }),
  comment: z.object({ id, body: z.string(), user: z.object({ login: z.string(), type: text }) }),
});

function repoOf(payload: unknown): Repo {
  const { installation, repository } = inRepository.parse(payload);
  return toRepo(installation.id, repository);
}

function pullJob(payload: unknown): Job {
  const { number, head } = onPull.parse(payload).pull_request;
  return { kind: 'pull', repo: repoOf(payload), pull: number, head: head.sha };
}

function rerunJob(payload: unknown, { head_sha, head_branch }: z.infer<typeof suite>): Job {
  return { kind: 'rerun', repo: repoOf(payload), commit: head_sha, branch: head_branch ?? undefined };
}

/** The first line that starts with `/lineage`. A review, not a comment, is where `approve` counts. */
export function parseCommand(body: string): SlashCommand | undefined {
  const line = spokenLines(body).find((spoken) => /^\/lineage(\s|$)/i.test(spoken));
  if (line === undefined) return undefined;
  const [, word = '', ...rest] = line.split(/\s+/);
  const verb = word.toLowerCase();
  const column = rest.join(' ').replaceAll('`', '').slice(0, 300);
  if ((verb === 'trace' || verb === 'impact') && column !== '') return { verb, column };
  return { verb: verb === 'recheck' ? verb : 'help' };
}

function commandJob(payload: unknown): Job | undefined {
  const { issue, comment: said } = comment.parse(payload);
  const command = issue.pull_request && said.user.type !== 'Bot' ? parseCommand(said.body) : undefined;
  if (!command) return undefined;
  return {
    kind: 'command',
    repo: repoOf(payload),
    pull: issue.number,
    comment: said.id,
    login: said.user.login,
    command,
  };
}

/** The job that a delivery asks for, if any. Throws when the payload is not what its event promises. */
export function jobFor(event: string, payload: unknown): Job | undefined {
  const { action } = z.object({ action: text }).parse(payload);
  switch (`${event}.${action}`) {
    case 'pull_request.opened':
    case 'pull_request.synchronize':
    case 'pull_request.reopened':
    case 'pull_request.ready_for_review':
    case 'pull_request_review.edited':
    case 'pull_request_review.dismissed':
      return pullJob(payload);
    case 'pull_request.edited':
      return edit.parse(payload).changes?.base ? pullJob(payload) : undefined;
    case 'pull_request_review.submitted': {
      const { state, body } = review.parse(payload).review;
      return state.toLowerCase() === 'changes_requested' || saysApprove(body ?? '') ? pullJob(payload) : undefined;
    }
    case 'merge_group.checks_requested':
      return { kind: 'group', repo: repoOf(payload), group: group.parse(payload).merge_group };
    case 'check_run.rerequested': {
      const { head_sha, check_suite } = run.parse(payload).check_run;
      return rerunJob(payload, { head_sha, head_branch: check_suite?.head_branch });
    }
    case 'check_suite.rerequested':
      return rerunJob(payload, z.object({ check_suite: suite }).parse(payload).check_suite);
    case 'issue_comment.created':
      return commandJob(payload);
    case 'installation.created':
    case 'installation.unsuspend':
    case 'installation_repositories.added':
      return { kind: 'catch-up-installation', installation: installed.parse(payload).installation.id };
    default:
      return undefined;
  }
}
