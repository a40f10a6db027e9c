import type { GitHubApi, PullRequest } from './api.js';
import type { MergeGroupPayload } from './payloads.js';

/** Each commit costs a request. Older ones are taken as pushed directly. */
const MOST_COMMITS = 100;

/** Commits in a row that one pull request brought, or that were pushed directly. */
export interface Landing {
  readonly base: string;
  readonly head: string;
  readonly pull?: PullRequest;
}

/** Splits a push along its first parents, so that an approval covers its own pull request and no other commit. */
export async function landingsOf(github: GitHubApi, base: string, head: string): Promise<Landing[]> {
  const { firstParents } = await github.compare(base, head);
  const landings: Landing[] = [];
  let current: Omit<Landing, 'base'> | undefined;
  let commit: string | undefined = head;
  for (let seen = 0; commit !== undefined && firstParents.has(commit); seen++) {
    const pulls = seen < MOST_COMMITS ? await github.pullRequestsOf(commit) : [];
    const pull = pulls.find(({ number }) => number === current?.pull?.number) ?? endingAt(commit, pulls);
    if (current !== undefined && pull?.number !== current.pull?.number) {
      landings.unshift({ ...current, base: commit });
      current = undefined;
    }
    current ??= { head: commit, pull };
    commit = seen < MOST_COMMITS ? firstParents.get(commit) : undefined;
  }
  return [{ head, ...current, base }, ...landings];
}

function endingAt(commit: string, pulls: readonly PullRequest[]): PullRequest | undefined {
  return (
    pulls.find((pull) => pull.merged && pull.mergeCommit === commit) ??
    pulls.find((pull) => (pull.open || pull.merged) && pull.head === commit)
  );
}

/** A merge queue names each entry's pull request only in its ref: `…/gh-readonly-queue/main/pr-12-<parent commit>`. */
const QUEUE_ENTRY = /\/pr-(\d+)-([0-9a-f]{40}|[0-9a-f]{64})$/;

/** Splits a merge group into its pull requests. `queueRefs` gives the commit of each ref of the queue. */
export async function queuedLandings(
  github: GitHubApi,
  group: MergeGroupPayload,
  queueRefs: () => Promise<ReadonlyMap<string, string>>,
): Promise<Landing[]> {
  const landings: Landing[] = [];
  let refs: Map<string, string> | undefined;
  let [head, ref] = [group.head_sha, group.head_ref];
  while (head !== group.base_sha) {
    const entry = landings.length < MOST_COMMITS ? QUEUE_ENTRY.exec(ref ?? '') : null;
    const base = entry?.[2] ?? group.base_sha;
    landings.unshift({ base, head, pull: entry ? await github.pullRequest(Number(entry[1])) : undefined });
    if (base !== group.base_sha) refs ??= new Map([...(await queueRefs())].map(([name, commit]) => [commit, name]));
    [head, ref] = [base, refs?.get(base)];
  }
  return landings;
}
