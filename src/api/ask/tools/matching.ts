import type { Lineage } from '../lineage.js';
import { stem, stemsOf, wordsOf } from '../words.js';

/** The entries whose first kind of text holds the pattern; failing that, the next kind; failing all, with slips mended. */
export function matching<Entry>(
  lineage: Lineage,
  entries: readonly Entry[],
  pattern: string,
  texts: readonly ((entry: Entry) => string | undefined)[],
): Entry[] {
  for (const test of testsFor(lineage, pattern.toLowerCase())) {
    for (const textOf of texts) {
      const found = entries.filter((entry) => test(textOf(entry)?.toLowerCase() ?? ''));
      if (found.length > 0) return found;
    }
  }
  return [];
}

function* testsFor(lineage: Lineage, pattern: string): Iterable<(text: string) => boolean> {
  if (/[*%]/.test(pattern)) {
    const pieces = pattern.split(/[*%]/);
    return yield (text) => fitsPieces(text, pieces);
  }
  const holdsAll = (stems: readonly string[]) => (text: string) =>
    stems.length > 0 && stems.every((word) => text.includes(word) || stemsOf(text).includes(word));
  // An underscore or dot is meant as typed.
  if (/[_.]/.test(pattern)) yield (text) => text.includes(pattern);
  yield holdsAll(stemsOf(pattern));
  const mended = wordsOf(pattern).map((word) => stem(lineage.names.correct(word)));
  yield holdsAll(mended);
}

/** The pieces of a glob in order, the first at the start and the last at the end. */
function fitsPieces(text: string, pieces: readonly string[]): boolean {
  const [first = '', last = ''] = [pieces[0], pieces.at(-1)];
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length;
}
