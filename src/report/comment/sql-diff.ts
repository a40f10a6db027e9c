import { diffArrays } from 'diff';
import type { Snippet } from '../blocks.js';
import { clip } from '../safe-text.js';

const MOST_LINES = 36;
const LONGEST_RUN = 12;
const MOST_EDITS = 200;
const CONTEXT = 2;
const WIDTH = 200;

/** Its lines, less the indent that the later ones have from the file. */
export function linesOf(sql: string | undefined): string[] {
  if (!sql) return [];
  const [first = '', ...rest] = sql.split('\n').flatMap((line) => line.trimEnd() || []);
  const indent = rest.reduce((least, line) => Math.min(least, line.length - line.trimStart().length), Infinity);
  return [first.trimStart(), ...rest.map((line) => line.slice(indent))];
}

interface Run {
  readonly sign: ' ' | '-' | '+';
  readonly lines: readonly string[];
}

/** Indentation is no difference. Texts too unlike to be matched quickly are replaced whole. */
function runsOf(old: string[], now: string[]): Run[] {
  const changes = diffArrays(old, now, { comparator: (a, b) => a.trim() === b.trim(), maxEditLength: MOST_EDITS });
  const whole: Run[] = [
    { sign: '-', lines: old },
    { sign: '+', lines: now },
  ];
  return (
    changes?.map(({ added, removed, value }) => ({ sign: added ? '+' : removed ? '-' : ' ', lines: value })) ?? whole
  );
}

/** `start` lines, then `end` lines, with a mark for those between. */
function ends(lines: readonly string[], start: number, end: number): readonly string[] {
  return lines.length <= start + end + 1 ? lines : [...lines.slice(0, start), '…', ...lines.slice(lines.length - end)];
}

/** A very long line starts near where it differs from its counterpart, or both would show the same text. */
function nearDifference(line: string, counterpart = ''): string {
  let agreed = 0;
  while (agreed < line.length && line[agreed] === counterpart[agreed]) agreed++;
  return agreed > WIDTH / 2 ? `…${line.slice(agreed - WIDTH / 5)}` : line;
}

/** Before and after, narrowed to where they differ. */
export function sqlDiff(before: string | undefined, after: string | undefined): Snippet | undefined {
  const runs = runsOf(linesOf(before), linesOf(after));
  if (runs.every(({ sign }) => sign === ' ')) return undefined;
  const lines = runs.flatMap(({ sign, lines }, index) => {
    const other = runs[sign === '-' ? index + 1 : index - 1];
    const shown =
      sign === ' '
        ? ends(lines, index > 0 ? CONTEXT : 0, index < runs.length - 1 ? CONTEXT : 0)
        : ends(lines, LONGEST_RUN, 0).map((line, at) =>
            nearDifference(line, other?.sign === ' ' ? '' : other?.lines[at]),
          );
    return shown.map((line) => `${sign} ${clip(line, WIDTH)}`);
  });
  return { kind: 'snippet', language: 'diff', text: ends(lines, MOST_LINES, 0).join('\n') };
}
