import { RE2JS } from 're2js';
import type { Star } from '../sql/tree.js';

/** Tests column names. The pattern is untrusted, so it runs on a linear-time engine. Nothing for a bad one. */
export function matcher({ syntax, text }: NonNullable<Star['pattern']>): ((name: string) => boolean) | undefined {
  const source = syntax === 'regex' ? text : `^${text.replace(/[^]/g, likeCharacter)}$`;
  try {
    // Names were folded, so the pattern's letter case cannot be held against them.
    const pattern = RE2JS.compile(source, RE2JS.CASE_INSENSITIVE);
    return (name) => pattern.matcher(name).find();
  } catch {
    return undefined;
  }
}

function likeCharacter(character: string): string {
  if (character === '%') return '.*';
  return character === '_' ? '.' : RE2JS.quote(character);
}
