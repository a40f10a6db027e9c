import type { Progress } from '../project/load.js';
import { figure } from '../report/words.js';
import { isTerminal } from './terminal.js';

const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Shows how far a long run has come, on a terminal only, and leaves no trace. */
export async function withProgress<Result>(work: (onProgress?: Progress) => Promise<Result>): Promise<Result> {
  if (!isTerminal(process.stderr) || process.env.TERM === 'dumb') return work();
  // The analysis never yields, so a timer would not fire: the clock is read as each file comes up.
  let due = performance.now() + QUIET_MS;
  let shown = false;
  try {
    return await work((done, total) => {
      if (performance.now() < due && !(shown && done === total)) return;
      [due, shown] = [performance.now() + REDRAW_MS, true];
      const text = done < total ? `Reading ${figure(done)} of ${figure(total)} files` : 'Tracing columns';
      process.stderr.write(`${CLEAR_LINE}${text}…`);
    });
  } finally {
    if (shown) process.stderr.write(CLEAR_LINE);
  }
}
