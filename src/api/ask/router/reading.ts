import { unique } from '../../../graph/collections.js';
import type { Lineage } from '../lineage.js';
import { ownedIn } from '../tools/columns.js';
import { stem, stemsOf } from '../words.js';
import { type Concept, conceptsAt, MEASURES, VOCABULARY } from './lexicon.js';
import { findMentions, isKnown, isWhole, type Mention, startOf } from './mentions.js';
import { type Token, tokenise } from './tokens.js';

/** Stands for a table or column among a question's words. */
export const NAME = '@';

/** What is wanted shows well before this, and matching names pair by pair is costly. */
const LONGEST_PROSE = 600;
const SQL =
  /\b(?:with\s+\w+\s+as\s*\(|select\s[^]*?\bfrom\s+\S|insert\s+into\s|create\s+(?:or\s+replace\s+)?(?:table|view)\s+\S+\s+as\b|update\s+\S+\s+set\s|delete\s+from\s|merge\s+into\s+\S+\s+using\s)[^]*/i;
const REF =
  /\b(?:against|vs\.?|versus|since|(?:compared?|relative|comparing)\s+(?:to|with)|(?:differs?|different)\s+from|base)\s+(?:the\s+)?(?:(?:branch|tag|commit|ref)\s+)?[`'"]?([\w@][\w./~^@{}-]*)/i;
const USUAL_REF = /(?<![\w./])((?:origin|upstream)\/[\w./-]+|main|master|develop|trunk|HEAD(?:[~^]\d*)*)(?![\w/]|\.\w)/;

/** What a question holds, before any tool is thought of. */
export class Reading {
  readonly tokens: readonly Token[];
  /** Surest first. */
  readonly mentions: readonly Mention[];
  /** One for each token, with `NAME` for those of mentions. */
  readonly words: readonly string[];
  /** SQL that is quoted in it. */
  readonly sql?: string;
  /** A git ref that it seems to name. */
  readonly ref?: string;
  /** One of the project's owners that it names. */
  readonly owner?: string;
  private readonly concepts: readonly (readonly Concept[])[];
  private readonly sentence: string;

  constructor(
    readonly question: string,
    readonly lineage: Lineage,
  ) {
    const quoted = quotedSql(question);
    const prose = quoted ? question.slice(0, question.indexOf(quoted)) : question;
    this.sql = quoted;
    this.ref = refIn(prose);
    this.tokens = tokenise(prose.slice(0, LONGEST_PROSE), lineage.names);
    this.owner = ownerIn(this.tokens, lineage);
    const found = findMentions(this.tokens, lineage).filter((mention) => isKnown(mention) || mention.text !== this.ref);
    // In "which raw columns feed X", the word that says what is wanted is no subject.
    const isWanted = (mention: Mention): boolean =>
      !isWhole(mention) && /^(which|what|any)$/.test(this.tokens[startOf(mention) - 1]?.word ?? '');
    this.mentions = found.filter((mention, rank) => rank === 0 || !isWanted(mention));
    const named = new Set(this.mentions.flatMap(({ places }) => places));
    this.words = this.tokens.map(({ word }, at) => (named.has(at) ? NAME : word));
    this.concepts = this.words.map((_, at) => conceptsAt(this.words, at));
    this.sentence = this.words
      .filter((word, at) => !/^[,;:?]$/.test(word) && (word !== NAME || this.words[at - 1] !== NAME))
      .join(' ');
  }

  /** Whether it has a word of any of these families. */
  has(...concepts: readonly Concept[]): boolean {
    return concepts.some((concept) => this.placesOf(concept).length > 0);
  }

  placesOf(concept: Concept): number[] {
    return this.concepts.flatMap((found, at) => (found.includes(concept) ? at : []));
  }

  /** Tests its words, joined by spaces, with one `NAME` for each name. */
  says(pattern: RegExp): boolean {
    return pattern.test(this.sentence);
  }

  /** How many of its words speak of amounts, ranks and periods, outside whole names. */
  get measures(): number {
    const inNames = new Set(this.mentions.flatMap(({ places, weight }) => (weight > 2 ? places : [])));
    return this.tokens.filter(({ word }, at) => !inNames.has(at) && (MEASURES.has(word) || /^\d+$/.test(word))).length;
  }

  /** The tokens that say what it is about, known names or not. */
  get topic(): Token[] {
    return this.tokens.filter(
      ({ word, isName }, at) =>
        isName || this.words[at] === NAME || (/[\p{L}\p{N}]/u.test(word) && !VOCABULARY.has(word)),
    );
  }
}

function quotedSql(question: string): string | undefined {
  const fenced = /```(?:sql)?([^]+?)```/i.exec(question)?.[1];
  const found = (fenced ?? SQL.exec(question)?.[0])?.trim();
  // "Which models select from orders?" and "select the best customers from last year" are English.
  if (found === undefined || /^select\s+(from|the|me|all the)\s/i.test(found)) return undefined;
  const opener = question[question.indexOf(found) - 1] ?? '';
  const closed = /["'`]/.test(opener) && found.includes(opener) ? found.slice(0, found.lastIndexOf(opener)) : found;
  return closed.replace(/(?:[\s,;-]+(?:do|doing|does|mean|return|what does (?:it|this|that) \w+))?[\s?]*$/i, '');
}

function refIn(question: string): string | undefined {
  const named = REF.exec(question)?.[1]?.replace(/\.+$/, '');
  if (/\b(last|latest|previous) commit\b/i.test(question)) return 'HEAD';
  const isWord = named === undefined || VOCABULARY.has(named.toLowerCase()) || /^(default|yesterday)$/i.test(named);
  return isWord ? USUAL_REF.exec(question)?.[1]?.replace(/\.+$/, '') : named;
}

function ownerIn(tokens: readonly Token[], lineage: Lineage): string | undefined {
  const said = new Set(
    tokens.flatMap(({ text, word, isName }) => (text.includes('.') && isName ? [] : [stem(word), ...stemsOf(text)])),
  );
  return unique(ownedIn(lineage).map(({ owner = '' }) => owner))
    .filter((owner) => {
      const words = stemsOf(owner);
      const telling = words.filter((word) => !VOCABULARY.has(word));
      return words.length > 0 && (telling.length > 0 ? telling : words).every((word) => said.has(word));
    })
    .sort((a, b) => b.length - a.length)[0];
}
