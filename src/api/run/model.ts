import type { Database } from '../../host/database.js';

/** Runs one statement; it fails by throwing. */
export type ExecuteSql = (sql: string, context: ExecutionContext) => unknown;

export interface ExecutionContext {
  /** Statements with one number must go to one connection. They never overlap. */
  readonly connection: number;
  readonly signal?: AbortSignal;
}

export interface RunOptions {
  /** A function, or something that gives out connections, as `openDatabase` does. */
  readonly executor: ExecuteSql | Database;
  /** How many statements may run at once. Default: 4. */
  readonly maxWorkers?: number;
  /** Once it aborts, nothing more starts, what runs is cancelled, and open transactions are rolled back. */
  readonly signal?: AbortSignal;
  /** Called when a statement's outcome is known. */
  readonly onProgress?: (outcome: StatementOutcome, done: number, total: number) => void;
  /** Drops each view, and each table that the SQL fills, before creating it, so that a run can be repeated. */
  readonly replace?: boolean;
  /** Orders an unread statement by the tables that it names, rather than refusing to run. */
  readonly allowUnread?: boolean;
}

export interface StatementOutcome {
  readonly id: string;
  readonly file: string;
  readonly line: number;
  /** What was sent, or would have been. */
  readonly sql: string;
  /** Such as `CREATE VIEW staging.orders`. */
  readonly summary: string;
  /** `skipped` needed something that failed. `rolled-back` ran, in a transaction that did not finish. */
  readonly status: 'succeeded' | 'failed' | 'skipped' | 'rolled-back' | 'cancelled';
  /** Zero if it never started. */
  readonly elapsedMs: number;
  /** The message of what the executor threw. */
  readonly error?: string;
  /** The id of the statement whose failure skipped it or rolled it back. */
  readonly cause?: string;
}

export interface RunResult {
  readonly status: 'succeeded' | 'failed' | 'cancelled';
  readonly elapsedMs: number;
  /** In an order in which one worker could run them. */
  readonly statements: readonly StatementOutcome[];
  /** What was left out or guessed. */
  readonly notes: readonly string[];
}
