export interface RepositoryName {
  readonly owner: string;
  readonly repo: string;
}

export interface PullRequest {
  readonly number: number;
  readonly author: string;
  readonly open: boolean;
  readonly merged: boolean;
  readonly draft: boolean;
  readonly head: string;
  readonly baseBranch: string;
  /** A commit of the base branch, which may lag behind its tip. */
  readonly base: string;
  /** The test merge while it is open; the commit that landed once it is merged. */
  readonly mergeCommit?: string;
  /** Absent while GitHub is still working it out, and in lists. */
  readonly mergeable?: boolean;
  readonly updatedAt: string;
}

export interface PullReview {
  readonly nodeId: string;
  readonly login: string;
  /** `APPROVED`, `CHANGES_REQUESTED`, `DISMISSED`, `COMMENTED` or `PENDING`. */
  readonly state: string;
  readonly commit?: string;
  readonly body: string;
  readonly url?: string;
}

export interface IssueComment {
  readonly id: number;
  readonly author: string;
  readonly body: string;
  readonly url: string;
}

export interface CommitRange {
  readonly mergeBase: string;
  /** Each commit's first parent, for up to 250 of the commits that only the head has. */
  readonly firstParents: ReadonlyMap<string, string | undefined>;
}

/** One repository on GitHub. Calls are retried, but for those that say otherwise; a refusal is a `GitHubError`. */
export interface GitHubApi {
  pullRequest(number: number): Promise<PullRequest>;
  /** `head` narrows the list to one `owner:branch`. */
  openPullRequests(head?: string): Promise<PullRequest[]>;
  pullRequestsOf(commit: string): Promise<PullRequest[]>;
  compare(base: string, head: string): Promise<CommitRange>;

  /** Oldest first. */
  reviews(pull: number): Promise<PullReview[]>;
  /** Who last edited the review's text, if anyone did. */
  editorOf(review: PullReview): Promise<string | undefined>;
  canWrite(login: string): Promise<boolean>;
  isCollaborator(login: string): Promise<boolean>;
  /** Everyone who was ever asked for a review: logins, and teams as `owner/slug`. */
  askedReviewers(pull: number): Promise<string[]>;
  requestReview(pull: number, reviewer: string): Promise<void>;

  /** The author of the comments that this token writes. */
  ownLogin(): Promise<string>;
  /** Oldest first. */
  comments(pull: number): Promise<IssueComment[]>;
  /** Tried once: a call that failed may still have created it. */
  createComment(pull: number, body: string): Promise<IssueComment>;
  /** Tried once: after a wait the text may be out of date. */
  updateComment(id: number, body: string): Promise<IssueComment>;
  deleteComment(id: number): Promise<void>;

  uploadSarif(sarif: string, at: { readonly commit: string; readonly ref: string }): Promise<void>;
  /** The newest `pull_request` run of a workflow file for a commit, if it failed. */
  failedRun(workflow: string, commit: string): Promise<number | undefined>;
  rerunFailedJobs(run: number): Promise<void>;
}
