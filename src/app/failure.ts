import { isTransientGitError } from '../git/remote.js';
import { GitHubError } from '../github/errors.js';

/** What went wrong, as plain data that can leave a worker process. */
export interface Fault {
  readonly message: string;
  /** Whether another try may work. */
  readonly transient: boolean;
  /** How long a rate limit asks to be left alone. */
  readonly waitMs?: number;
}

export class Failure extends Error {
  override readonly name = 'Failure';

  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export function faultOf(error: unknown): Fault {
  if (error instanceof Failure) return error.fault;
  if (error instanceof GitHubError) return { message: error.message, transient: error.transient, waitMs: error.waitMs };
  if (!(error instanceof Error)) return { message: String(error), transient: false };
  // An interrupted wait carries the reason for which it was interrupted.
  if (error.name === 'AbortError' && error.cause !== undefined) return faultOf(error.cause);
  return { message: error.message, transient: isTransientGitError(error) };
}
