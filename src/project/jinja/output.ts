import { lineFinder } from '../../sql/lines.js';
import type { Run } from './run.js';

/** From `start` on, the text came from `line`. Literal text goes on to the following lines; a value stays on its one. */
export interface LineMark {
  readonly start: number;
  readonly line: number;
  readonly literal: boolean;
}

export interface MappedText {
  readonly text: string;
  /** The template's line that an offset in `text` came from. */
  lineAt(offset: number): number;
}

export class Output {
  text = '';
  private readonly marks: LineMark[] = [];

  constructor(private readonly run: Run) {}

  /** Text from another file has no `line`, and is put on the line that called for it. */
  literal(text: string, line?: number): void {
    this.append(text, [{ start: 0, line: line ?? this.run.line, literal: line !== undefined }]);
  }

  value(text: string): void {
    const { captures, line } = this.run;
    const captured = captures.size > 0 ? captures.get(text) : undefined;
    this.append(text, captured ?? [{ start: 0, line, literal: false }]);
  }

  /** Ends a block whose text becomes a value. If that is printed as it is, it keeps its lines. */
  captured(): string {
    const { text, marks, run } = this;
    if (!marks.some((mark) => mark.literal)) return text;
    run.budget.scan(text.length);
    if (text.trim().includes('\n')) run.captures.set(text, marks);
    return text;
  }

  mapped(): MappedText {
    const { text, marks } = this;
    const lineInText = lineFinder(text);
    const lineAt = (offset: number): number => {
      const mark = lastAtOrBefore(marks, offset);
      if (!mark) return this.run.line;
      return mark.literal
        ? mark.line + lineInText(Math.min(offset, text.length - 1)) - lineInText(mark.start)
        : mark.line;
    };
    return { text, lineAt };
  }

  private append(text: string, marks: readonly LineMark[]): void {
    if (text === '') return;
    this.run.budget.allocate(text.length);
    for (const { start, line, literal } of marks) {
      const last = this.marks.at(-1);
      if (!literal && last?.literal === false && last.line === line) continue;
      this.run.budget.allocateItems(1);
      this.marks.push({ start: start + this.text.length, line, literal });
    }
    this.text += text;
  }
}

/** The last of these, which are in order, that starts at or before `offset`. */
export function lastAtOrBefore<T extends { readonly start: number }>(
  sorted: readonly T[],
  offset: number,
): T | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return sorted[low - 1];
}
