import type { GitHubApi, PullRequest } from './api.js';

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
