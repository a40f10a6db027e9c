import type { Comment, Span } from '../tree.js';
import type { ScannedComment } from './scanner.js';
import { isQuery, spanOf, type Token } from './token.js';

const BLANK = /[^\S\r\n]/;
const AFTER_ITEM = /[^\S\r\n]|[,;)]/;
const LINE_BREAK = /[\r\n]/;

/** Tells which comments of a script belong to which of its parts. */
export class Comments {
  private readonly byStart = new Map<number, ScannedComment>();
  private readonly byEnd = new Map<number, ScannedComment>();
  private readonly list: ScannedComment[] = [];
  private hasMarks = false;

  constructor(private readonly text: string) {}

  add(comments: readonly ScannedComment[]): void {
    for (const comment of comments) {
      this.list.push(comment);
      this.hasMarks ||= comment.text.includes('[');
      // An optimiser's hint describes nothing.
      if (comment.text.startsWith('+')) continue;
      this.byStart.set(comment.start, comment);
      this.byEnd.set(comment.end, comment);
    }
  }

  all(): Comment[] {
    return this.list.map(plain).sort((one, other) => one.start - other.start);
  }

  /** The comments of a select item, column definition or assignment, in the order of the text. */
  of(tokens: readonly Token[]): Comment[] | undefined {
    if (this.list.length === 0 || tokens.length === 0) return undefined;
    const span = spanOf(tokens);
    const found = [
      ...(this.above(span) ?? []),
      ...(this.hasMarks ? this.inside(tokens, []) : []),
      ...this.after(span.end),
    ];
    return found.length > 0 ? found : undefined;
  }

  /** Comments alone on the lines directly above, and any just before it on its own line. */
  above({ start }: Span): Comment[] | undefined {
    const found: Comment[] = [];
    let beside = true;
    for (let at = this.skipBack(start); ;) {
      if (!this.byEnd.has(at) && this.text[at - 1] === ',' && beside) {
        at = this.skipBack(at - 1);
        if (!this.startsLine(at)) break;
      }
      if (!this.byEnd.has(at) && LINE_BREAK.test(this.text.charAt(at - 1))) {
        at = this.skipBack(at - (this.text.startsWith('\r\n', at - 2) ? 2 : 1));
        beside = false;
      }
      const comment = this.byEnd.get(at);
      if (!comment) break;
      at = this.skipBack(comment.start);
      const alone = this.startsLine(at) || (this.text[at - 1] === ',' && this.startsLine(this.skipBack(at - 1)));
      if (!beside && !alone) break;
      found.push(plain(comment));
    }
    return found.length > 0 ? found.reverse() : undefined;
  }

  private startsLine(at: number): boolean {
    return at === 0 || LINE_BREAK.test(this.text.charAt(at - 1)) || this.text[at - 1] === '\ufeff';
  }

  /** Back over blanks, but not into a comment that ends in some. */
  private skipBack(from: number): number {
    let at = from;
    while (at > 0 && !this.byEnd.has(at) && BLANK.test(this.text.charAt(at - 1))) at--;
    return at;
  }

  private skip(from: number, pattern: RegExp): number {
    let at = from;
    while (pattern.test(this.text.charAt(at))) at++;
    return at;
  }

  /** Comments on the rest of the line. One between a comma and the next item belongs to that item. */
  private after(end: number): Comment[] {
    const found: Comment[] = [];
    let pastComma = false;
    for (let from = end; ;) {
      const at = this.skip(from, AFTER_ITEM);
      const comment = this.byStart.get(at);
      if (!comment) return found;
      pastComma ||= this.text.slice(from, at).includes(',');
      from = this.skip(comment.end, BLANK);
      const leadsNext = pastComma && !this.byStart.has(from) && /[^\r\n]/.test(this.text.charAt(from));
      if (!leadsNext) found.push(plain(comment));
    }
  }

  /** Within a long expression most comments explain a branch, so only marks count. A subquery keeps its own. */
  private inside(tokens: readonly Token[], found: Comment[], nested = false): Comment[] {
    const marksAfter = (end: number): void => {
      for (let comment, at = end; (comment = this.byStart.get(this.skip(at, /\s/))); at = comment.end)
        if (comment.text.includes('[')) found.push(plain(comment));
    };
    tokens.forEach((each, index) => {
      if (each.kind === 'group' && !isQuery(each.items)) {
        marksAfter(each.start + 1);
        this.inside(each.items, found, true);
      }
      if (nested || index < tokens.length - 1) marksAfter(each.end);
    });
    return found;
  }
}

function plain({ text, start }: Comment): Comment {
  return { text, start };
}
