import type { Dialect } from './dialect.js';
import { asRefusal } from './limits.js';
import { namesOnly } from './names-only.js';
import type { Parser } from './parsers/parser.js';
import type { Reading } from './reading.js';
import type { Refusal } from './refusal.js';
import type { Comments } from './tokens/comments.js';
import { Cursor } from './tokens/cursor.js';
import { flatten, type Token } from './tokens/token.js';
import type { ParsedStatement, Statement } from './tree.js';

export type Outcome = Pick<ParsedStatement, 'tree' | 'reader' | 'gaps'>;

/** Takes the statements of one script down the parsers in turn, and at last to their names alone. */
export class Ladder {
  constructor(
    readonly text: string,
    readonly dialect: Dialect,
    readonly comments: Comments,
    private readonly parsers: readonly [Parser, ...Parser[]],
  ) {}

  /** A cursor for looking at tokens, where nothing is parsed. */
  cursor(tokens: readonly Token[]): Cursor {
    return new Cursor(tokens, this.reading(this.parsers[0], false));
  }

  private reading(parser: Parser, inRoutine: boolean): Reading {
    const { text, dialect, comments } = this;
    return { text, dialect, comments, parser, inRoutine, gaps: new Set(), usedParser: false };
  }

  read(tokens: readonly Token[], inRoutine: boolean, read: (cursor: Cursor) => Statement[]): Outcome[] {
    let refusal: Refusal | undefined;
    for (const parser of this.parsers) {
      const reading = this.reading(parser, inRoutine);
      try {
        const trees = read(new Cursor(tokens, reading));
        const gaps = reading.gaps.size > 0 ? [...reading.gaps] : undefined;
        return trees.map((tree) => ({ tree, reader: reading.usedParser ? parser.name : 'scanner', gaps }));
      } catch (error) {
        const next = asRefusal(error, tokens[0]?.start);
        // The parser that got furthest found the real fault.
        if (!refusal || (next.start ?? 0) > (refusal.start ?? 0)) refusal = next;
        // No other parser can mend what failed before any was asked.
        if (!reading.usedParser) break;
      }
    }
    return [this.unread(flatten(tokens), refusal as Refusal)];
  }

  unread(flat: readonly Token[], refusal: Refusal): Outcome {
    return { tree: namesOnly(flat, refusal, this.reading(this.parsers[0], false)), reader: 'names-only' };
  }
}
