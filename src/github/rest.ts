import { gzipSync } from 'node:zlib';
import type { GitHubApi, RepositoryName } from './api.js';
import { Client, type Transport } from './client.js';
import { onRefusal } from './errors.js';
import { toComment, toPullRequest, toReview } from './payloads.js';
import type { CommentPayload, PullPayload, ReviewPayload } from './payloads.js';

export const REPO = '/repos/{owner}/{repo}';

interface ComparePayload {
  readonly merge_base_commit: { readonly sha: string };
  readonly commits?: readonly { readonly sha: string; readonly parents: readonly { readonly sha: string }[] }[];
}

interface IssueEventPayload {
  readonly event: string;
  readonly requested_reviewer?: { readonly login: string } | null;
  readonly requested_team?: { readonly slug: string } | null;
}

export interface RestOptions {
  /** The token's login, where the caller knows it. */
  readonly login?: string;
  readonly signal?: AbortSignal;
}

export function restApi(octokit: Transport, repository: RepositoryName, options: RestOptions = {}): GitHubApi {
  const client = new Client(octokit, { owner: repository.owner, repo: repository.repo }, options.signal);
  return {
    ...pullCalls(client),
    ...reviewCalls(client, repository.owner),
    ...commentCalls(client, options.login),
    ...workflowCalls(client),
  };
}

type Calls<Names extends keyof GitHubApi> = Pick<GitHubApi, Names>;

function pullCalls(client: Client): Calls<'pullRequest' | 'openPullRequests' | 'pullRequestsOf' | 'compare'> {
  return {
    pullRequest: async (pull) => toPullRequest(await client.call(`GET ${REPO}/pulls/{pull}`, { pull })),
    openPullRequests: async (head) =>
      (await client.all<PullPayload>(`GET ${REPO}/pulls`, { state: 'open', head })).map(toPullRequest),
    pullRequestsOf: async (commit) =>
      (await client.all<PullPayload>(`GET ${REPO}/commits/{commit}/pulls`, { commit })).map(toPullRequest),
    async compare(base, head) {
      const range = await client.call<ComparePayload>(`GET ${REPO}/compare/{base}...{head}`, { base, head });
      const firstParents = new Map(range.commits?.map(({ sha, parents }) => [sha, parents[0]?.sha]));
      return { mergeBase: range.merge_base_commit.sha, firstParents };
    },
  };
}

function reviewCalls(
  client: Client,
  owner: string,
): Calls<'reviews' | 'editorOf' | 'canWrite' | 'isCollaborator' | 'askedReviewers' | 'requestReview'> {
  return {
    reviews: async (pull) =>
      (await client.all<ReviewPayload>(`GET ${REPO}/pulls/{pull}/reviews`, { pull })).map(toReview),
    async editorOf({ nodeId }) {
      const query = 'query($id: ID!) { node(id: $id) { ... on PullRequestReview { editor { login } } } }';
      type Answer = { node?: { editor?: { login: string } | null } | null };
      const answer = await client.query<Answer>(query, { id: nodeId }).catch(onRefusal(undefined));
      return answer?.node?.editor?.login;
    },
    canWrite: (login) =>
      client
        .call<{ permission: string }>(`GET ${REPO}/collaborators/{login}/permission`, { login })
        .then(({ permission }) => ['admin', 'maintain', 'write'].includes(permission), onRefusal(false)),
    isCollaborator: (login) =>
      client.call(`GET ${REPO}/collaborators/{login}`, { login }).then(() => true, onRefusal(false, 404)),
    async askedReviewers(pull) {
      const events = await client.all<IssueEventPayload>(`GET ${REPO}/issues/{pull}/events`, { pull });
      return events
        .filter(({ event }) => event === 'review_requested')
        .map(({ requested_reviewer: user, requested_team: team }) => user?.login ?? `${owner}/${team?.slug}`);
    },
    async requestReview(pull, reviewer) {
      const [, team] = reviewer.split('/');
      const who = team === undefined ? { reviewers: [reviewer] } : { team_reviewers: [team] };
      await client.call(`POST ${REPO}/pulls/{pull}/requested_reviewers`, { pull, ...who });
    },
  };
}

function commentCalls(
  client: Client,
  login: string | undefined,
): Calls<'ownLogin' | 'comments' | 'createComment' | 'updateComment' | 'deleteComment'> {
  return {
    ownLogin: async () => (login ??= await findLogin(client)),
    comments: async (pull) =>
      (await client.all<CommentPayload>(`GET ${REPO}/issues/{pull}/comments`, { pull })).map(toComment),
    createComment: async (pull, body) =>
      toComment(await client.once(`POST ${REPO}/issues/{pull}/comments`, { pull, body })),
    updateComment: async (id, body) => toComment(await client.once(`PATCH ${REPO}/issues/comments/{id}`, { id, body })),
    async deleteComment(id) {
      await client.call(`DELETE ${REPO}/issues/comments/{id}`, { id }).catch(onRefusal(undefined, 404));
    },
  };
}

/** `/user` knows a person's token. An App's, the workflow's own included, is known only to GraphQL. */
async function findLogin(client: Client): Promise<string> {
  const user = await client.call<{ login: string }>('GET /user').catch(onRefusal(undefined));
  if (user !== undefined) return user.login;
  const app = await client.query<{ viewer?: { login: string } }>('{ viewer { login } }').catch(onRefusal(undefined));
  return `${(app?.viewer?.login ?? 'github-actions').replace(/\[bot\]$/, '')}[bot]`;
}

function workflowCalls(client: Client): Calls<'uploadSarif' | 'failedRun' | 'rerunFailedJobs'> {
  return {
    async uploadSarif(sarif, { commit, ref }) {
      const packed = gzipSync(sarif).toString('base64');
      await client.call(`POST ${REPO}/code-scanning/sarifs`, { commit_sha: commit, ref, sarif: packed });
    },
    async failedRun(workflow, commit) {
      const { workflow_runs: runs } = await client.call<{ workflow_runs: { id: number; conclusion: string | null }[] }>(
        `GET ${REPO}/actions/workflows/{workflow}/runs`,
        { workflow, head_sha: commit, event: 'pull_request', per_page: 1 },
      );
      return runs[0]?.conclusion === 'failure' ? runs[0].id : undefined;
    },
    async rerunFailedJobs(run) {
      await client.call(`POST ${REPO}/actions/runs/{run}/rerun-failed-jobs`, { run });
    },
  };
}
