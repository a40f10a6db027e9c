import type { GitHubApi, IssueComment } from './api.js';
import { onRefusal, retrying } from './errors.js';
import { sameLogin } from './payloads.js';

export interface StickyComment {
  readonly pull: number;
  /** Tells this comment from our others. Letters, digits and `_.:-` only. */
  readonly key: string;
  /** Given the text that is there now, if any. */
  readonly text: (previous?: string) => string;
  /** Whether to start a comment where there is none. One that exists is always brought up to date. */
  readonly create: boolean;
  /** The commit that the text is about. Nothing is written once the pull request has moved on. */
  readonly head?: string;
  /** When the run began, in milliseconds. A run that began later on the same `head` is not overwritten. */
  readonly asOf?: number;
  readonly signal?: AbortSignal;
}

export type StickyOutcome =
  { readonly state: 'written'; readonly url: string } | { readonly state: 'stale' | 'absent' };

/** Makes one comment of ours say `text`, however often this runs and whoever else runs it at the same time. */
export function putComment(github: GitHubApi, sticky: StickyComment): Promise<StickyOutcome> {
  const marker = `<!-- lineage-guard${sticky.key && `:${sticky.key}`} -->`;
  const stamp = sticky.asOf === undefined ? '' : `<!-- ${sticky.head} as of ${sticky.asOf} -->\n`;
  const bodyAfter = (previous?: string): string => `${marker}\n${stamp}${sticky.text(previous)}`;

  async function ours(): Promise<IssueComment[]> {
    const marked = (await github.comments(sticky.pull)).filter((comment) => comment.body.startsWith(marker));
    const login = marked.length > 0 ? await github.ownLogin() : '';
    return marked.filter((comment) => sameLogin(comment.author, login));
  }

  return retrying(async () => {
    let found = await ours();
    if (found.length === 0 && !sticky.create) return { state: 'absent' };
    if (isNewer(found[0], sticky) || (await hasMovedOn(github, sticky))) return { state: 'stale' };
    if (found.length === 0) {
      const created = await github.createComment(sticky.pull, bodyAfter());
      // A twin may have been created meanwhile. Both runs then keep the older one.
      found = [...(await ours()).filter(({ id }) => id < created.id), created];
    }
    const [kept, ...twins] = found as [IssueComment, ...IssueComment[]];
    const body = bodyAfter(kept.body);
    if (kept.body !== body) await github.updateComment(kept.id, body);
    for (const twin of twins) await github.deleteComment(twin.id);
    return { state: 'written', url: kept.url };
  }, sticky.signal);
}

function isNewer(comment: IssueComment | undefined, { head, asOf = Infinity }: StickyComment): boolean {
  const [, commit, time] = /^.*\r?\n<!-- (\w+) as of (\d+) -->/.exec(comment?.body ?? '') ?? [];
  return commit === head && Number(time) > asOf;
}

async function hasMovedOn(github: GitHubApi, { pull, head }: StickyComment): Promise<boolean> {
  if (head === undefined) return false;
  // A token that may not read the pull request may not comment either, and the write says so better.
  return github.pullRequest(pull).then((current) => current.head !== head, onRefusal(false));
}
