import { TEMPLATE_LIMITS } from './budget.js';
import { TemplateError } from './error.js';
import type { Token } from './lexer.js';

const END: Token = { kind: 'end', text: '', line: 1 };

export class TokenStream {
  private at = 0;
  private nesting = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly file: string,
  ) {}

  get current(): Token {
    return this.peek(0);
  }

  peek(ahead: number): Token {
    return this.tokens[this.at + ahead] ?? this.tokens.at(-1) ?? END;
  }

  next(): Token {
    const token = this.current;
    this.at++;
    return token;
  }

  /** Whether a keyword or an operator stands here. */
  is(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'name' || token.kind === 'operator');
  }

  skip(text: string): boolean {
    const found = this.is(text);
    if (found) this.at++;
    return found;
  }

  expect(text: string): void {
    if (!this.skip(text)) this.unexpected(text);
  }

  name(): string {
    return this.current.kind === 'name' ? this.next().text : this.unexpected('a name');
  }

  get closing(): boolean {
    return this.current.kind === 'close';
  }

  close(): void {
    if (!this.closing) this.unexpected('the end of the tag');
    this.at++;
  }

  /** Items between commas, up to and including `closer`. */
  listUpTo<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.skip(closer)) {
      if (items.length > 0) this.expect(',');
      if (this.skip(closer)) break;
      items.push(item());
    }
    return items;
  }

  nested<T>(parse: () => T): T {
    if (++this.nesting > TEMPLATE_LIMITS.nesting)
      throw new TemplateError(`it is nested more than ${TEMPLATE_LIMITS.nesting} deep`, 'budget', {
        file: this.file,
        line: this.current.line,
      });
    const result = parse();
    this.nesting--;
    return result;
  }

  unexpected(wanted: string): never {
    return this.refuse(`expected ${wanted}, found ${this.current.text.trim() || 'the end'}`);
  }

  refuse(message: string, line = this.current.line): never {
    throw new TemplateError(message, 'syntax', { file: this.file, line });
  }
}
