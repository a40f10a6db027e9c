import type { Dialect } from './dialect.js';
import type { Parser } from './parsers/parser.js';
import type { Comments } from './tokens/comments.js';
import type { Token } from './tokens/token.js';

/** One attempt at one statement with one parser: what it may use, and what it has noticed. */
export interface Reading {
  /** The whole script. */
  readonly text: string;
  readonly dialect: Dialect;
  readonly comments: Comments;
  readonly parser: Parser;
  /** The statement stands in a procedure or block, where a bare name may be a variable. */
  readonly inRoutine: boolean;
  /** What could only be approximated. */
  readonly gaps: Set<string>;
  usedParser: boolean;
  /** What follows the `INTO` of a `SELECT`, which makes the query another kind of statement. */
  into?: readonly Token[];
}
