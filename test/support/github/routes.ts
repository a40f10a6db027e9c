import { gunzipSync } from 'node:zlib';
import { ok, page, refuse, type Reply, type RepositoryCall } from './http.ts';
import { type CheckRun, type FakeRepository, nextId, type Pull } from './repository.ts';

type Route = [pattern: string, permission: string, handle: (call: RepositoryCall, ...parts: string[]) => Reply];

const notFound = () => refuse(404, 'Not Found');
const pullOf = (repository: FakeRepository, number: string) => repository.pulls[Number(number) - 1] ?? notFound();

function commentPayload(repository: FakeRepository, pull: Pull, { id, login, body }: Pull['comments'][number]) {
  return { id, body, user: { login }, html_url: `${repository.url}/pull/${pull.number}#issuecomment-${id}` };
}

function commentBody({ body }: RepositoryCall): string {
  return body.body.length > 65_536 ? refuse(422, 'Body is too long (maximum is 65536 characters)') : body.body;
}

function findComment(repository: FakeRepository, id: string) {
  const pull = repository.pulls.find(({ comments }) => comments.some((one) => one.id === Number(id))) ?? notFound();
  return { pull, comment: pull.comments.find((one) => one.id === Number(id))! };
}

function compare({ repository: { origin } }: RepositoryCall, base: string, head: string): Reply {
  try {
    const lines = origin.git('rev-list', '--parents', '--max-count=250', `${base}..${head}`).split('\n');
    const commits = lines.filter(Boolean).map((line) => line.split(' '));
    return ok({
      merge_base_commit: { sha: origin.git('merge-base', base, head) },
      commits: commits.reverse().map(([sha, ...parents]) => ({ sha, parents: parents.map((one) => ({ sha: one })) })),
    });
  } catch {
    return notFound();
  }
}

function requestReviewers({ repository, body, token }: RepositoryCall, number: string): Reply {
  const pull = pullOf(repository, number);
  const { reviewers = [], team_reviewers: teams = [] } = body;
  if (reviewers.includes(pull.author)) refuse(422, 'Review cannot be requested from pull request author.');
  if (reviewers.some((login: string) => !repository.people[login])) {
    refuse(422, 'Reviews may only be requested from collaborators.');
  }
  if (teams.length > 0 && !token.permissions.members) refuse(422, 'Could not resolve to a node with the global id');
  pull.requested.push(...reviewers, ...teams.map((slug: string) => `${repository.owner}/${slug}`));
  return ok(repository.pullPayload(pull), 201);
}

function checkPayload({ title, summary, annotations, ...check }: CheckRun) {
  return { ...check, output: { title, summary, annotations_count: annotations.length } };
}

function writeCheck(check: CheckRun, { output, ...fields }: any): CheckRun {
  const { title, summary, annotations = [] } = output ?? {};
  if (output && !(title && summary)) refuse(422, 'An output needs a title and a summary');
  if (output && Buffer.byteLength(summary) > 65_535) refuse(422, 'summary exceeds a maximum bytesize of 65535');
  if (annotations.length > 50) refuse(422, 'No more than 50 items are allowed');
  if (annotations.some((one: any) => one.title?.length > 255 || !(one.start_line > 0))) refuse(422, 'Bad annotation');
  if (fields.status === 'completed' && !fields.conclusion) refuse(422, 'A completed check needs a conclusion');
  check.annotations.push(...annotations);
  if (fields.conclusion) check.completed_at = new Date().toISOString();
  return Object.assign(check, fields, output && { title, summary });
}

const checkOf = (repository: FakeRepository, id: string) =>
  repository.checks.find((check) => check.id === Number(id)) ?? notFound();

/** The routes under `/repos/OWNER/REPO`. `*` stands for one part of the path. */
export const ROUTES: Route[] = [
  ['GET /compare/*\\.\\.\\.*', 'contents:read', compare],
  [
    'GET /pulls',
    'pull_requests:read',
    (call) => {
      const head = call.url.searchParams.get('head');
      const fits = (pull: Pull) => pull.state === 'open' && (!head || head === `${pull.headOwner}:${pull.branch}`);
      return page(
        call,
        call.repository.pulls.filter(fits).map((pull) => call.repository.pullPayload(pull)),
      );
    },
  ],
  [
    'GET /pulls/*',
    'pull_requests:read',
    ({ repository }, number) => {
      const pull = pullOf(repository, number);
      const undecided = pull.undecided-- > 0 && { mergeable: null, merge_commit_sha: null };
      return ok({ ...repository.pullPayload(pull), mergeable: Boolean(pull.merge), ...undecided });
    },
  ],
  [
    'GET /commits/*/pulls',
    'pull_requests:read',
    (call, commit) => {
      const pulls = call.repository.pulls.filter((pull) => pull.head === commit || pull.landed.includes(commit));
      return page(
        call,
        pulls.map((pull) => call.repository.pullPayload(pull)),
      );
    },
  ],
  [
    'GET /pulls/*/reviews',
    'pull_requests:read',
    (call, number) =>
      page(
        call,
        pullOf(call.repository, number).reviews.map(({ id, login, commit, state, body }) => {
          const html_url = `${call.repository.url}/pull/${number}#pullrequestreview-${id}`;
          return { id, node_id: `R_${id}`, user: { login }, commit_id: commit, state, body, html_url };
        }),
      ),
  ],
  ['POST /pulls/*/requested_reviewers', 'pull_requests:write', requestReviewers],
  [
    'GET /issues/*/events',
    'pull_requests:read',
    (call, number) =>
      page(
        call,
        pullOf(call.repository, number).requested.map((login) => {
          const [, slug] = login.split('/');
          return {
            event: 'review_requested',
            ...(slug ? { requested_team: { slug } } : { requested_reviewer: { login } }),
          };
        }),
      ),
  ],
  [
    'GET /collaborators/*/permission',
    'metadata:read',
    ({ repository }, login) => ok({ permission: repository.people[login] ?? 'read' }),
  ],
  ['GET /collaborators/*', 'metadata:read', ({ repository }, login) => (repository.people[login] ? ok() : notFound())],
  [
    'GET /issues/*/comments',
    'pull_requests:read',
    (call, number) => {
      const pull = pullOf(call.repository, number);
      return page(
        call,
        pull.comments.map((comment) => commentPayload(call.repository, pull, comment)),
      );
    },
  ],
  [
    'POST /issues/*/comments',
    'pull_requests:write',
    (call, number) => {
      const pull = pullOf(call.repository, number);
      const comment = call.repository.say(pull, call.token.login, commentBody(call));
      return ok(commentPayload(call.repository, pull, comment), 201);
    },
  ],
  [
    'PATCH /issues/comments/*',
    'pull_requests:write',
    (call, id) => {
      const { pull, comment } = findComment(call.repository, id);
      comment.body = commentBody(call);
      return ok(commentPayload(call.repository, pull, comment));
    },
  ],
  [
    'DELETE /issues/comments/*',
    'pull_requests:write',
    ({ repository }, id) => {
      const { pull, comment } = findComment(repository, id);
      pull.comments.splice(pull.comments.indexOf(comment), 1);
      return ok();
    },
  ],
  [
    'POST /code-scanning/sarifs',
    'security_events:write',
    ({ repository, body }) => {
      repository.sarifs.push({ ...body, log: JSON.parse(gunzipSync(Buffer.from(body.sarif, 'base64')).toString()) });
      return ok({ id: String(nextId()) }, 202);
    },
  ],
  [
    'GET /actions/workflows/*/runs',
    'actions:read',
    (call) => {
      const runs = call.repository.runs.filter((run) => run.head_sha === call.url.searchParams.get('head_sha'));
      return page(call, runs.toReversed(), 'workflow_runs');
    },
  ],
  [
    'POST /actions/runs/*/rerun-failed-jobs',
    'actions:write',
    ({ repository }, id) => {
      (repository.runs.find((run) => run.id === Number(id)) ?? notFound()).reruns++;
      return ok({}, 201);
    },
  ],
  [
    'GET /commits/*/check-runs',
    'checks:read',
    (call, commit) => page(call, call.repository.checksAt(commit).map(checkPayload), 'check_runs'),
  ],
  ['GET /check-runs/*', 'checks:read', ({ repository }, id) => ok(checkPayload(checkOf(repository, id)))],
  [
    'POST /check-runs',
    'checks:write',
    ({ repository, body }) => {
      const check = writeCheck({ id: nextId(), status: 'queued', annotations: [] } as any, body);
      repository.checks.push(check);
      return ok(checkPayload(check), 201);
    },
  ],
  [
    'PATCH /check-runs/*',
    'checks:write',
    ({ repository, body }, id) => ok(checkPayload(writeCheck(checkOf(repository, id), body))),
  ],
];
