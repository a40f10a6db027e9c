import type { Span } from '../../sql/tree.js';

/** Each tool's markers. With an `up`, the `down` counts only in a file that has that too. */
const TOOLS: readonly { readonly up?: RegExp; readonly down: RegExp }[] = [
  { up: /^--[ \t]*\+goose[ \t]+up\b/im, down: /^--[ \t]*\+goose[ \t]+down\b/im },
  { up: /^--[ \t]*\+migrate[ \t]+up\b/im, down: /^--[ \t]*\+migrate[ \t]+down\b/im },
  { up: /^--[ \t]*migrate:up\b/m, down: /^--[ \t]*migrate:down\b/m },
  { up: /^--[ \t-]*(up migration|!Ups)\b/im, down: /^--[ \t-]*(down migration|!Downs)\b/im },
  { down: /^--[ \t]*\/\/[ \t]*@UNDO\b/m },
  { down: /^---- create above \/ drop below ----/m },
];

/** The stretches of a migration that take it back. `isComment` tells a real marker from one inside a string. */
export function undoSections(text: string, isComment: (offset: number) => boolean): Span[] {
  const offsetsOf = (marker?: RegExp): number[] =>
    marker
      ? [...text.matchAll(new RegExp(marker, `g${marker.flags}`))].map(({ index }) => index).filter(isComment)
      : [];
  for (const { up, down } of TOOLS) {
    const [ups, downs] = [offsetsOf(up), offsetsOf(down)];
    if (downs.length === 0 || (up && ups.length === 0)) continue;
    let next = 0;
    return downs.map((start, at) => {
      while ((ups[next] ?? Infinity) < start) next++;
      return { start, end: Math.min(ups[next] ?? text.length, downs[at + 1] ?? text.length) };
    });
  }
  return [];
}

export const hasUndoMarker = (text: string): boolean => TOOLS.some(({ down }) => down.test(text));

/** Blanks these stretches, which are in order and apart. Every offset and line stays as it was. */
export function blankOut(text: string, spans: readonly Span[]): string {
  let [result, at] = ['', 0];
  for (const { start, end } of spans) {
    result += text.slice(at, start) + text.slice(start, end).replace(/[^\n]/g, ' ');
    at = end;
  }
  return result + text.slice(at);
}
