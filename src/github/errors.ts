import { setTimeout as sleep } from 'node:timers/promises';

const TRIES = 4;
const FIRST_WAIT_MS = 1000;
/** What GitHub asks for when a rate limit names no time. */
const RATE_LIMIT_WAIT_MS = 60_000;
/** An hourly quota that is spent is not worth a runner's wait. */
const LONGEST_WAIT_MS = 120_000;

export class GitHubError extends Error {
  override readonly name = 'GitHubError';
  /** Set once the retries are used up, so that an outer loop does not multiply them. */
  spent = false;

  constructor(
    message: string,
    readonly status: number,
    /** How long a rate limit asks to be left alone. */
    readonly waitMs?: number,
  ) {
    super(message);
  }

  /** Whether the same call may work later. A network fault counts as a 500. */
  get transient(): boolean {
    return this.status >= 500 || this.waitMs !== undefined;
  }
}

/** GitHub said no, and will say so again. */
export function isRefusal(error: unknown): error is GitHubError {
  return error instanceof GitHubError && !error.transient;
}

/** For `catch`: turns a refusal into a value. With `statuses`, only those. */
export function onRefusal<T>(value: T, ...statuses: number[]): (error: unknown) => T {
  return (error) => {
    if (isRefusal(error) && (statuses.length === 0 || statuses.includes(error.status))) return value;
    throw error;
  };
}

type Headers = Readonly<Record<string, string | number | undefined>>;

/** Octokit's error as ours. The request is left behind, and its token with it. */
export function toGitHubError(error: unknown): unknown {
  if (!(error instanceof Error) || !('status' in error) || typeof error.status !== 'number') return error;
  const { response } = error as { response?: { headers: Headers } };
  if (response === undefined) return new GitHubError(`GitHub could not be reached: ${error.message}`, error.status);
  // A gateway answers with a whole page of HTML.
  const said = error.message.includes('<html') ? '' : error.message.replace(/ - https?:\S+$/, '').slice(0, 300);
  const message = `GitHub answered ${error.status}${said && `: ${said}`}`;
  return new GitHubError(message, error.status, rateLimitWait(error.status, said, response.headers));
}

function rateLimitWait(status: number, message: string, headers: Headers): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const after = Number(headers['retry-after']);
  if (after >= 0) return after * 1000;
  const reset = Number(headers['x-ratelimit-reset']) * 1000;
  if (headers['x-ratelimit-remaining'] === '0' && reset > 0) return Math.max(reset - Date.now(), 0) + 1000;
  return status === 429 || /rate limit/i.test(message) ? RATE_LIMIT_WAIT_MS : undefined;
}

/**
 * Runs `attempt` again after a 5xx or a rate limit. Octokit's own plugin would repeat a bare POST, which doubles a
 * comment when the first one did land; here the caller can put its look and its write into one attempt.
 */
export async function retrying<T>(attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof GitHubError) || !error.transient || error.spent) throw error;
      const wait = error.waitMs ?? FIRST_WAIT_MS * 2 ** (tries - 1);
      error.spent = tries === TRIES || wait > LONGEST_WAIT_MS;
      if (error.spent) throw error;
      await sleep(wait, undefined, { signal });
    }
  }
}
