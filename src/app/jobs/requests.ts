import { putComment } from '../../github/sticky-comment.js';
import { code } from '../../report/blocks.js';
import { printMarkdown } from '../../report/print-markdown.js';
import { faultOf } from '../failure.js';
import type { Access } from '../installations.js';
import { parseCheckId } from './check-ids.js';
import { type JobContext, QUIET_TRIES, runTask } from './context.js';
import type { CommandJob, Question, Repo, RerunJob } from './model.js';
import { recheck } from './review.js';

const HELP = printMarkdown([
  {
    kind: 'list',
    items: [
      { text: [code('/lineage trace COLUMN'), ' shows where a column comes from and where it goes.'] },
      { text: [code('/lineage impact COLUMN'), ' lists what a change to it would reach, with the owners.'] },
      { text: [code('/lineage recheck'), ' reviews this pull request again.'] },
      { text: [code('/lineage approve'), ' counts only in an approving review, not in a comment.'] },
    ],
  },
]);

async function recheckPull(context: JobContext, access: Access, repo: Repo, number: number): Promise<void> {
  const { open, head } = await access.github.pullRequest(number);
  if (open) await recheck(context, access, { kind: 'pull', repo, pull: number }, head);
}

/** Someone pressed "Re-run". A fork's event names no pull request, but the commit's checks do. */
export async function rerun(context: JobContext, { repo, commit, branch }: RerunJob): Promise<void> {
  const access = await context.installations.access(repo, context.signal);
  const subjects = (await access.checks.at(commit)).map(parseCheckId);
  const base = subjects.find(({ groupBase }) => groupBase)?.groupBase;
  if (base !== undefined) {
    const group = { base_sha: base, head_sha: commit, head_ref: branch };
    return recheck(context, access, { kind: 'group', repo, group }, commit);
  }
  const pulls = new Set(subjects.flatMap(({ pull }) => pull ?? []));
  if (pulls.size === 0) {
    for (const { number, head } of await access.github.openPullRequests()) if (head === commit) pulls.add(number);
  }
  for (const number of pulls) await recheckPull(context, access, repo, number);
}

async function answerTo(context: JobContext, repo: Repo, head: string, question: Question): Promise<string> {
  try {
    return await runTask(context, repo, { kind: 'question', head, question });
  } catch (error) {
    const { message, transient } = faultOf(error);
    if (transient && context.tries < QUIET_TRIES) throw error;
    return printMarkdown([{ kind: 'paragraph', text: ['That could not be answered. ', message] }]);
  }
}

export async function obey(context: JobContext, { repo, pull, comment, login, command }: CommandJob): Promise<void> {
  const access = await context.installations.access(repo, context.signal);
  const { github } = access;
  if (!(await github.isCollaborator(login)))
    return context.log.info({ login }, 'command of a non-collaborator ignored');
  if (command.verb === 'recheck') return recheckPull(context, access, repo, pull);
  const text =
    'column' in command ? await answerTo(context, repo, (await github.pullRequest(pull)).head, command) : HELP;
  await putComment(github, { pull, key: `reply:${comment}`, text: () => text, create: true, signal: context.signal });
}
