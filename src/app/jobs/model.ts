import type { RepositoryName } from '../../github/api.js';
import type { MergeGroupPayload } from '../../github/payloads.js';

/** A repository as one installation sees it. */
export interface Repo extends RepositoryName {
  readonly installation: number;
  readonly id: number;
  readonly url: string;
  readonly cloneUrl: string;
}

export interface RepoPayload {
  readonly id: number;
  readonly name: string;
  readonly owner: { readonly login: string };
  readonly html_url: string;
  readonly clone_url: string;
}

export function toRepo(installation: number, { id, name, owner, html_url, clone_url }: RepoPayload): Repo {
  return { installation, id, owner: owner.login, repo: name, url: html_url, cloneUrl: clone_url };
}

export type Question = { readonly verb: 'trace' | 'impact'; readonly column: string };
export type SlashCommand = Question | { readonly verb: 'recheck' | 'help' };

/** Brings a pull request's check and comment in line with what GitHub says of it now. `head` is only a hint. */
export type PullJob = { readonly kind: 'pull'; readonly repo: Repo; readonly pull: number; readonly head?: string };
export type GroupJob = { readonly kind: 'group'; readonly repo: Repo; readonly group: MergeGroupPayload };
export type RerunJob = {
  readonly kind: 'rerun';
  readonly repo: Repo;
  readonly commit: string;
  readonly branch?: string;
};
export type CommandJob = {
  readonly kind: 'command';
  readonly repo: Repo;
  readonly pull: number;
  readonly comment: number;
  readonly login: string;
  readonly command: SlashCommand;
};

/** Jobs are JSON, hold no secret, and do no harm when they run twice. */
export type Job =
  | PullJob
  | GroupJob
  | RerunJob
  | CommandJob
  | { readonly kind: 'catch-up' }
  | { readonly kind: 'catch-up-installation'; readonly installation: number }
  | { readonly kind: 'catch-up-repository'; readonly repo: Repo };

/** Of the jobs that share a key, one runs and one waits. */
export function keyOf(job: Job): string {
  switch (job.kind) {
    case 'pull':
      return `${job.kind}-${job.repo.id}-${job.pull}`;
    case 'group':
      return `${job.kind}-${job.repo.id}-${job.group.head_sha}`;
    case 'rerun':
      return `${job.kind}-${job.repo.id}-${job.commit}`;
    case 'command':
      return `${job.kind}-${job.repo.id}-${job.comment}`;
    case 'catch-up':
      return job.kind;
    case 'catch-up-installation':
      return `${job.kind}-${job.installation}`;
    case 'catch-up-repository':
      return `${job.kind}-${job.repo.id}`;
  }
}
