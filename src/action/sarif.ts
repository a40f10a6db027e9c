import type { Subject } from '../api/publish/subject.js';
import { renderReview } from '../api/render.js';
import type { Review } from '../review/model.js';
import type { Context } from './context.js';
import type { Inputs } from './inputs.js';

/** Code scanning keeps one analysis for each category, so each instance has its own. */
export async function sarifOf(review: Review, { instance }: Inputs): Promise<string> {
  const sarif = JSON.parse(await renderReview(review, 'sarif')) as { runs: object[] };
  const automationDetails = { id: `lineage-guard/${instance ? `${instance.key}/` : ''}` };
  return JSON.stringify({ ...sarif, runs: sarif.runs.map((run) => ({ ...run, automationDetails })) });
}

/** The commit whose lines the review counts, and the ref that holds it. */
export function sarifTarget({ head, pull }: Subject, { ref }: Context): { commit: string; ref: string } {
  return { commit: head, ref: pull ? `refs/pull/${pull.number}/${head === pull.head ? 'head' : 'merge'}` : ref };
}
