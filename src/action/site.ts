import fs from 'node:fs';
import path from 'node:path';
import { getOctokit } from '@actions/github';
import type { Site } from '../api/publish/subject.js';
import { tokenConfig } from '../git/remote.js';
import { Repository } from '../git/repository.js';
import type { GitHubApi } from '../github/api.js';
import { restApi } from '../github/rest.js';
import type { Context } from './context.js';
import { log } from './log.js';

export function connect({ name }: Context, token: string): GitHubApi {
  const quiet = { debug() {}, info() {}, warn() {}, error() {} };
  return restApi(getOctokit(token, { log: quiet }), name);
}

/** Whether a remote's URL names some other repository. A path on disk may be a mirror of ours. */
function isForeign(url: string | undefined, { name }: Context): boolean {
  const named = /^(?:https?:\/\/|ssh:\/\/|\w+@).*[/:]([^/:]+\/[^/]+?)(?:\.git)?\/?$/.exec(url ?? '')?.[1];
  return named !== undefined && named.toLowerCase() !== `${name.owner}/${name.repo}`.toLowerCase();
}

/** The checkout, if the workspace is one of this repository. Otherwise a bare clone in `scratch`. */
async function openRepository(context: Context, token: string, scratch: string): Promise<Repository> {
  const { workspace, repositoryUrl, sha } = context;
  const config = tokenConfig(repositoryUrl, token);
  if (fs.existsSync(path.join(workspace, '.git'))) {
    // In a container the checkout belongs to another user.
    const trusted = ['safe.directory', fs.realpathSync.native(workspace).replaceAll(path.sep, '/')] as const;
    const checkout = await Repository.open(workspace, { config: [...config, trusted] });
    if (!isForeign(await checkout.originUrl(), context)) return checkout;
  }
  return Repository.openBare(path.join(scratch, 'repository.git'), repositoryUrl, sha, { config });
}

export async function openSite(context: Context, github: GitHubApi, token: string, scratch: string): Promise<Site> {
  return {
    repository: await openRepository(context, token, scratch),
    github,
    url: context.repositoryUrl,
    unreadApprovals({ message, transient }) {
      const advice = transient ? '' : ' The job needs the permission `pull-requests: read`.';
      log.warning(`Approvals could not be looked up, so none counts. ${message}.${advice}`);
    },
  };
}
