import { setTimeout as sleep } from 'node:timers/promises';
import { forkPoint } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import type { GitHubApi, PullRequest } from '../../github/api.js';
import type { GitHubError } from '../../github/errors.js';
import { type Landing, queuedLandings } from '../../github/landings.js';
import type { MergeGroupPayload } from '../../github/payloads.js';
import type { Approval } from '../../review/model.js';

/** GitHub works out a test merge in the background, a moment after a push. */
const MERGE_WAITS_MS = [500, 1000, 2000, 4000];

/** A repository, both as git objects and on GitHub. */
export interface Site {
  readonly repository: Repository;
  readonly github: GitHubApi;
  /** Its page. */
  readonly url: string;
  /** Told when approvals cannot be looked up. Unless it throws, the failing verdict stands. */
  unreadApprovals(error: GitHubError): void;
}

/** Two commits to compare. The repository has both. */
export interface Subject {
  /** Absent when nothing came before the head. */
  readonly base?: string;
  readonly head: string;
  /** The pull request that `head` is the head or the test merge of. */
  readonly pull?: PullRequest;
  /** Those of `pull`, where they have been looked up already. */
  readonly approvals?: readonly Approval[];
  /** The pull requests that a push or a merge group is made of. */
  readonly landings?: () => Promise<Landing[]>;
}

/** Where `head` left `base`. A shallow clone cannot tell, so GitHub is asked. */
export async function sinceFork({ repository, github }: Site, base: string, head: string): Promise<Subject> {
  if (repository.bare || (await repository.isShallow())) {
    const { mergeBase } = await github.compare(base, head);
    await repository.fetch([head, mergeBase]);
    return { base: mergeBase, head };
  }
  await repository.fetch([head, base]);
  return { base: await forkPoint(repository, base, head), head };
}

/**
 * What merging would do: the test merge against its first parent. That finds a break in a reader that the base gained
 * meanwhile, applies today's policy, and still shows nothing that the base did by itself.
 */
async function asMerged({ repository }: Site, pull: PullRequest, merge?: string): Promise<Subject | undefined> {
  if (merge === undefined || merge === pull.head) return undefined;
  await repository.fetch([merge]);
  const [base, merged] = await repository.parents(merge);
  if (base === undefined || merged !== pull.head) return undefined;
  await repository.fetch([base, pull.head]);
  return { base, head: merge, pull };
}

async function asBranched(site: Site, pull: PullRequest): Promise<Subject> {
  const tip = pull.open ? await site.repository.findOnRemote(`refs/heads/${pull.baseBranch}`) : undefined;
  return { ...(await sinceFork(site, tip ?? pull.base, pull.head)), pull };
}

/** A pull request whose run was given `commit`, which is its test merge if it has one. */
export async function pullSubjectAt(site: Site, pull: PullRequest, commit: string): Promise<Subject> {
  return (await asMerged(site, pull, commit)) ?? asBranched(site, pull);
}

/** A pull request whose test merge must be asked for. One with conflicts has none. */
export async function pullSubject(site: Site, pull: PullRequest): Promise<Subject> {
  for (const wait of [0, ...MERGE_WAITS_MS]) {
    await sleep(wait);
    const now = await site.github.pullRequest(pull.number);
    if (now.head !== pull.head || !now.open || now.mergeable === false) break;
    const merged = now.mergeable && (await asMerged(site, pull, now.mergeCommit));
    if (merged) return merged;
  }
  return asBranched(site, pull);
}

export async function mergeGroupSubject({ repository, github }: Site, group: MergeGroupPayload): Promise<Subject> {
  await repository.fetch([group.head_sha, group.base_sha]);
  return {
    base: group.base_sha,
    head: group.head_sha,
    landings: () => queuedLandings(github, group, () => repository.remoteRefs(['refs/heads/gh-readonly-queue/*'])),
  };
}
