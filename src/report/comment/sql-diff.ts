import type { Snippet } from '../blocks.js';
import { clip } from '../safe-text.js';

const MOST_LINES = 12;
const CONTEXT = 2;
const WIDTH = 200;

/** Its lines, less the indent that the later ones have from the file. */
export function linesOf(sql: string | undefined): string[] {
  if (!sql) return [];
  const [first = '', ...rest] = sql.split('\n').flatMap((line) => line.trimEnd() || []);
  const indent = rest.reduce((least, line) => Math.min(least, line.length - line.trimStart().length), Infinity);
  return [first.trimStart(), ...rest.map((line) => line.slice(indent))];
}

function sharedStart<Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): number {
  let index = 0;
  while (index < a.length && index < b.length && a[index] === b[index]) index++;
  return index;
}

function signed(sign: string, lines: readonly string[], skip: number): string[] {
  const shown = lines
    .slice(0, MOST_LINES)
    .map((line, index) => `${sign} ${clip(index === 0 && skip > 0 ? `…${line.slice(skip)}` : line, WIDTH)}`);
  return lines.length > MOST_LINES ? [...shown, `${sign} …`] : shown;
}

/** Before and after, narrowed to where they differ. */
export function sqlDiff(before: string | undefined, after: string | undefined): Snippet | undefined {
  const [old, now] = [linesOf(before), linesOf(after)];
  const bare = (lines: readonly string[]): string[] => lines.map((line) => line.trim());
  const start = sharedStart(bare(old), bare(now));
  const end = sharedStart(bare(old.slice(start)).reverse(), bare(now.slice(start)).reverse());
  const [removed, added] = [old.slice(start, old.length - end), now.slice(start, now.length - end)];
  if (removed.length + added.length === 0) return undefined;

  // On a very long line, start near the difference, or both sides would show the same text.
  const agreed = sharedStart(removed[0] ?? '', added[0] ?? '');
  const skip = agreed > WIDTH / 2 ? agreed - WIDTH / 5 : 0;
  const lines = [
    ...signed(' ', [...(start > CONTEXT ? ['…'] : []), ...now.slice(Math.max(start - CONTEXT, 0), start)], 0),
    ...signed('-', removed, skip),
    ...signed('+', added, skip),
    ...signed(' ', [...now.slice(now.length - end).slice(0, CONTEXT), ...(end > CONTEXT ? ['…'] : [])], 0),
  ];
  return { kind: 'snippet', language: 'diff', text: lines.join('\n') };
}
