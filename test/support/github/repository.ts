import { type Files, Origin } from './origin.ts';

export interface Pull {
  number: number;
  author: string;
  branch: string;
  headOwner: string;
  head: string;
  baseBranch: string;
  base: string;
  merge?: string;
  state: 'open' | 'closed';
  merged?: boolean;
  draft?: boolean;
  /** How many more times GitHub says that it is still working out the test merge. */
  undecided: number;
  updatedAt: string;
  comments: { id: number; login: string; body: string }[];
  reviews: { id: number; login: string; state: string; commit: string; body: string; editor?: string }[];
  requested: string[];
  /** The commits that it brought to its base branch. */
  landed: string[];
}

export interface CheckRun {
  id: number;
  name: string;
  head_sha: string;
  external_id?: string;
  status: string;
  conclusion?: string;
  completed_at?: string;
  title?: string;
  summary?: string;
  annotations: any[];
}

let lastId = 1000;
export const nextId = () => ++lastId;

/** All that GitHub knows of one repository. */
export class FakeRepository {
  readonly id = nextId();
  readonly owner = 'acme';
  readonly name: string;
  readonly url: string;
  readonly origin: Origin;
  installation = 1;
  readonly pulls: Pull[] = [];
  readonly checks: CheckRun[] = [];
  readonly sarifs: { commit_sha: string; ref: string; log: any }[] = [];
  readonly runs: { id: number; head_sha: string; conclusion: string; reruns: number }[] = [];
  readonly people: Record<string, string> = { author: 'write', writer: 'write', steward: 'admin', reader: 'read' };

  constructor(serverUrl: string, root: string, name: string, objectFormat?: string) {
    this.name = name;
    this.url = `${serverUrl}/${this.owner}/${name}`;
    this.origin = new Origin(`${root}/${name}.git`, objectFormat);
  }

  /** Commits `files` to a new branch, or takes `head` as it is, and opens a pull request. */
  open(files: Files | undefined, options: Partial<Pull> = {}): Pull {
    const number = this.pulls.length + 1;
    const pull = {
      ...{ number, author: 'author', branch: `change-${number}`, headOwner: this.owner, baseBranch: 'main' },
      ...{ state: 'open', undecided: 0, comments: [], reviews: [], requested: [], landed: [] },
      ...options,
    } as Pull;
    pull.base = this.origin.tip(pull.baseBranch)!;
    this.pulls.push(pull);
    return files ? this.push(pull, files) : this.sync(pull);
  }

  push(pull: Pull, files: Files): Pull {
    pull.head = this.origin.commit(pull.branch, files);
    return this.sync(pull);
  }

  /** Makes the test merge anew. As on GitHub, `base` lags behind. */
  sync(pull: Pull): Pull {
    this.origin.setRef(`refs/pull/${pull.number}/head`, pull.head);
    pull.merge = this.origin.merge(this.origin.tip(pull.baseBranch)!, pull.head);
    if (pull.merge) this.origin.setRef(`refs/pull/${pull.number}/merge`, pull.merge);
    pull.updatedAt = new Date().toISOString();
    return pull;
  }

  review(pull: Pull, login: string, body = '/lineage approve', state = 'APPROVED') {
    const review = { id: nextId(), login, state, commit: pull.head, body } as Pull['reviews'][number];
    pull.reviews.push(review);
    pull.updatedAt = new Date().toISOString();
    return review;
  }

  say(pull: Pull, login: string, body: string) {
    const comment = { id: nextId(), login, body };
    pull.comments.push(comment);
    pull.updatedAt = new Date().toISOString();
    return comment;
  }

  /** Squashes the pull request onto its base branch. */
  land(pull: Pull): string {
    const commit = this.origin.merge(this.origin.tip(pull.baseBranch)!, pull.head, { squash: true })!;
    Object.assign(pull, { state: 'closed', merged: true, merge: commit, landed: [commit] });
    return this.origin.setRef(pull.baseBranch, commit);
  }

  /** Puts the pull requests in the merge queue, one on top of the other, and gives the group of them all. */
  enqueue(...pulls: Pull[]) {
    const base_sha = this.origin.tip('main')!;
    let group = { base_sha, head_sha: base_sha, head_ref: '' };
    for (const pull of pulls) {
      const head_ref = `refs/heads/gh-readonly-queue/main/pr-${pull.number}-${group.head_sha}`;
      const head_sha = this.origin.setRef(head_ref, this.origin.merge(group.head_sha, pull.head)!);
      group = { base_sha, head_sha, head_ref };
    }
    return group;
  }

  checksAt(commit: string): CheckRun[] {
    return this.checks.filter((check) => check.head_sha === commit);
  }

  payload() {
    const { id, name, url } = this;
    return { id, name, owner: { login: this.owner }, html_url: url, clone_url: `${url}.git`, default_branch: 'main' };
  }

  pullPayload(pull: Pull) {
    return {
      number: pull.number,
      user: { login: pull.author },
      state: pull.state,
      draft: pull.draft ?? false,
      merged_at: pull.merged ? pull.updatedAt : null,
      head: { sha: pull.head, ref: pull.branch },
      base: { sha: pull.base, ref: pull.baseBranch },
      merge_commit_sha: pull.merge ?? null,
      updated_at: pull.updatedAt,
    };
  }
}
