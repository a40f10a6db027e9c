import { mergeGroupSubject, pullSubject, pullSubjectAt, sinceFork } from '../api/publish/subject.js';
import type { Site, Subject } from '../api/publish/subject.js';
import { isObjectId } from '../git/repository.js';
import type { GitHubApi, PullRequest } from '../github/api.js';
import { onRefusal } from '../github/errors.js';
import { landingsOf } from '../github/landings.js';
import { toPullRequest } from '../github/payloads.js';
import { UsageError } from '../project/usage-error.js';
import type { Context } from './context.js';
import type { Inputs } from './inputs.js';

/** On these, `GITHUB_SHA` is of the default branch and says nothing of the pull request. */
const FROM_DEFAULT_BRANCH = ['pull_request_target', 'workflow_run'];

/** The pull request that the run is about, if any. */
export async function pullOf(github: GitHubApi, { payload }: Context): Promise<PullRequest | undefined> {
  const { pull_request: pull, workflow_run: run } = payload;
  if (!run) return pull && toPullRequest(pull);
  if (!run.event.startsWith('pull_request')) return undefined;
  // The event lists no pull request of a fork, so the commit is what ties the two together.
  const atHead = async (branch?: string): Promise<PullRequest[]> =>
    (await github.openPullRequests(branch)).filter(({ head }) => head === run.head_sha);
  const owner = run.head_repository?.owner?.login;
  const ofBranch = owner && run.head_branch ? await atHead(`${owner}:${run.head_branch}`) : [];
  const found = ofBranch.length > 0 ? ofBranch : await atHead();
  return found.find(({ number }) => run.pull_requests?.some((listed) => listed.number === number)) ?? found[0];
}

/** Why there is nothing to review, if there is nothing. */
export function reasonToSkip({ payload }: Context, pull: PullRequest | undefined): string | undefined {
  if (payload.deleted) return 'This push deleted a ref, so there is nothing to review.';
  if (!payload.workflow_run || pull) return undefined;
  return `No open pull request has ${payload.workflow_run.head_sha} as its head, so there is nothing to review.`;
}

async function commitOf({ repository }: Site, input: string, ref: string): Promise<string> {
  if (isObjectId(ref)) return ref;
  const [, name = ref, steps] = /^(.+?)(\^|~\d{0,2})?$/s.exec(ref) ?? [];
  let commit = await repository.find(ref);
  if (commit !== undefined) return commit;
  commit = isObjectId(name) ? name : await repository.find(name);
  commit ??= await repository.findOnRemote(name.replace(/^origin\//, ''));
  // A shallow clone hides the parents that `HEAD^` and `HEAD~2` need.
  for (let back = steps ? Number(steps.slice(1) || 1) : 0; back > 0 && commit !== undefined; back--) {
    await repository.fetch([commit]);
    [commit] = await repository.parents(commit);
  }
  if (commit !== undefined) return commit;
  throw new UsageError(`Input \`${input}\`: "${ref}" names no commit. Give a branch, a tag or a full commit id.`);
}

/** A commit that no event gives a base for: what its branch has beyond the default one, or else the commit itself. */
async function branchSubject(site: Site, { payload, ref, event }: Context, head: string): Promise<Subject> {
  const main = `refs/heads/${payload.repository?.default_branch ?? 'main'}`;
  const tip = await site.repository.findOnRemote(main);
  if (tip !== undefined && (ref !== main || event !== 'push')) {
    // GitHub refuses to compare commits that share no history.
    const branched = await sinceFork(site, tip, head).catch(onRefusal(undefined, 404));
    if (branched === undefined) return wholeSubject(site, head);
    if (branched.base !== head || event === 'push') return branched;
  } else if (event === 'push') return wholeSubject(site, head);
  await site.repository.fetch([head]);
  const [parent] = await site.repository.parents(head);
  return parent === undefined ? { head } : rangeSubject(site, parent, head);
}

async function wholeSubject({ repository }: Site, head: string): Promise<Subject> {
  await repository.fetch([head]);
  return { head };
}

async function rangeSubject({ repository, github }: Site, base: string, head: string): Promise<Subject> {
  await repository.fetch([head, base]);
  return { base, head, landings: () => landingsOf(github, base, head) };
}

async function pushSubject(site: Site, context: Context, head: string): Promise<Subject> {
  const { before = '', forced } = context.payload;
  if (/^0*$/.test(before)) return branchSubject(site, context, head);
  // What a branch held before it was rewritten is no base: a rebase would be blamed for all that it took in.
  const isDefault = context.ref === `refs/heads/${context.payload.repository?.default_branch}`;
  return forced && !isDefault ? branchSubject(site, context, head) : rangeSubject(site, before, head);
}

/** The two commits that the event, or the `base-ref` and `head-ref` inputs, ask to compare. */
export async function subjectOf(site: Site, context: Context, inputs: Inputs, pull?: PullRequest): Promise<Subject> {
  const { event, payload, sha } = context;
  const named = inputs.headRef === undefined ? undefined : await commitOf(site, 'head-ref', inputs.headRef);
  const head = named ?? pull?.head ?? sha;
  const isOfPull = pull !== undefined && (head === pull.head || (head === sha && !FROM_DEFAULT_BRANCH.includes(event)));
  if (inputs.baseRef !== undefined) {
    const subject = await sinceFork(site, await commitOf(site, 'base-ref', inputs.baseRef), head);
    if (!isOfPull) return subject;
    await site.repository.fetch([pull.head]);
    return { ...subject, pull };
  }
  if (isOfPull) return FROM_DEFAULT_BRANCH.includes(event) ? pullSubject(site, pull) : pullSubjectAt(site, pull, sha);
  if (payload.merge_group && head === sha) return mergeGroupSubject(site, payload.merge_group);
  return event === 'push' && head === sha ? pushSubject(site, context, head) : branchSubject(site, context, head);
}
