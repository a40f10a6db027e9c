import type { SyntaxRules } from '../dialect.js';
import type { Comment } from '../tree.js';
import { PastLimit, SQL_LIMITS } from '../limits.js';
import { words } from '../words.js';
import { directiveAt } from './directives.js';
import { readQuoted, type Quoting } from './quotes.js';
import { token, type Token, type TokenKind } from './token.js';

export interface ScannedComment extends Comment {
  readonly end: number;
}

export interface Scanned {
  /** Flat: brackets are symbols. */
  readonly tokens: readonly Token[];
  readonly comments: readonly ScannedComment[];
}

const LETTER = String.raw`A-Za-z_\u00a1-\u167f\u1681-\u1fff\u2070-\u2fff\u3001-\ufefe\uff00-\uffff`;
const PLACEHOLDER = String.raw`\$\{[\w:.-]{1,99}\}|\$\(\w{1,99}\)`;
const wordOf = (more: string): RegExp =>
  new RegExp(String.raw`(?:[${LETTER}\d${more}]+|${PLACEHOLDER}|\$){1,999}`, 'y');
const WORD = wordOf('');
const HASH_WORD = wordOf('#');
const WORD_START = new RegExp(String.raw`[${LETTER}]|${PLACEHOLDER}`, 'y');
const SPACE = /[\s\x7f-\x9f\u200b-\u200f\u2060]/;
const NUMBER = /0x[\da-f]+|0b[01]+|(?:\d[\d_]*(?:\.(?!\.)\d*)?|\.\d+)(?:e[+-]?\d+)?(?:(?:bd|[lsydfkmg])\b)?/iy;
const DIGITS = /\d+/y;
const KEYWORD_AFTER_NUMBER = /(?:as|and|or|then|else|end|from|when)\b/iy;
const SYMBOL =
  /->>|#>>|<=>|<->|<#>|-\|-|!~~?\*?|~~?\*?|<<=|>>=|\|\|\/?|\|[>/]|::|:=|=>|->|#[>-]|<[>=<@]|>[>=]|[!=^]=|![<>]|@[>@?]|\?[|&](?!\|)|&[&<>]|\*\*|\/\/|\^@|\.\.|[^]/y;
const VARIABLE = new RegExp(String.raw`(?:@@?[$#]?|\$)[${LETTER}\d][${LETTER}\d$#]*`, 'y');
const STAGE = /@(?:"[^"\n]*"|[^\s,;()'"])+/y;
const DOLLAR_TAG = /\$(?:[A-Za-z_]\w{0,63})?\$/y;
const REST_OF_LINE = /[^\r\n]*/y;
const BRACKET_NAME = /\[[A-Za-z_#][\w $#-]{0,127}\]/y;
const STRING_PREFIX = /^(?:[nebxru]|rb|br|n?q|_(?:utf|latin|binary|ascii)\w*)$/i;
const END_OF_ROWS = /^\\\.[ \t]*$/gm;
const PAIRS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };
const BEFORE_NAMES = words('select from join into update table view as by on and or where set distinct exists , . =');

/**
 * Finds the tokens, comments and terminators of a script, in linear time.
 * `offset` is where the text stands in a larger one, as a routine's body does. Too many tokens are a `PastLimit`.
 */
export function scan(text: string, syntax: SyntaxRules, offset = 0): Scanned {
  const first = new Scanner(text, syntax, offset, false).run();
  // One stray quote pairs up with those of every later statement. Confined to its own, it spares them.
  const stray = first.tokens.some(({ kind }) => kind === 'unclosed');
  return stray ? new Scanner(text, syntax, offset, true).run() : first;
}

class Scanner {
  private readonly tokens: Token[] = [];
  private readonly comments: ScannedComment[] = [];
  /** Closers that the rest of the text lacks, so that none is searched for twice. */
  private readonly absent = new Set<string>();
  private at = 0;
  private lineStart = true;
  private statementStart = 0;
  private delimiter = ';';
  /** The line of a `\copy`, which needs no semicolon. */
  private endsWithLine = false;
  private depth = 0;
  /** Inside MySQL's conditional comment, whose content is SQL. */
  private conditional = false;

  constructor(
    private readonly text: string,
    private readonly syntax: SyntaxRules,
    private readonly offset: number,
    private readonly confineQuotes: boolean,
  ) {}

  run(): Scanned {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (code === 10 || code === 13) {
        if (this.endsWithLine && this.depth === 0) this.terminate(';', this.at);
        this.lineStart = true;
        this.at++;
      } else if (code <= 32 || (code > 126 && SPACE.test(text.charAt(this.at)))) this.at++;
      else if (!this.comment() && !(this.lineStart && this.directive())) {
        this.lineStart = false;
        this.token(text.charAt(this.at));
      }
    }
    return { tokens: this.tokens, comments: this.comments };
  }

  /** The offset after a match here, or 0. */
  private match(pattern: RegExp, at = this.at): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : 0;
  }

  private emit(kind: TokenKind, end: number, text = this.text.slice(this.at, end)): void {
    if (this.tokens.length >= SQL_LIMITS.tokens)
      throw PastLimit.tooMany(SQL_LIMITS.tokens, 'tokens', this.at + this.offset);
    this.tokens.push(token(kind, text, this.at + this.offset, end + this.offset));
    this.at = end;
  }

  private terminate(key: string, end: number): void {
    const statement = this.tokens.slice(this.statementStart);
    this.emit('terminator', end, key);
    this.statementStart = this.tokens.length;
    this.depth = 0;
    this.endsWithLine = false;
    if (statement[0]?.key !== 'copy' || !statement.some((each) => each.key === 'stdin')) return;
    if (this.absent.has('\\.')) return;
    const afterRows = this.match(END_OF_ROWS);
    if (afterRows) this.at = afterRows;
    else this.absent.add('\\.');
  }

  private directive(): boolean {
    const found = directiveAt(this.text, this.at, this.syntax, this.tokens.length === this.statementStart);
    if (!found) return false;
    if (found.ends) this.terminate(found.ends, found.end);
    this.at = found.end;
    this.delimiter = found.delimiter ?? this.delimiter;
    return true;
  }

  private comment(): boolean {
    const { text, at, syntax } = this;
    const char = text[at];
    if (char !== '-' && char !== '/' && char !== '#' && char !== '*') return false;
    const pair = text.slice(at, at + 2);
    if (pair === '/*') return this.blockComment();
    if (pair === '*/' && this.conditional) {
      this.conditional = false;
      this.at += 2;
      return true;
    }
    // No statement starts with `#` or `//`. The generic dialect tells `# text` from the temporary table `#name`.
    const idle = this.tokens.length === this.statementStart;
    const hash = char === '#' && (syntax.lineComment === '#' || idle || (syntax.client === 'any' && /^#\s/.test(pair)));
    const slashes = pair === '//' && (syntax.lineComment === '//' || idle) && !/[:/]/.test(text.charAt(at - 1));
    if (pair !== '--' && !hash && !slashes) return false;
    const end = this.match(REST_OF_LINE);
    const content = text.slice(at + (hash ? 1 : 2), end);
    this.delimiter = /^#SET TERMINATOR (\S{1,16})/i.exec(content)?.[1] ?? this.delimiter;
    // The cells of an exported Databricks notebook need no semicolons.
    if (content.startsWith(' COMMAND ----------')) {
      this.terminate('go', end);
      return true;
    }
    return this.emitComment(content, end);
  }

  private emitComment(text: string, end: number): true {
    this.comments.push({ text, start: this.at + this.offset, end: end + this.offset });
    this.at = end;
    return true;
  }

  private blockComment(): true {
    const { text, at, syntax } = this;
    const conditional = syntax.client === 'mysql' && this.match(/\/\*M?!\d*/y);
    if (conditional) {
      this.conditional = true;
      this.at = conditional;
      return true;
    }
    const end = (syntax.nestedComments && this.endOfNestedComment()) || this.find('*/', at + 2) + 2;
    if (end > at + 2) return this.emitComment(text.slice(at + 2, end - 2), end);
    this.emit('unclosed', at + 2, 'a comment');
    return true;
  }

  private endOfNestedComment(): number {
    if (this.absent.has('nested')) return 0;
    const marks = /\/\*|\*\//g;
    marks.lastIndex = this.at;
    for (let depth = 0, found; (found = marks.exec(this.text));) {
      depth += found[0] === '/*' ? 1 : -1;
      if (depth === 0) return marks.lastIndex;
    }
    this.absent.add('nested');
    return 0;
  }

  private find(closer: string, from: number): number {
    // Many different tags that never close would each cost a search.
    const index = this.absent.has(closer) || this.absent.size > 32 ? -1 : this.text.indexOf(closer, from);
    if (index < 0) this.absent.add(closer);
    return index;
  }

  private token(char: string): void {
    const { text, at, syntax, delimiter } = this;
    if (delimiter !== ';' && text.startsWith(delimiter, at)) return this.terminate('go', at + delimiter.length);
    switch (char) {
      case ';':
        return this.terminate(';', at + 1);
      case '(':
      case ')':
        this.depth += char === '(' ? 1 : -1;
        return this.emit('symbol', at + 1, char);
      case ',':
        return this.emit('symbol', at + 1, char);
      case "'":
        return this.quotes('string', at);
      case '"':
        return this.quotes(syntax.doubleQuotes === 'name' ? 'quoted' : 'string', at);
      case '`':
        return this.quotes('quoted', at);
      case '\\':
        return this.metaCommand();
      case '[':
        if (this.opensName()) return this.quoted('quoted', at + 1, { closer: ']', backslashes: false, doubling: true });
        break;
      case '$':
      case '@':
        if (this.sigil()) return;
        break;
      case '#':
        if (syntax.hashNames && this.match(/##?[\w$]/y)) return this.word();
    }
    if (this.match(WORD_START)) return this.word();
    if (!this.number(char)) this.emit('symbol', this.match(SYMBOL));
  }

  private sigil(): boolean {
    const { text, at, syntax } = this;
    const body = syntax.dollarQuotes ? this.match(DOLLAR_TAG) : 0;
    if (body) {
      const tag = text.slice(at, body);
      const close = this.find(tag, body);
      if (close < 0) this.emit('unclosed', body, tag);
      else this.emit('string', close + tag.length, text.slice(body, close));
      return true;
    }
    const end = (syntax.stages && this.match(STAGE)) || this.match(VARIABLE);
    if (end) this.emit('variable', this.beforeDelimiter(end));
    return end > 0;
  }

  /** `END$$` under `DELIMITER $$`. */
  private beforeDelimiter(end: number): number {
    const inside = this.delimiter === ';' ? -1 : this.text.slice(this.at, end).indexOf(this.delimiter);
    return inside > 0 ? this.at + inside : end;
  }

  private word(): void {
    const { text, at } = this;
    const end = this.beforeDelimiter(this.match(this.syntax.hashNames ? HASH_WORD : WORD));
    const word = text.slice(at, end);
    const next = text[end];
    const beforeString = next === "'" || (next === '"' && this.syntax.doubleQuotes === 'string');
    if (beforeString && STRING_PREFIX.test(word)) return this.prefixedString(word.toLowerCase(), end);
    if (next === '&' && word.toLowerCase() === 'u' && /['"]/.test(text.charAt(end + 1)))
      return this.quotes(text[end + 1] === "'" ? 'string' : 'quoted', end + 1);
    this.emit('word', end, word);
  }

  private prefixedString(prefix: string, quote: number): void {
    if (!prefix.endsWith('q')) {
      // A raw string still cannot end on a backslash in BigQuery, but can in Spark.
      const raw = prefix.includes('r') && prefix.length < 3 && !this.syntax.tripleQuotes;
      return this.quotes('string', quote, raw ? false : prefix === 'e' || undefined);
    }
    const opener = this.text.charAt(quote + 1);
    this.quoted('string', quote + 2, { closer: `${PAIRS[opener] ?? opener}'`, backslashes: false, doubling: false });
  }

  private quotes(kind: TokenKind, at: number, escapes?: boolean): void {
    const { text, syntax } = this;
    const quote = text.charAt(at);
    const triple = syntax.tripleQuotes && kind === 'string' && text.startsWith(quote.repeat(3), at);
    const closer = triple ? quote.repeat(3) : quote;
    const backslashes = kind === 'string' && (escapes ?? syntax.backslashEscapes);
    this.quoted(kind, at + closer.length, { closer, backslashes, doubling: !triple });
  }

  private quoted(kind: TokenKind, from: number, quoting: Quoting): void {
    const { closer } = quoting;
    const found = this.absent.has(closer) || this.absent.size > 32 ? undefined : readQuoted(this.text, from, quoting);
    if (!found) this.absent.add(closer);
    const overruns = found && this.confineQuotes && closer.length === 1 && /;[ \t]*(?:--.*)?[\r\n]/.test(found.content);
    if (found && !overruns) this.emit(kind, found.end, found.content);
    else this.emit('unclosed', Math.min(from, this.text.length), 'a quote');
  }

  private opensName(): boolean {
    const { bracketNames } = this.syntax;
    if (bracketNames !== 'guess') return bracketNames;
    const end = this.match(BRACKET_NAME);
    const previous = this.tokens.at(-1);
    if (!end || !previous || previous.key === 'array') return false;
    const subscripts = previous.end === this.at + this.offset && /[\w)\]"`]/.test(this.text.charAt(this.at - 1));
    if (subscripts) return false;
    return (
      BEFORE_NAMES.has(previous.key) || previous.kind !== 'symbol' || /[. ]/.test(this.text.slice(this.at, end + 1))
    );
  }

  private number(char: string): boolean {
    const { text, at } = this;
    if (char !== '.' && (char < '0' || char > '9')) return false;
    const previous = this.tokens.at(-1);
    const touches = previous?.end === at + this.offset;
    if (char === '.' && touches && /[\w)\]"`]/.test(text.charAt(at - 1)) && previous.key !== 'select') return false;
    const end = this.match(touches && previous.key === '.' ? DIGITS : NUMBER);
    if (!end) return false;
    const goesOn = /\w/.test(text.charAt(end)) && !this.match(KEYWORD_AFTER_NUMBER, end);
    // `2020_sales` is a name, and so is the `project-1` of `project-1.sales`.
    if (goesOn && text[end - 1] === '.') this.emit('number', end - 1);
    else if (goesOn && !text.slice(at, end).includes('.')) this.word();
    else this.emit('number', end);
    return true;
  }

  /** psql's backslash commands. `\copy` is a statement, and those that start with `g` send one. */
  private metaCommand(): void {
    const { at } = this;
    if (this.match(/\\copy\b/iy)) {
      this.terminate(';', at + 1);
      this.endsWithLine = true;
    } else if (this.match(/\\(?:g\w*|crosstabview|watch)\b/iy)) this.terminate(';', this.match(REST_OF_LINE));
    else if (this.match(/\\(?!N\b)[a-z!.?]/iy)) this.at = this.match(REST_OF_LINE);
    else this.emit('symbol', at + 1);
  }
}
