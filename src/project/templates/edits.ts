import type { Script } from '../../graph/unit.js';
import { lastAtOrBefore } from '../jinja/output.js';
import type { MappedText } from '../jinja/output.js';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** Why the new text only approximates the old. */
  readonly gap?: string;
}

export type EditedText = MappedText & Required<Pick<Script, 'gaps'>> & Pick<Script, 'placeholders'>;

/** Applies edits, keeping the way back to the template's lines. One that overlaps an earlier one is dropped. */
export function edited(source: MappedText & Pick<Script, 'gaps'>, edits: readonly Edit[]): EditedText {
  if (edits.length === 0) return { gaps: [], ...source };
  const placed: { start: number; end: number; edit: Edit }[] = [];
  let [text, at] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (edit.start < at) continue;
    text += source.text.slice(at, edit.start);
    placed.push({ start: text.length, end: text.length + edit.text.length, edit });
    text += edit.text;
    at = edit.end;
  }
  const lineAt = (offset: number): number => {
    const last = lastAtOrBefore(placed, offset);
    return source.lineAt(!last ? offset : offset < last.end ? last.edit.start : last.edit.end + offset - last.end);
  };
  const gaps = placed.flatMap(({ start, edit }) => (edit.gap === undefined ? [] : { start, reason: edit.gap }));
  return { text: text + source.text.slice(at), lineAt, gaps: [...(source.gaps ?? []), ...gaps] };
}
