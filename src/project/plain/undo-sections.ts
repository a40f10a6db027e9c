import type { Span } from '../../sql/tree.js';

/** How one migration tool parts a file. */
export interface Markers {
  readonly up?: RegExp;
  readonly down: RegExp;
}

/** goose, sql-migrate, dbmate, node-pg-migrate and Play, MyBatis, tern. */
const TOOLS: readonly Markers[] = [
  { up: /^--[ \t]*\+goose[ \t]+up\b/gim, down: /^--[ \t]*\+goose[ \t]+down\b/gim },
  { up: /^--[ \t]*\+migrate[ \t]+up\b/gim, down: /^--[ \t]*\+migrate[ \t]+down\b/gim },
  { up: /^--[ \t]*migrate:up\b/gim, down: /^--[ \t]*migrate:down\b/gim },
  { up: /^--[ \t-]*(up migration|!ups)\b/gim, down: /^--[ \t-]*(down migration|!downs)\b/gim },
  { down: /^--[ \t]*\/\/[ \t]*@undo\b/gim },
  { down: /^---- create above \/ drop below ----/gim },
];

const usesTool = (text: string, { up, down }: Markers): boolean => text.search(up ?? down) >= 0;

export const hasMarkers = (text: string): boolean => TOOLS.some((tool) => usesTool(text, tool));

/**
 * The markers that most of a series has. To any other tool they are mere comments, and what follows
 * them runs: so one file cannot bring its own to hide a statement.
 */
export function markersOf(texts: readonly string[]): Markers | undefined {
  return TOOLS.find((tool) => texts.filter((text) => usesTool(text, tool)).length > texts.length / 2);
}

/** The stretches of a migration that take it back. `isComment` tells a real marker from one inside a string. */
export function undoSections(text: string, markers: Markers, isComment: (offset: number) => boolean): Span[] {
  const offsetsOf = (marker: RegExp): number[] =>
    [...text.matchAll(marker)].map(({ index }) => index).filter(isComment);
  const ups = markers.up ? offsetsOf(markers.up) : [];
  const downs = markers.up && ups.length === 0 ? [] : offsetsOf(markers.down);
  let next = 0;
  return downs.map((start, at) => {
    while ((ups[next] ?? Infinity) < start) next++;
    return { start, end: Math.min(ups[next] ?? text.length, downs[at + 1] ?? text.length) };
  });
}
