import { draftComment } from '../../api/publish/comment.js';
import { judge } from '../../api/publish/judge.js';
import { reviewersOf } from '../../api/publish/owners.js';
import { placesOf } from '../../api/publish/places.js';
import { mergeGroupSubject, pullSubject, type Site } from '../../api/publish/subject.js';
import { tokenConfig } from '../../git/remote.js';
import { Repository } from '../../git/repository.js';
import { restApi } from '../../github/rest.js';
import { tuneRuntime } from '../../host/sql-parsers.js';
import { verdictLine } from '../../report/verdict.js';
import { plainOctokit } from '../installations.js';
import type { ResultOf, Reviewed, ReviewTask, Task, TaskRequest } from './model.js';

async function review(site: Site, task: ReviewTask): Promise<Reviewed> {
  const subject =
    task.kind === 'pull'
      ? { ...(await pullSubject(site, task.pull)), approvals: task.approvals }
      : await mergeGroupSubject(site, task.group);
  const { review } = await judge(site, subject, {});
  const { link, annotations } = await placesOf(site, subject, review);
  return {
    title: verdictLine(review).text,
    draft: draftComment(review, { link }),
    annotations,
    reviewers: subject.base === undefined ? [] : await reviewersOf(review, site.repository.tree(subject.base)),
  };
}

export async function perform({ task, repo, apiUrl, token, directory }: TaskRequest): Promise<ResultOf<Task>> {
  tuneRuntime();
  const head = task.kind === 'pull' ? task.pull.head : task.kind === 'group' ? task.group.head_sha : task.head;
  const site: Site = {
    repository: await Repository.openBare(directory, repo.cloneUrl, head, {
      config: tokenConfig(repo.cloneUrl, token),
    }),
    github: restApi(new (plainOctokit(apiUrl))({ auth: token }), repo),
    url: repo.url,
    unreadApprovals(error) {
      throw error;
    },
  };
  return task.kind === 'question' ? (await import('./answer.js')).answer(site, task) : review(site, task);
}
