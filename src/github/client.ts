import type { Octokit } from 'octokit';
import { retrying, toGitHubError } from './errors.js';

const TIMEOUT_MS = 30_000;
const PAGE_SIZE = 100;

type Parameters = Readonly<Record<string, unknown>>;

export interface Transport extends Pick<Octokit, 'request'> {
  graphql<T>(query: string, variables: Record<string, unknown>): Promise<T>;
}

/** Octokit with time limits, our retries and our errors. `shared` parameters fill a route's `{owner}` and `{repo}`. */
export class Client {
  constructor(
    private readonly octokit: Transport,
    private readonly shared: Parameters = {},
    readonly signal?: AbortSignal,
  ) {}

  async once<T>(route: string, parameters?: Parameters): Promise<T> {
    return (await this.#send<T>(route, parameters)).data;
  }

  call<T>(route: string, parameters?: Parameters): Promise<T> {
    return retrying(() => this.once<T>(route, parameters), this.signal);
  }

  /** Every page of a list. `field` names the list where the answer wraps it. */
  async all<T>(route: string, parameters?: Parameters, field?: string): Promise<T[]> {
    const items: T[] = [];
    for (let page = 1, more = true; more; page++) {
      const query = { ...parameters, per_page: PAGE_SIZE, page };
      const { data, link } = await retrying(() => this.#send<unknown>(route, query), this.signal);
      items.push(...((field === undefined ? data : (data as Parameters)[field]) as T[]));
      more = link?.includes('rel="next"') ?? false;
    }
    return items;
  }

  /** Nothing, when GraphQL answers with errors. */
  query<T>(query: string, variables?: Parameters): Promise<T | undefined> {
    const attempt = (): Promise<T | undefined> =>
      this.#guard((request) =>
        this.octokit.graphql<T>(query, { ...variables, request }).catch((error: unknown) => {
          if (error instanceof Error && error.name === 'GraphqlResponseError') return undefined;
          throw error;
        }),
      );
    return retrying(attempt, this.signal);
  }

  async #send<T>(route: string, parameters?: Parameters): Promise<{ data: T; link?: string }> {
    const shared = route.includes('{repo}') ? this.shared : {};
    const { data, headers } = await this.#guard((request) =>
      this.octokit.request(route, { ...shared, ...parameters, request }),
    );
    return { data: data as T, link: headers.link };
  }

  async #guard<T>(send: (request: { signal: AbortSignal }) => Promise<T>): Promise<T> {
    this.signal?.throwIfAborted();
    try {
      // A request in flight is never abandoned: the caller could not know whether its write landed.
      return await send({ signal: AbortSignal.timeout(TIMEOUT_MS) });
    } catch (error) {
      throw toGitHubError(error);
    }
  }
}
