import { parseMark } from '../../../lineage/marks.js';
import type { Comment, SelectItem, Span } from '../../../sql/tree.js';
import type { Source } from '../sources.js';

interface Segment {
  readonly start: number;
  lineAt(offset: number): number;
}

/** A place in rendered SQL, and the place in the script's text where that part was written. */
export type Anchor = readonly [offset: number, at: number];

/** All that a script's spans point into: its own source, then the modules and SQL that it uses. */
export class ScriptText {
  text = '';
  /** Where the script's own source ends. */
  ownLength = 0;
  /** Comments that are marks, in the Python source. */
  readonly marks: Comment[] = [];
  private readonly segments: Segment[] = [];
  private readonly markedModules: {
    readonly base: number;
    readonly text: string;
    readonly marks: Map<number, Comment>;
  }[] = [];

  /** Everything in an imported module counts as standing where the script first uses it. */
  addModule(source: Source, usedAt: number): number {
    const base = this.add(source.text, this.text === '' ? source.lineAt : () => this.lineAt(usedAt));
    if (base === 0) this.ownLength = source.text.length;
    const marks = new Map<number, Comment>();
    for (const { text, start } of source.program.comments) {
      if (!/\bpii\b|\[ ?(owner|tags) ?:/i.test(text) || !parseMark(text).mark) continue;
      const comment = { text, start: base + start };
      marks.set(lineStart(source.text, start), comment);
      if (base === 0) this.marks.push(comment);
    }
    if (marks.size > 0) this.markedModules.push({ base, text: source.text, marks });
    return base;
  }

  addSql(sql: string, anchors: readonly Anchor[]): number {
    return this.add(sql, (offset) =>
      this.lineAt((anchors.findLast(([from]) => from <= offset) ?? anchors[0])?.[1] ?? 0),
    );
  }

  readonly lineAt = (offset: number): number => {
    const segment = this.segments.findLast(({ start }) => start <= offset);
    return segment?.lineAt(offset - segment.start) ?? 1;
  };

  /** The marks at the end of the span's last line, and alone on the line above its first. */
  marksOn(span: Span): Comment[] {
    const module = this.markedModules.find(({ base, text }) => base <= span.start && span.end <= base + text.length);
    if (!module) return [];
    const { base, text, marks } = module;
    const first = lineStart(text, span.start - base);
    const previous = first > 0 ? lineStart(text, first - 1) : -1;
    const above = marks.get(previous);
    const alone = above && text.slice(previous, above.start - base).trim() === '';
    return [alone ? above : undefined, marks.get(lineStart(text, span.end - base))].filter(
      (mark) => mark !== undefined,
    );
  }

  /** As in SQL, a mark belongs to the last column on its line. */
  withMarks(items: readonly SelectItem[]): SelectItem[] {
    const taken = new Set<Comment>();
    const mark = (item: SelectItem): SelectItem => {
      const comments =
        item.span && item.aliases ? this.marksOn(item.span).filter((comment) => !taken.has(comment)) : [];
      for (const comment of comments) taken.add(comment);
      return comments.length > 0 ? { ...item, comments } : item;
    };
    return items.toReversed().map(mark).reverse();
  }

  private add(text: string, lineAt: Segment['lineAt']): number {
    const start = this.text.length;
    this.segments.push({ start, lineAt });
    this.text += `${text}\n`;
    return start;
  }
}

const lineStart = (text: string, offset: number): number => (offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1);
