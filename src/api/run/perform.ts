import type { Statement, Step } from '../../run/model.js';
import type { Connections, Lease } from './connections.js';
import type { StatementOutcome } from './model.js';

export function notRun(statement: Statement, cause: string | undefined): StatementOutcome {
  if (cause === undefined) return { ...statement, status: 'cancelled', elapsedMs: 0 };
  return { ...statement, status: 'skipped', elapsedMs: 0, cause };
}

/** Sends a step's statements, after any settings that its connection lacks. It never throws. */
export async function performStep(
  step: Step,
  connections: Connections,
  signal?: AbortSignal,
): Promise<StatementOutcome[]> {
  let lease: Lease | undefined;
  const attempt = async (statement: Statement): Promise<StatementOutcome> => {
    const started = performance.now();
    try {
      lease ??= await connections.take(step);
      if (signal?.aborted) return notRun(statement, undefined);
      await lease.connection.execute(statement.sql, signal);
      if (step.session !== undefined || step.settings.includes(statement)) lease.sent.add(statement);
      return { ...statement, status: 'succeeded', elapsedMs: performance.now() - started };
    } catch (error) {
      const elapsedMs = performance.now() - started;
      if (signal?.aborted) return { ...statement, status: 'cancelled', elapsedMs };
      return {
        ...statement,
        status: 'failed',
        elapsedMs,
        error: error instanceof Error ? error.message : String(error),
      };
    }
  };

  lease = await connections.take(step).catch(() => undefined);
  const outcomes: StatementOutcome[] = [];
  const settings = step.settings.filter((setting) => !lease?.sent.has(setting));
  for (const statement of [...settings, ...step.statements]) {
    const outcome = await attempt(statement);
    outcomes.push(outcome);
    if (outcome.status !== 'succeeded') break;
  }
  const last = outcomes.at(-1) as StatementOutcome;
  const failed = last.status !== 'succeeded';
  const begun = outcomes.length > settings.length + 1;
  if (failed && begun) await lease?.connection.execute('ROLLBACK').catch(() => undefined);
  if (lease) await connections.give(step, lease, failed);
  if (!failed) return outcomes;

  const cause = last.status === 'failed' ? last.id : undefined;
  const undone = (outcome: StatementOutcome, at: number): StatementOutcome =>
    at < settings.length || outcome === last ? outcome : { ...outcome, status: 'rolled-back', ...(cause && { cause }) };
  const rest = step.statements.slice(Math.max(outcomes.length - settings.length, 0));
  return [...outcomes.map(undone), ...rest.map((statement) => notRun(statement, cause))];
}
