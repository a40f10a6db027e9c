import type { GitHubApi, PullRequest } from '../../github/api.js';
import { isRefusal } from '../../github/errors.js';
import { ConfigError } from '../../project/config/error.js';
import { findConfig } from '../../project/config/find.js';
import type { FileTree } from '../../project/file-tree.js';
import { columnFacts, tableFacts } from '../../report/facts.js';
import type { Review } from '../../review/model.js';

/** GitHub's own limit on requested reviewers. */
const MOST_REVIEWERS = 15;

function impactedOwners(review: Review): string[] {
  const { broken, columns, rows, exposures } = review.impact;
  const ownerOfTable = ({ table }: { table: string }): string | undefined => tableFacts(review, table).owner;
  const facts = columns.map(({ column }) => columnFacts(review, column));
  return [
    ...broken.map(ownerOfTable),
    ...facts.map((column) => column.owner ?? ownerOfTable(column)),
    ...rows.map(ownerOfTable),
    ...exposures.map(({ owner }) => owner),
  ].filter((owner) => owner !== undefined);
}

/** The logins and teams of the impacted owners. Only the base's config names them: a pull request can summon nobody. */
export async function reviewersOf(review: Review, base: FileTree, configFile?: string): Promise<string[]> {
  try {
    const { owners } = (await findConfig(base, { file: configFile, optional: true })).config;
    return [...new Set(impactedOwners(review).flatMap((owner) => owners.get(owner) ?? []))];
  } catch (error) {
    // The review has reported it.
    if (error instanceof ConfigError) return [];
    throw error;
  }
}

/** Asks those who were never asked and have not reviewed, and says who could not be asked, and why. */
export async function askReviewers(
  github: GitHubApi,
  pull: PullRequest,
  reviewers: readonly string[],
): Promise<string[]> {
  if (reviewers.length === 0 || pull.draft || !pull.open) return [];
  const [asked, reviews] = await Promise.all([github.askedReviewers(pull.number), github.reviews(pull.number)]);
  const spared = new Set([pull.author, ...asked, ...reviews.map(({ login }) => login)].map((one) => one.toLowerCase()));
  const refusals: string[] = [];
  // One request each, since one name that GitHub does not know would void them all.
  for (const reviewer of reviewers.slice(0, MOST_REVIEWERS)) {
    if (spared.has(reviewer.toLowerCase())) continue;
    await github.requestReview(pull.number, reviewer).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      const advice = reviewer.includes('/') ? ' A team needs a token that may read the organisation’s members.' : '';
      refusals.push(`${reviewer} could not be asked for a review. ${error.message}${advice}`);
    });
  }
  return refusals;
}
