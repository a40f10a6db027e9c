import type { Constant } from './ast.js';
import { TEMPLATE_LIMITS, tooManyTokens } from './budget.js';
import { TemplateError } from './error.js';

export interface Token {
  /** `print` and `tag` open `{{` and `{%`; `close` ends either. */
  readonly kind: 'text' | 'comment' | 'print' | 'tag' | 'close' | 'name' | 'constant' | 'operator' | 'end';
  readonly text: string;
  readonly value?: Constant;
  readonly line: number;
}

const OPENER = /\{([{%#])([-+]?)/g;
const RAW = /\s*raw\s*(?:-%\}\s*|%\})/y;
const END_RAW = /\{%([-+]?)\s*endraw\s*(?:-%\}\s*|\+?%\})/g;
const CLOSE_TAG = /-%\}\s*|\+?%\}/y;
const CLOSE_PRINT = /-\}\}\s*|\}\}/y;
const SPACE = /\s+/y;
const NAME = /[\p{ID_Start}_]\p{ID_Continue}*/uy;
const FLOAT = /(?<!\.)\d[\d_]*(?:(?:\.\d[\d_]*)?e[-+]?\d[\d_]*|\.\d[\d_]*)/iy;
const INTEGER = /0b[01_]+|0o[0-7_]+|0x[\da-f_]+|[1-9][\d_]*|0[0_]*/iy;
const OPERATOR = /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y;
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))/gs;
const ESCAPED = new Map(
  Object.entries({
    n: '\n',
    t: '\t',
    r: '\r',
    a: '\x07',
    b: '\b',
    f: '\f',
    v: '\v',
    '\n': '',
    '\\': '\\',
    "'": "'",
    '"': '"',
  }),
);
const LONGEST_NUMBER = 4300;

export function tokenize(source: string, file: string, firstLine: number): Token[] {
  return new Lexer(source, file, firstLine).tokens();
}

class Lexer {
  private readonly found: Token[] = [];
  private at = 0;

  constructor(
    private readonly source: string,
    private readonly file: string,
    private line: number,
  ) {}

  tokens(): Token[] {
    for (let opener = this.find(OPENER); opener; opener = this.find(OPENER)) {
      this.textUpTo(opener.index, opener[2] === '-');
      this.advance(opener[0].length);
      if (opener[1] === '#') this.comment();
      else if (opener[1] === '{') this.inside('print', CLOSE_PRINT);
      else if (this.take(RAW) === undefined) this.inside('tag', CLOSE_TAG);
      else this.raw();
    }
    this.textUpTo(this.source.length, false);
    this.push('end', '');
    return this.found;
  }

  private comment(): void {
    const end = this.source.indexOf('#}', this.at);
    if (end < 0) this.refuse('a comment is not closed with #}');
    const text = this.source.slice(this.at, end);
    this.push('comment', text.replace(/[-+]$/, ''));
    this.advance(text.length + 2);
    if (text.endsWith('-')) this.take(SPACE);
  }

  private raw(): void {
    const end = this.find(END_RAW) ?? this.refuse('{% raw %} is not closed with {% endraw %}');
    this.textUpTo(end.index, end[1] === '-');
    this.advance(end[0].length);
  }

  private inside(kind: 'print' | 'tag', closer: RegExp): void {
    const { line } = this;
    this.push(kind, '');
    for (let brackets = 0; ;) {
      this.take(SPACE);
      if (this.at >= this.source.length) this.refuse(`${kind === 'tag' ? '{%' : '{{'} is not closed`, line);
      if (brackets === 0 && this.token('close', closer)) return;
      if (this.token('name', NAME) || this.string() || this.number()) continue;
      const operator = this.token('operator', OPERATOR) ?? this.refuse(`unexpected ${this.source[this.at]}`);
      if ('([{'.includes(operator)) brackets++;
      else if (')]}'.includes(operator) && --brackets < 0) this.refuse(`unexpected ${operator}`);
    }
  }

  private number(): boolean {
    const float = this.take(FLOAT);
    const text = float ?? this.take(INTEGER);
    if (text === undefined) return false;
    if (text.length > LONGEST_NUMBER || /__|_$/.test(text)) this.refuse('a number is malformed');
    const digits = text.replaceAll('_', '');
    this.push('constant', text, float === undefined ? BigInt(digits) : Number(digits));
    return true;
  }

  private string(): boolean {
    const { source, at } = this;
    const quote = source[at];
    if (quote !== "'" && quote !== '"') return false;
    let end = at + 1;
    while (end < source.length && source[end] !== quote) end += source[end] === '\\' ? 2 : 1;
    if (end >= source.length) this.refuse('a string is not closed');
    const text = source.slice(at + 1, end);
    this.push('constant', 'a string', text.includes('\\') ? this.unescaped(text) : text);
    this.advance(end + 1 - at);
    return true;
  }

  /** As in Python, an escape that means nothing keeps its backslash. */
  private unescaped(text: string): string {
    return text.replace(ESCAPE, (whole, octal?: string, byte?: string, short?: string, long?: string, other = '') => {
      if (other) return ESCAPED.get(other) ?? whole;
      const code = octal ? parseInt(octal, 8) : parseInt(byte ?? short ?? long ?? '', 16);
      return code > 0x10ffff ? this.refuse(`${whole} is no character`) : String.fromCodePoint(code);
    });
  }

  private textUpTo(end: number, trim: boolean): void {
    const text = this.source.slice(this.at, end);
    const kept = trim ? text.trimEnd() : text;
    if (kept) this.push('text', kept);
    this.advance(text.length);
  }

  private token(kind: Token['kind'], pattern: RegExp): string | undefined {
    const text = this.find(pattern)?.[0];
    if (text === undefined) return undefined;
    this.push(kind, text);
    this.advance(text.length);
    return text;
  }

  private take(pattern: RegExp): string | undefined {
    const text = this.find(pattern)?.[0];
    if (text !== undefined) this.advance(text.length);
    return text;
  }

  private find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.source);
  }

  private advance(length: number): void {
    for (const end = this.at + length; this.at < end; this.at++)
      if (this.source.charCodeAt(this.at) === 10) this.line++;
  }

  private push(kind: Token['kind'], text: string, value?: Constant): void {
    if (this.found.length >= TEMPLATE_LIMITS.tokens) tooManyTokens();
    this.found.push({ kind, text, value, line: this.line });
  }

  private refuse(message: string, line = this.line): never {
    throw new TemplateError(message, 'syntax', { file: this.file, line });
  }
}
