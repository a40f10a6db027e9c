import type { Idiom, SyntaxRules } from '../dialect.js';
import type { Reading } from '../reading.js';
import { Refusal } from '../refusal.js';
import type { Span } from '../tree.js';
import { matchPattern } from './pattern.js';
import { split, type Token } from './token.js';

/** A place in a run of tokens. Patterns are those of `matchPattern`. */
export class Cursor {
  at = 0;

  constructor(
    readonly tokens: readonly Token[],
    readonly reading: Reading,
    /** Where a fault is reported when there are no tokens. */
    private readonly place?: number,
  ) {}

  get syntax(): SyntaxRules {
    return this.reading.dialect.syntax;
  }

  speaks(idiom: Idiom): boolean {
    return this.syntax.idioms.includes(idiom);
  }

  get done(): boolean {
    return this.at >= this.tokens.length;
  }

  /** The offset of the next token, or else of the last. */
  get start(): number {
    return (this.peek() ?? this.tokens.at(-1))?.start ?? this.place ?? 0;
  }

  over(tokens: readonly Token[]): Cursor {
    return new Cursor(tokens, this.reading, this.start);
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  key(ahead = 0): string {
    return this.tokens[this.at + ahead]?.key ?? '';
  }

  /** No space stands before that token. */
  touches(ahead = 0): boolean {
    const end = this.peek(ahead - 1)?.end;
    return end !== undefined && end === this.peek(ahead)?.start;
  }

  next(): Token {
    const next = this.peek() ?? this.fail('more');
    this.at++;
    return next;
  }

  sees(pattern: string, ahead = 0): boolean {
    return matchPattern(this.tokens, this.at + ahead, pattern) >= 0;
  }

  take(pattern: string): boolean {
    const end = matchPattern(this.tokens, this.at, pattern);
    if (end >= 0) this.at = end;
    return end >= 0;
  }

  takeAny(patterns: readonly string[]): boolean {
    return patterns.some((pattern) => this.take(pattern));
  }

  expect(pattern: string): void {
    if (!this.take(pattern)) this.fail(pattern.toUpperCase().replaceAll('|', ' or '));
  }

  /** Steps over a parenthesised group, and gives a cursor on its content. */
  group(): Cursor {
    if (this.key() !== '(') this.fail('(');
    return this.over(this.next().items);
  }

  /** Takes tokens until `stop` sees its match outside any `CASE`, or to the end. */
  until(stop: string | ((cursor: Cursor) => boolean)): Cursor {
    const from = this.at;
    for (let cases = 0; !this.done; this.at++) {
      if (this.key(-1) === '.') continue;
      if (cases === 0 && (typeof stop === 'string' ? this.sees(stop) : stop(this))) break;
      if (this.key() === 'case') cases++;
      else if (this.key() === 'end' && cases > 0) cases--;
    }
    return this.over(this.since(from));
  }

  rest(): Cursor {
    const from = this.at;
    this.at = this.tokens.length;
    return this.over(this.since(from));
  }

  since(from: number): readonly Token[] {
    return this.tokens.slice(from, this.at);
  }

  spanSince(from: number): Span {
    return { start: this.tokens[from]?.start ?? this.start, end: this.peek(-1)?.end ?? this.start };
  }

  /** Reads all that is left with `read`, which must use it up. */
  whole<T>(read: (cursor: Cursor) => T): T {
    const result = read(this);
    if (!this.done) this.fail();
    return result;
  }

  /** Reads all that is left as a comma-separated list. */
  list<T>(read: (cursor: Cursor) => T): T[] {
    return split(this.rest().tokens).map((part) => this.over(part).whole(read));
  }

  fail(expected?: string): never {
    const shown = (each: Token): string =>
      each.kind === 'string' ? 'a string' : each.kind === 'number' ? 'a number' : `"${each.text.slice(0, 40)}"`;
    const [found, last] = [this.peek(), this.tokens.at(-1)];
    const reason = !found
      ? `expected ${expected ?? 'more'}${last ? ` after ${shown(last)}` : ''}`
      : expected === undefined
        ? `did not expect ${shown(found)}`
        : `expected ${expected}, found ${shown(found)}`;
    throw new Refusal(reason, this.start);
  }
}
