import { distance } from 'fastest-levenshtein';

/** Short forms that are common in table and column names. */
const IN_FULL: ReadonlyMap<string, string> = new Map(
  Object.entries({
    stg: 'staging',
    fct: 'fact',
    dimension: 'dim',
    intermediate: 'int',
    amt: 'amount',
    qty: 'quantity',
    cnt: 'count',
    cust: 'customer',
    addr: 'address',
    num: 'number',
    txn: 'transaction',
    acct: 'account',
  }),
);

/** The lower-case words of a name, however they are joined. */
export function wordsOf(text: string): string[] {
  return (
    text
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
  );
}

/** One form for a word's singular, plural and short forms. */
export function stem(word: string): string {
  const singular = word.length > 3 ? word.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh|us)es$|(?<![su])s$/, '') : word;
  return IN_FULL.get(singular) ?? singular;
}

export const stemsOf = (text: string): string[] => wordsOf(text).map(stem);

function isSwap(typed: string, known: string): boolean {
  const at = [...typed].findIndex((letter, index) => letter !== known[index]);
  return known === typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2);
}

/** How many slips of the hand turn `known` into `typed`; `Infinity` when it is more likely another word. */
function slips(typed: string, known: string): number {
  const allowed = Math.min(typed.length, known.length) >= 9 ? 2 : 1;
  if (typed.length < 3 || Math.abs(typed.length - known.length) > allowed) return Infinity;
  const edits = distance(typed, known);
  if (edits > 2) return Infinity;
  if (isSwap(typed, known)) return 0.5;
  const isShort = Math.max(typed.length, known.length) <= 5;
  if (typed[0] !== known[0] && (isShort || edits > 1)) return Infinity;
  if (isShort && typed.length === known.length && typed.length < 5) return Infinity;
  // `table_1` is no slip for `table_2`.
  if (edits > allowed || typed.replace(/\D/g, '') !== known.replace(/\D/g, '')) return Infinity;
  return typed.length < known.length ? edits - 0.25 : edits;
}

/** The word that `typed` is most likely a slip for. Of equals, the first. */
export function likeliest(typed: string, ...vocabularies: readonly Iterable<string>[]): string | undefined {
  let best: { word?: string; slips: number } = { slips: Infinity };
  for (const vocabulary of vocabularies) {
    for (const word of vocabulary) {
      const found = slips(typed, word);
      if (found < best.slips) best = { word, slips: found };
    }
  }
  return best.word;
}
