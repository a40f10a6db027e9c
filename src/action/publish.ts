import path from 'node:path';
import { setOutput, summary } from '@actions/core';
import { draftComment } from '../api/publish/comment.js';
import { askReviewers, reviewersOf } from '../api/publish/owners.js';
import { placesOf } from '../api/publish/places.js';
import type { Site, Subject } from '../api/publish/subject.js';
import { renderReview } from '../api/render.js';
import type { TreeReview } from '../api/review-refs.js';
import { reviewMarkdown } from '../report/markdown.js';
import { printMarkdown } from '../report/print-markdown.js';
import { verdictLine } from '../report/verdict.js';
import type { Review } from '../review/model.js';
import { ReportFolder } from './artifact.js';
import { annotate, log, orWarn } from './log.js';
import { comment, rerunOutdatedCheck, type Run } from './pull-request.js';
import { sarifOf, sarifTarget } from './sarif.js';

/** A summary of more than 1 MiB is dropped whole, and one UTF-16 unit can take three bytes. */
const SUMMARY_LENGTH = 340_000;

export async function writeSummary(markdown: string, remark?: string): Promise<void> {
  const note = remark === undefined ? '' : `\n\n${printMarkdown([{ kind: 'paragraph', text: remark }])}`;
  await orWarn('The job summary could not be written.', () => summary.addRaw(markdown + note, true).write());
}

function setOutputs({ verdict, pii, impact }: Review): void {
  setOutput('verdict', verdict);
  setOutput('pii-leaks', [...pii.flows, ...pii.declassified].filter(({ status }) => status === 'leak').length);
  setOutput('broken-tables', impact.broken.length);
  setOutput('impacted-columns', impact.columns.length);
}

async function addSarif(
  { inputs, context, github }: Run,
  subject: Subject,
  review: Review,
  folder: ReportFolder,
): Promise<void> {
  if (!inputs.uploadSarif && !inputs.extras.includes('sarif')) return;
  const sarif = await sarifOf(review, inputs);
  setOutput('sarif-path', folder.write('review.sarif', sarif));
  if (!inputs.uploadSarif) return;
  const upload = (): Promise<void> => github.uploadSarif(sarif, sarifTarget(subject, context));
  await orWarn('Code scanning did not get the findings.', upload, 'security-events: write');
}

async function askOwners({ inputs }: Run, site: Site, { base, pull }: Subject, review: Review): Promise<void> {
  if (!inputs.requestReviews || !pull || base === undefined) return;
  const reviewers = await reviewersOf(review, site.repository.tree(base), inputs.review.configFile);
  const refusals = await askReviewers(site.github, pull, reviewers);
  if (refusals.length > 0) log.warning(refusals.join('\n'));
}

/** Tells a finished review everywhere. Only the verdict can fail the step. */
export async function publish(
  run: Run,
  site: Site,
  subject: Subject,
  result: TreeReview,
  scratch: string,
): Promise<void> {
  const { inputs, context } = run;
  const { review } = result;
  const { link, annotations } = await placesOf(site, subject, review);
  const folder = new ReportFolder(path.join(scratch, 'report'));
  setOutputs(review);
  setOutput('report-path', folder.write('review.json', await renderReview(review, 'json')));
  log.info(await renderReview(review, 'text'));
  // A `workflow_run` belongs to the default branch's commit, which must get neither marks nor a red cross.
  const isGate = context.event !== 'workflow_run';
  if (isGate) annotate(annotations);
  await addSarif(run, subject, review, folder);

  const upload = async (): Promise<number | undefined> => {
    await folder.addLineage(result, inputs, { link });
    return folder.upload(inputs, context);
  };
  const artifactId = inputs.uploadArtifact ? await orWarn('The artifact could not be uploaded.', upload) : undefined;
  if (artifactId !== undefined) setOutput('artifact-id', artifactId);
  const options = {
    link,
    artifactUrl: artifactId === undefined ? undefined : `${context.runUrl}/artifacts/${artifactId}`,
  };

  const whyNoComment = await comment(run, draftComment(review, options));
  await writeSummary(reviewMarkdown(review, { ...options, maxLength: SUMMARY_LENGTH }), whyNoComment);
  await orWarn(
    'Owners were not asked for a review.',
    () => askOwners(run, site, subject, review),
    'pull-requests: write',
  );
  if (review.approvedBy.length > 0) {
    const failure = 'The failed `pull_request` check was not run again; re-run it by hand.';
    await orWarn(failure, () => rerunOutdatedCheck(run), 'actions: write');
  }
  if (isGate && review.verdict === 'fail') log.fail(verdictLine(review).text);
}
