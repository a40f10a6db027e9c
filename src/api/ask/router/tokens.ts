import type { NameIndex } from '../name-index.js';
import { MEASURES, VOCABULARY } from './lexicon.js';

export interface Token {
  /** As typed, without quotes. */
  readonly text: string;
  /** In lower case, with a slip mended. */
  readonly word: string;
  /** Quotes, a dot or an underscore show that it is meant as a name. */
  readonly isName: boolean;
}

const TOKEN =
  /(?<![\p{L}\p{N}])(?:'([^']+)'|"([^"]+)"|`([^`]+)`)(?![\p{L}\p{N}])|[\p{L}\p{M}\p{N}_*%$]+(?:[./@~^][\p{L}\p{M}\p{N}_*$]+)*|[,;:?]/gu;

const SPELLED_OUT: readonly (readonly [RegExp, string])[] = [
  [/[‘’]/g, "'"],
  [/[“”]/g, '"'],
  [/["`]\.["`]/g, '.'],
  [/\s*(?:-*>(?!=?\s*\d)|=>|→)\s*/g, ' into '],
  [/\b(what|where|who|how|there|that|it(?='))'?s\b/gi, '$1 is'],
  [/\b(what|where|how)'d\b/gi, '$1 did'],
  [/n't\b/gi, ' not'],
  [/(?<=\w)'(?:s|d|ll|re|ve|m)\b/gi, ''],
  [/\be-mail/gi, 'email'],
  [/\b(up|down)[ -]stream/gi, '$1stream'],
];

const CHAT: ReadonlyMap<string, string> = new Map(
  Object.entries({
    wat: 'what',
    wut: 'what',
    wht: 'what',
    u: 'you',
    r: 'are',
    w: 'with',
    b4: 'before',
    im: 'i',
    ive: 'i',
    form: 'from',
    wich: 'which',
    witch: 'which',
    btwn: 'between',
  }),
);

export function tokenise(question: string, names: NameIndex): Token[] {
  const plain = SPELLED_OUT.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), question);
  return [...plain.matchAll(TOKEN)].map(([whole, ...quoted]) => {
    const text = quoted.find(Boolean) ?? whole;
    const lower = text.toLowerCase();
    const isName = text !== whole || /[._*%/]|\p{Ll}\p{Lu}/u.test(text);
    const isKnown = isName || VOCABULARY.has(lower) || MEASURES.has(lower);
    return { text, isName, word: CHAT.get(lower) ?? (isKnown ? lower : names.correct(lower, VOCABULARY)) };
  });
}
