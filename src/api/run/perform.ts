import type { Connection } from '../../host/database.js';
import type { Statement, Step } from '../../run/model.js';
import type { Connections, Lease } from './connections.js';
import type { StatementOutcome } from './model.js';

/** `cause` is the statement that failed; without one, the run was aborted. */
export function notRun(statement: Statement, cause: string | undefined): StatementOutcome {
  if (cause === undefined) return { ...statement, status: 'cancelled', elapsedMs: 0 };
  return { ...statement, status: 'skipped', elapsedMs: 0, cause };
}

/** Sends a step's statements, after any settings that its connection lacks. It never throws. */
export async function performStep(
  step: Step,
  connections: Connections,
  signal: AbortSignal,
): Promise<StatementOutcome[]> {
  let lease: Lease;
  try {
    lease = await connections.take(step);
  } catch (error) {
    const [first, ...others] = step.statements;
    return [failure(first, error, 0), ...others.map((statement) => notRun(statement, first.id))];
  }
  const settings = step.settings.filter((setting) => !lease.sent.has(setting));
  const outcomes: StatementOutcome[] = [];
  for (const statement of [...settings, ...step.statements]) {
    const outcome = await attempt(statement, lease.connection, signal);
    outcomes.push(outcome);
    if (outcome.status !== 'succeeded') break;
    lease.sent.add(statement);
  }
  const last = outcomes.at(-1) as StatementOutcome;
  const failed = last.status !== 'succeeded';
  // Only a transaction has a second statement.
  const tried = Math.max(outcomes.length - settings.length, 0);
  if (failed && tried > 1) await attempt({ ...last, sql: 'ROLLBACK' }, lease.connection);
  await connections.give(step, lease, failed);
  if (!failed) return outcomes;

  const cause = last.status === 'failed' ? last.id : undefined;
  const undone = (outcome: StatementOutcome, at: number): StatementOutcome =>
    at < settings.length || outcome === last ? outcome : { ...outcome, status: 'rolled-back', ...(cause && { cause }) };
  return [...outcomes.map(undone), ...step.statements.slice(tried).map((statement) => notRun(statement, cause))];
}

async function attempt(statement: Statement, connection: Connection, signal?: AbortSignal): Promise<StatementOutcome> {
  if (signal?.aborted) return notRun(statement, undefined);
  const started = performance.now();
  try {
    await connection.execute(statement.sql, signal);
    return { ...statement, status: 'succeeded', elapsedMs: performance.now() - started };
  } catch (error) {
    const elapsedMs = performance.now() - started;
    return signal?.aborted ? { ...statement, status: 'cancelled', elapsedMs } : failure(statement, error, elapsedMs);
  }
}

function failure(statement: Statement, error: unknown, elapsedMs: number): StatementOutcome {
  return { ...statement, status: 'failed', elapsedMs, error: error instanceof Error ? error.message : String(error) };
}
