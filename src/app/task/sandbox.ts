import { type ChildProcess, fork } from 'node:child_process';
import { UNATTENDED_VARIABLE } from '../../git/command.js';
import { Failure, type Fault } from '../failure.js';
import { OUT_OF_MEMORY, type ResultOf, type Task, type TaskReply, type TaskRequest } from './model.js';

const WORKER = new URL('./app-task.worker.js', import.meta.url);
/** The rest of the cap is for code, buffers and the parser's own memory. */
const HEAP_SHARE = 0.75;

/** Ends the worker and any git that it started. */
function kill(child: ChildProcess): void {
  try {
    if (child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
  } catch {
    child.kill('SIGKILL');
  }
}

function causeOfDeath(output: string, ending: string | number | null, memoryMb: number): Fault {
  if (!output.includes(OUT_OF_MEMORY)) return { message: `The review's process ended (${ending}).`, transient: true };
  const advice = 'Narrow it with `include` in the config, or raise REVIEW_MEMORY_MB.';
  return { message: `The review needed more than its ${memoryMb} MB of memory. ${advice}`, transient: false };
}

/** Runs a task in a new process that has a memory cap, a deadline and none of this process's secrets. */
export function runSandboxed<T extends Task>(
  request: TaskRequest & { readonly task: T },
  deadlineSeconds: number,
  signal: AbortSignal,
): Promise<ResultOf<T>> {
  signal.throwIfAborted();
  const isPassedOn = (name: string): boolean =>
    UNATTENDED_VARIABLE.test(name) || /^(GIT_|NODE_(EXTRA_CA|USE_))/.test(name);
  const child = fork(WORKER, {
    execArgv: [`--max-old-space-size=${Math.floor(request.memoryMb * HEAP_SHARE)}`],
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => isPassedOn(name))),
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    detached: true,
  });
  return new Promise((resolve, reject) => {
    let settle: (() => void) | undefined;
    let output = '';
    const end = (outcome: () => void): void => {
      settle ??= outcome;
      kill(child);
    };
    const fail = (fault: Fault): void => end(() => reject(new Failure(fault)));
    const abort = (): void => end(() => reject(signal.reason));
    const advice = 'Narrow it with `include` in the config, or raise REVIEW_TIMEOUT_SECONDS.';
    const late = { message: `The review did not end within ${deadlineSeconds} s. ${advice}`, transient: false };
    const deadline = setTimeout(() => fail(late), deadlineSeconds * 1000);
    signal.addEventListener('abort', abort);
    child.stderr?.on('data', (chunk: Buffer) => (output = (output + chunk.toString()).slice(-20_000)));
    child.on('error', ({ message }) => fail({ message: `The review's process failed: ${message}`, transient: true }));
    child.on('message', (reply: TaskReply) =>
      'fault' in reply ? fail(reply.fault) : end(() => resolve(reply.result as ResultOf<T>)),
    );
    child.on('exit', () => kill(child));
    // Settled only now, so that the clone is not handed on while something still writes to it.
    child.on('close', (code, killedBy) => {
      clearTimeout(deadline);
      signal.removeEventListener('abort', abort);
      if (settle) settle();
      else reject(new Failure(causeOfDeath(output, killedBy ?? code, request.memoryMb)));
    });
    // A channel that breaks means a process that died, and `close` says why.
    child.send(request, () => {});
  });
}
