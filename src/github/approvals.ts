import type { Approval } from '../review/model.js';
import type { GitHubApi, PullRequest, PullReview } from './api.js';
import { sameLogin } from './payloads.js';

const PHRASE = /(?<![\w/])\/lineage[ \t]+approve(?![\w-])/i;
const WITHDRAWN = new Set(['CHANGES_REQUESTED', 'DISMISSED']);

/** The lines that a writer says in their own voice: neither quoted, fenced nor hidden in an HTML comment. */
export function spokenLines(body: string): string[] {
  const [first = '', ...hidden] = body.split('<!--');
  const visible =
    first + hidden.map((part) => (part.includes('-->') ? part.slice(part.indexOf('-->') + 3) : '')).join('');
  let fenced = false;
  return visible
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => {
      if (!/^(```|~~~)/.test(line)) return !fenced && !line.startsWith('>');
      fenced = !fenced;
      return false;
    });
}

export function saysApprove(body: string): boolean {
  // Within a sentence a code span only mentions the phrase. Alone on its line, it was pasted from our comment.
  return spokenLines(body).some((line) => PHRASE.test(line.replace(/^`([^`]*)`$/, '$1').replace(/`[^`]*`/g, '')));
}

/** Each reviewer's `/lineage approve` of the pull request's head, unless they took it back later. */
export function standingReviews(reviews: readonly PullReview[], pull: PullRequest): PullReview[] {
  const standing = new Map<string, PullReview>();
  for (const review of reviews) {
    if (review.login === '' || sameLogin(review.login, pull.author)) continue;
    if (WITHDRAWN.has(review.state)) standing.delete(review.login);
    if (review.state === 'APPROVED' && review.commit === pull.head && saysApprove(review.body)) {
      standing.set(review.login, review);
    }
  }
  return [...standing.values()];
}

/** The policy on base decides which of these count. */
export async function approvalsOf(github: GitHubApi, pull: PullRequest): Promise<Approval[]> {
  const approvals: Approval[] = [];
  for (const review of standingReviews(await github.reviews(pull.number), pull)) {
    const { login, url } = review;
    const [canWrite, editor = login] = await Promise.all([github.canWrite(login), github.editorOf(review)]);
    // Anyone with write access can edit the phrase into another's review.
    if (sameLogin(editor, login)) approvals.push({ login, canWrite, url });
  }
  return approvals;
}
