/** Lines `from`, for `removed` lines, became lines `to`, for `added` lines. */
interface Hunk {
  readonly from: number;
  readonly removed: number;
  readonly to: number;
  readonly added: number;
}

export type LineMap = (line: number) => number;

/** From the output of `git diff -U0`: where each old line is now. A line that is gone maps to the nearest that is not. */
export function lineMap(diff: string): LineMap {
  const hunks = [...diff.matchAll(/(?:^|\n)@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g)].map(toHunk);
  return (line) => {
    const hunk = hunks.findLast(({ from }) => from <= line);
    if (hunk === undefined) return line;
    const offset = line - hunk.from;
    if (offset >= hunk.removed) return hunk.to + hunk.added + offset - hunk.removed;
    return Math.max(1, hunk.to + Math.min(offset, hunk.added - 1));
  };
}

/** An empty side names the line before it. */
function toHunk([, from, removed = '1', to, added = '1']: RegExpMatchArray): Hunk {
  return {
    from: Number(from) + (removed === '0' ? 1 : 0),
    removed: Number(removed),
    to: Number(to) + (added === '0' ? 1 : 0),
    added: Number(added),
  };
}
