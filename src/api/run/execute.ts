import { setMaxListeners } from 'node:events';
import { append, groupBy, unique } from '../../graph/collections.js';
import { UsageError } from '../../project/usage-error.js';
import type { Plan, Step } from '../../run/model.js';
import { asDatabase, Connections } from './connections.js';
import type { RunOptions, RunResult, StatementOutcome } from './model.js';
import { notRun, performStep } from './perform.js';

export const DEFAULT_WORKERS = 4;

/** Starts each step as soon as all that it needs has succeeded. A failure is an outcome, and is not thrown. */
export async function executePlan(plan: Plan, options: RunOptions): Promise<RunResult> {
  const { executor, maxWorkers = DEFAULT_WORKERS } = options;
  if (typeof executor !== 'function' && typeof executor?.connect !== 'function')
    throw new UsageError('run needs an executor: a function that runs SQL, or what openDatabase gives.');
  if (!Number.isInteger(maxWorkers) || maxWorkers < 1)
    throw new UsageError(`maxWorkers must be a whole number from 1, not ${maxWorkers}.`);
  const started = performance.now();
  const statements = await new Run(plan, { ...options, maxWorkers }).toEnd();
  const any = (status: StatementOutcome['status']): boolean => statements.some((each) => each.status === status);
  const status = any('cancelled') ? 'cancelled' : any('failed') ? 'failed' : 'succeeded';
  return { status, elapsedMs: performance.now() - started, statements, notes: plan.notes };
}

class Run {
  private readonly ids: readonly string[];
  private readonly outcomes = new Map<string, StatementOutcome>();
  private readonly dependants = new Map<Step, Step[]>();
  private readonly unmet = new Map<Step, number>();
  /** For a step that cannot run: the statement that failed. */
  private readonly causes = new Map<Step, string>();
  private readonly ready: Step[];
  private next = 0;
  private readonly running = new Set<Promise<void>>();
  /** Each session that is in use, with the steps that wait for its connection. */
  private readonly busy = new Map<string, Step[]>();
  private readonly unfinished: Map<string | undefined, number>;
  private readonly connections: Connections;
  private readonly stop = new AbortController();

  constructor(
    private readonly plan: Plan,
    private readonly options: RunOptions & { readonly maxWorkers: number },
  ) {
    const { steps } = plan;
    this.ids = unique(steps.flatMap((step) => [...step.settings, ...step.statements].map(({ id }) => id)));
    for (const step of steps) {
      this.unmet.set(step, step.needs.length);
      for (const need of step.needs) append(this.dependants, need, step);
    }
    this.ready = steps.filter((step) => step.needs.length === 0);
    this.unfinished = new Map([...groupBy(steps, (step) => step.session)].map(([key, all]) => [key, all.length]));
    this.connections = new Connections(asDatabase(options.executor), options.maxWorkers);
    setMaxListeners(0, this.stop.signal);
  }

  async toEnd(): Promise<StatementOutcome[]> {
    const { signal } = this.options;
    const abort = (): void => this.stop.abort(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    try {
      for (this.startWhatIsReady(); this.running.size > 0; this.startWhatIsReady()) await Promise.race(this.running);
    } finally {
      // Only `onProgress` can throw. Nothing is left running behind the caller's back.
      if (this.running.size > 0) abort();
      await Promise.allSettled(this.running);
      signal?.removeEventListener('abort', abort);
      await this.connections.closeAll();
    }
    for (const step of this.plan.steps) this.leaveOut(step, [...step.settings, ...step.statements]);
    return this.ids.flatMap((id) => this.outcomes.get(id) ?? []);
  }

  private startWhatIsReady(): void {
    const { ready, running, busy } = this;
    while (this.next < ready.length && running.size < this.options.maxWorkers && !this.stop.signal.aborted) {
      const step = ready[this.next++] as Step;
      const queue = step.session === undefined ? undefined : busy.get(step.session);
      if (queue) {
        queue.push(step);
        continue;
      }
      if (step.session !== undefined) busy.set(step.session, []);
      const work: Promise<void> = this.perform(step).then(() => void running.delete(work));
      running.add(work);
    }
  }

  private async perform(step: Step): Promise<void> {
    const failure = step.settings.find(({ id }) => this.outcomes.get(id)?.status === 'failed');
    if (failure && !this.causes.has(step)) this.causes.set(step, failure.id);
    if (this.causes.has(step)) this.leaveOut(step, step.statements);
    else {
      for (const outcome of await performStep(step, this.connections, this.stop.signal)) {
        if (outcome.status === 'failed') this.causes.set(step, outcome.id);
        this.record(outcome);
      }
    }
    const cause = this.causes.get(step);
    if (step.session !== undefined) await this.leaveSession(step.session);
    for (const dependant of this.dependants.get(step) ?? []) {
      if (cause !== undefined && !this.causes.has(dependant)) this.causes.set(dependant, cause);
      if (countDown(this.unmet, dependant) === 0) this.ready.push(dependant);
    }
  }

  private async leaveSession(session: string): Promise<void> {
    if (countDown(this.unfinished, session) === 0) await this.connections.endSession(session);
    for (const step of this.busy.get(session) ?? []) this.ready.push(step);
    this.busy.delete(session);
  }

  private leaveOut(step: Step, statements: Step['settings']): void {
    for (const statement of statements) this.record(notRun(statement, this.causes.get(step)));
  }

  /** A setting is sent once for each connection. Its first outcome stands, unless it fails later. */
  private record(outcome: StatementOutcome): void {
    const earlier = this.outcomes.get(outcome.id);
    if (earlier && (outcome.status !== 'failed' || earlier.status === 'failed')) return;
    this.outcomes.set(outcome.id, outcome);
    this.options.onProgress?.(outcome, this.outcomes.size, this.ids.length);
  }
}

function countDown<Key>(counts: Map<Key, number>, key: Key): number {
  const left = (counts.get(key) ?? 0) - 1;
  counts.set(key, left);
  return left;
}
