import { faultOf } from '../failure.js';
import { type Handler, retryDelay } from '../queue/model.js';
import { catchUp, catchUpInstallation, catchUpRepository } from './catch-up.js';
import type { JobContext, Services } from './context.js';
import { type Job, keyOf } from './model.js';
import { obey, rerun } from './requests.js';
import { reviewGroup, reviewPull } from './review.js';

function dispatch(context: JobContext, job: Job): Promise<void> {
  switch (job.kind) {
    case 'pull':
      return reviewPull(context, job);
    case 'group':
      return reviewGroup(context, job);
    case 'rerun':
      return rerun(context, job);
    case 'command':
      return obey(context, job);
    case 'catch-up':
      return catchUp(context);
    case 'catch-up-installation':
      return catchUpInstallation(context, job.installation);
    case 'catch-up-repository':
      return catchUpRepository(context, job.repo);
  }
}

/** Runs each job, and logs and counts how it went. */
export function jobHandler(services: Services): Handler {
  return async (job, tries) => {
    const repository = 'repo' in job ? `${job.repo.owner}/${job.repo.repo}` : undefined;
    const log = services.log.child({ job: keyOf(job), repository, pull: 'pull' in job ? job.pull : undefined, tries });
    const stop = services.metrics.jobSeconds.startTimer({ kind: job.kind });
    try {
      await dispatch({ ...services, log, tries }, job);
      log.debug({ seconds: stop({ outcome: 'done' }) }, 'job done');
    } catch (error) {
      const again = retryDelay(error, tries) !== undefined;
      // Only the message is logged: an error may carry its request, and that a token.
      const facts = { cause: faultOf(error).message, seconds: stop({ outcome: again ? 'retried' : 'failed' }) };
      if (again) log.warn(facts, 'job will be tried again');
      else log.error(facts, 'job failed');
      throw error;
    }
  };
}
