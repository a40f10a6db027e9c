import fs from 'node:fs';
import os from 'node:os';
import type { RepositoryName } from '../github/api.js';
import { repositoryUrl } from '../github/links.js';
import type { MergeGroupPayload, PullPayload } from '../github/payloads.js';
import { UsageError } from '../project/usage-error.js';

export interface WorkflowRunPayload {
  readonly event: string;
  readonly workflow_id: number;
  readonly head_sha: string;
  readonly head_branch?: string | null;
  readonly head_repository?: { readonly owner?: { readonly login: string } } | null;
  readonly pull_requests?: readonly { readonly number: number }[];
}

/** The parts of an event that we read. */
export interface EventPayload {
  readonly repository?: { readonly default_branch?: string };
  readonly pull_request?: PullPayload;
  readonly merge_group?: MergeGroupPayload;
  readonly workflow_run?: WorkflowRunPayload;
  readonly before?: string;
  readonly forced?: boolean;
  readonly deleted?: boolean;
}

/** What the runner says about this run. */
export interface Context {
  readonly event: string;
  readonly payload: EventPayload;
  readonly sha: string;
  readonly ref: string;
  readonly name: RepositoryName;
  readonly repositoryUrl: string;
  readonly runUrl: string;
  readonly attempt: number;
  readonly workflowFile?: string;
  readonly workspace: string;
  readonly temp: string;
  readonly startedAt: number;
}

function required(name: string): string {
  const value = process.env[name];
  if (value) return value;
  throw new UsageError(`${name} is not set. This runs in GitHub Actions; elsewhere, use \`lineage-guard diff\`.`);
}

export function readContext(): Context {
  const { env } = process;
  const [owner = '', repo = ''] = required('GITHUB_REPOSITORY').split('/');
  const url = repositoryUrl(env.GITHUB_SERVER_URL || 'https://github.com', { owner, repo });
  return {
    event: required('GITHUB_EVENT_NAME'),
    payload: JSON.parse(fs.readFileSync(required('GITHUB_EVENT_PATH'), 'utf8')) as EventPayload,
    sha: required('GITHUB_SHA'),
    ref: env.GITHUB_REF ?? '',
    name: { owner, repo },
    repositoryUrl: url,
    runUrl: `${url}/actions/runs/${env.GITHUB_RUN_ID}`,
    attempt: Number(env.GITHUB_RUN_ATTEMPT || 1),
    workflowFile: /\/workflows\/([^/@]+)@/.exec(env.GITHUB_WORKFLOW_REF ?? '')?.[1],
    workspace: env.GITHUB_WORKSPACE || process.cwd(),
    temp: env.RUNNER_TEMP || os.tmpdir(),
    startedAt: Date.now(),
  };
}
