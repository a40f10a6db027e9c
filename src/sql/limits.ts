import { Refusal } from './refusal.js';
import type { Unread } from './tree.js';

/** Stated in docs/security.md. */
export const SQL_LIMITS = {
  /** In one script. Each costs some hundred bytes by the time it is analysed. */
  tokens: 2_000_000,
  statements: 100_000,
  /** Deeper than any real statement, and shallow enough for everything that recurses over the tokens. */
  brackets: 300,
  /** SQL in a string in SQL in a string… Each level is scanned again. */
  strings: 4,
  /** Each step that makes new columns wraps the query in one more level. */
  pipeSteps: 200,
} as const;

/** The input is past a limit. Names alone may not tell all that it does, so its file counts as not scanned. */
export class PastLimit extends Refusal {
  static tooMany(limit: number, what: string, start?: number): PastLimit {
    return new PastLimit(`it has more than ${limit.toLocaleString('en')} ${what}`, start);
  }

  static tooDeep(start?: number): PastLimit {
    return new PastLimit('it is nested too deeply', start);
  }
}

/** Stands for text that is not looked at. */
export function unscanned({ message, start }: Refusal): Unread {
  return { kind: 'unread', reason: message, start, tables: [], words: [], star: false, canonical: '', pastLimit: true };
}

/** Whatever was thrown, as a reason to give. A full stack is a limit like any other. */
export function asRefusal(error: unknown, start?: number): Refusal {
  if (error instanceof Refusal) return error;
  return error instanceof RangeError
    ? PastLimit.tooDeep(start)
    : new Refusal(`internal error: ${String(error)}`, start);
}
