import type { Draft } from '../../api/publish/comment.js';
import type { PullRequest } from '../../github/api.js';
import type { MergeGroupPayload } from '../../github/payloads.js';
import type { Annotation } from '../../report/annotations.js';
import type { Approval } from '../../review/model.js';
import type { Fault } from '../failure.js';
import type { Question, Repo } from '../jobs/model.js';

export type ReviewTask =
  | { readonly kind: 'pull'; readonly pull: PullRequest; readonly approvals: readonly Approval[] }
  | { readonly kind: 'group'; readonly group: MergeGroupPayload };

export type QuestionTask = { readonly kind: 'question'; readonly head: string; readonly question: Question };

/** The work that parses a repository, and so runs in a process of its own. */
export type Task = ReviewTask | QuestionTask;

/** A review, ready to publish. */
export interface Reviewed {
  readonly title: string;
  readonly draft: Draft;
  readonly annotations: readonly Annotation[];
  readonly reviewers: readonly string[];
}

/** A question's answer is Markdown. */
export type ResultOf<T extends Task> = T extends QuestionTask ? string : Reviewed;

/** Sent over the process's channel, which keeps the token out of its arguments and environment. */
export interface TaskRequest {
  readonly task: Task;
  readonly repo: Repo;
  readonly apiUrl: string;
  readonly token: string;
  readonly directory: string;
  readonly memoryMb: number;
}

export type TaskReply = { readonly result: ResultOf<Task> } | { readonly fault: Fault };

/** What both V8 and our watchdog say as they end a process. */
export const OUT_OF_MEMORY = 'out of memory';
