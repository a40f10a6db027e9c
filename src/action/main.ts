import fs from 'node:fs';
import path from 'node:path';
import { setOutput } from '@actions/core';
import { COULD_NOT_RUN, draftError } from '../api/publish/comment.js';
import { judge } from '../api/publish/judge.js';
import { readContext } from './context.js';
import { pullOf, reasonToSkip, subjectOf } from './events.js';
import { readInputs } from './inputs.js';
import { log, messageOf } from './log.js';
import { publish, writeSummary } from './publish.js';
import { comment, type Run } from './pull-request.js';
import { connect, openSite } from './site.js';

async function review(run: Run): Promise<void> {
  const { inputs, context, github, pull } = run;
  const skipped = reasonToSkip(context, pull);
  if (skipped !== undefined) return log.notice(skipped);
  const scratch = fs.mkdtempSync(path.join(context.temp, 'lineage-guard-'));
  const site = await openSite(context, github, inputs.token, scratch);
  const subject = await subjectOf(site, context, inputs, pull);
  await publish(run, site, subject, await judge(site, subject, inputs.review), scratch);
}

/** One run of the Action. A review that could not run fails the step. */
export async function run(): Promise<void> {
  let started: Run | undefined;
  try {
    const context = readContext();
    const inputs = readInputs();
    const github = connect(context, inputs.token);
    started = { context, inputs, github, pull: await pullOf(github, context) };
    await review(started);
  } catch (error) {
    log.fail(`${COULD_NOT_RUN}: ${messageOf(error)}`);
    if (error instanceof Error && error.stack) log.debug(error.stack);
    setOutput('verdict', 'fail');
    const draft = draftError(messageOf(error));
    await writeSummary(draft.text, started && (await comment(started, draft)));
  }
}
