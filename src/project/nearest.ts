import { distance } from 'fastest-levenshtein';

const LONGEST_NAME = 300;

/** The candidates that `wanted` could be a slip for, nearest first. */
export function nearest(wanted: string, candidates: Iterable<string>, count = 1): string[] {
  const typed = wanted.slice(0, LONGEST_NAME).toLowerCase();
  const tolerance = Math.max(2, Math.floor(typed.length / 3));
  return [...candidates]
    .map((name) => ({ name, gap: distance(typed, name.slice(0, LONGEST_NAME).toLowerCase()) }))
    .filter(({ gap }) => gap <= tolerance)
    .sort((a, b) => a.gap - b.gap)
    .slice(0, count)
    .map(({ name }) => name);
}

/** How to mend a word that should have been one of a few. */
export function suggestChoice(wanted: string, choices: readonly string[]): string {
  const [guess] = nearest(wanted, choices);
  return guess === undefined ? `Use one of: ${choices.join(', ')}.` : `Did you mean "${guess}"?`;
}
