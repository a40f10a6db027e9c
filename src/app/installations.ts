import { App, Octokit } from 'octokit';
import type { GitHubApi } from '../github/api.js';
import { Checks } from '../github/checks.js';
import { Client } from '../github/client.js';
import { restApi } from '../github/rest.js';
import { type Repo, type RepoPayload, toRepo } from './jobs/model.js';
import type { Settings } from './settings.js';

/** Octokit without its own retries and pacing: `Client` retries, and knows which writes may be repeated. */
export function plainOctokit(baseUrl: string): typeof Octokit {
  const log = { debug() {}, info() {}, warn() {}, error() {} };
  const userAgent = 'lineage-guard';
  return Octokit.defaults({ baseUrl, log, userAgent, retry: { enabled: false }, throttle: { enabled: false } });
}

export interface Access {
  readonly github: GitHubApi;
  readonly checks: Checks;
}

/** GitHub as the App, and as each of its installations. */
export class Installations {
  readonly #app: App;
  #login?: string;

  constructor(private readonly settings: Settings) {
    const { appId, privateKey, apiUrl } = settings;
    this.#app = new App({ appId, privateKey, Octokit: plainOctokit(apiUrl) });
  }

  async list(signal: AbortSignal): Promise<number[]> {
    const all = await this.#asApp(signal).all<{ id: number; suspended_at?: string | null }>('GET /app/installations');
    return all.filter((one) => !one.suspended_at).map(({ id }) => id);
  }

  async repositories(installation: number, signal: AbortSignal): Promise<Repo[]> {
    const client = new Client(await this.#app.getInstallationOctokit(installation), {}, signal);
    type Listed = RepoPayload & { readonly archived?: boolean };
    const all = await client.all<Listed>('GET /installation/repositories', {}, 'repositories');
    return all.filter(({ archived }) => !archived).map((one) => toRepo(installation, one));
  }

  async access({ installation, owner, repo }: Repo, signal?: AbortSignal): Promise<Access> {
    const login = (this.#login ??= `${(await this.#asApp(signal).call<{ slug: string }>('GET /app')).slug}[bot]`);
    const octokit = await this.#app.getInstallationOctokit(installation);
    return {
      github: restApi(octokit, { owner, repo }, { login, signal }),
      checks: new Checks(new Client(octokit, { owner, repo }, signal), this.settings.appId),
    };
  }

  /** For the process that parses a pull request: it can read this one repository, and write nothing. */
  async readOnlyToken({ installation, id }: Repo, signal: AbortSignal): Promise<string> {
    const { token } = await this.#asApp(signal).call<{ token: string }>(
      'POST /app/installations/{installation}/access_tokens',
      {
        installation,
        repository_ids: [id],
        permissions: { contents: 'read', metadata: 'read', pull_requests: 'read' },
      },
    );
    return token;
  }

  #asApp(signal?: AbortSignal): Client {
    return new Client(this.#app.octokit, {}, signal);
  }
}
