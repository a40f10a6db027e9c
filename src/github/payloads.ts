import type { IssueComment, PullRequest, PullReview } from './api.js';

/** A deleted account is `null`. */
type User = { readonly login: string } | null | undefined;

/** The parts that we read. REST answers and events share this shape. */
export interface PullPayload {
  readonly number: number;
  readonly user?: User;
  readonly state?: string;
  readonly draft?: boolean;
  readonly merged_at?: string | null;
  readonly head: { readonly sha: string };
  readonly base: { readonly sha: string; readonly ref: string };
  readonly merge_commit_sha?: string | null;
  readonly mergeable?: boolean | null;
  readonly updated_at: string;
}

export interface ReviewPayload {
  readonly node_id: string;
  readonly user: User;
  readonly state: string;
  readonly commit_id: string | null;
  readonly body: string | null;
  readonly html_url?: string;
}

export interface CommentPayload {
  readonly id: number;
  readonly user: User;
  readonly body?: string;
  readonly html_url: string;
}

export interface MergeGroupPayload {
  readonly base_sha: string;
  readonly head_sha: string;
  readonly head_ref?: string;
}

export function toPullRequest(pull: PullPayload): PullRequest {
  return {
    number: pull.number,
    author: pull.user?.login ?? '',
    open: pull.state !== 'closed',
    merged: Boolean(pull.merged_at),
    draft: pull.draft ?? false,
    head: pull.head.sha,
    baseBranch: pull.base.ref,
    base: pull.base.sha,
    mergeCommit: pull.merge_commit_sha ?? undefined,
    mergeable: pull.mergeable ?? undefined,
    updatedAt: pull.updated_at,
  };
}

export function toReview(review: ReviewPayload): PullReview {
  return {
    nodeId: review.node_id,
    login: review.user?.login ?? '',
    state: review.state.toUpperCase(),
    commit: review.commit_id ?? undefined,
    body: review.body ?? '',
    url: review.html_url,
  };
}

export function toComment(comment: CommentPayload): IssueComment {
  return { id: comment.id, author: comment.user?.login ?? '', body: comment.body ?? '', url: comment.html_url };
}

/** GitHub ignores the case of a login. */
export function sameLogin(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}
