import { approvalsOf } from '../../github/approvals.js';
import { GitHubError } from '../../github/errors.js';
import type { Landing } from '../../github/landings.js';
import { memoryTree } from '../../project/memory-tree.js';
import type { Approval } from '../../review/model.js';
import type { TreeReview, TreeReviewOptions } from '../review-refs.js';
import { reviewTrees } from '../review-trees.js';
import type { Site, Subject } from './subject.js';

export type JudgeOptions = Omit<TreeReviewOptions, 'approvals' | 'labels'>;

/** Reviews a subject, and honours the approvals of its pull request or of those behind it. */
export async function judge(site: Site, subject: Subject, options: JudgeOptions): Promise<TreeReview> {
  const review = ({ base, head, pull }: Subject, approvals: readonly Approval[]): Promise<TreeReview> =>
    reviewTrees(base === undefined ? memoryTree({}) : site.repository.tree(base), site.repository.tree(head), {
      ...options,
      approvals,
      labels: { base, head: pull?.head ?? head },
    });

  /** The approvals that carry a range: none, unless each of its parts passes by itself. */
  async function carrying(landings: readonly Landing[]): Promise<Approval[]> {
    const given: Approval[][] = [];
    for (const { pull } of landings) given.push(pull ? await approvalsOf(site.github, pull) : []);
    if (landings.length === 1 || given.flat().length === 0) return given.flat();
    const counted = new Map<string, Approval>();
    for (const [index, landing] of landings.entries()) {
      await site.repository.fetch([landing.head, landing.base]);
      const approvals = given[index] ?? [];
      const { verdict, approvedBy } = (await review(landing, approvals)).review;
      if (verdict === 'fail') return [];
      for (const one of approvals) if (approvedBy.some(({ login }) => login === one.login)) counted.set(one.login, one);
    }
    return [...counted.values()];
  }

  const { pull, landings, approvals: known } = subject;
  let unread: GitHubError | undefined;
  const orNone = (error: unknown): Approval[] => {
    if (!(error instanceof GitHubError)) throw error;
    unread = error;
    return [];
  };
  let result = await review(subject, known ?? (pull ? await approvalsOf(site.github, pull).catch(orNone) : []));
  // Finding the pull requests behind a range costs a request for each commit, so only a failure asks.
  if (result.review.verdict === 'fail' && landings) {
    const approvals = await landings().then(carrying).catch(orNone);
    if (approvals.length > 0) result = await review(subject, approvals);
  }
  if (result.review.verdict === 'fail' && unread) site.unreadApprovals(unread);
  return result;
}
