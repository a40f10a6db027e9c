import picocolors from 'picocolors';
import { logSafe } from '../report/safe-text.js';

/** `NO_COLOR` wins, then `FORCE_COLOR`; otherwise only a terminal gets colour. */
export function takesColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return isTerminal(stream) && TERM !== 'dumb';
}

export const isTerminal = (stream: { readonly isTTY?: boolean }): boolean => stream.isTTY === true;

/** Writes to standard error. A message may quote a pull request, so it cannot steer a terminal or a CI runner. */
export function complain(level: 'error' | 'warning', message: string): void {
  const { bold, red, yellow } = picocolors.createColors(takesColour(process.stderr));
  const label = bold((level === 'error' ? red : yellow)(`${level}:`));
  process.stderr.write(`${label} ${logSafe(message).replaceAll('\n', `\n${' '.repeat(level.length + 2)}`)}\n`);
}

/** A reader such as `head` may leave early. The run still ends with its own exit code. */
export function ignoreClosedPipes(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    complain('error', `The result could not be written: ${error.message}`);
    process.exit(2);
  });
}
