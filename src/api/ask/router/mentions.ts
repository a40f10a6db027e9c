import type { DocumentColumn, DocumentTable } from '../../../graph/document-model.js';
import type { Lineage } from '../lineage.js';
import { bestOf, type Fit } from '../name-index.js';
import { wordsOf } from '../words.js';
import { conceptsAt, isFiller, MEASURES, VOCABULARY } from './lexicon.js';
import type { Token } from './tokens.js';

/** Words of a question that name a table or column. */
export interface Mention {
  /** Indexes of its tokens, those of a table that is named apart included. */
  readonly places: readonly number[];
  readonly text: string;
  readonly tables: Fit<DocumentTable>;
  readonly columns: Fit<DocumentColumn>;
  /** How sure it is that a name is meant. */
  readonly weight: number;
}

const LONGEST_NAME = 6;
const MOST_NAMES = 8;
const NOTHING: Fit<never> = { whole: [], part: [], literal: false };
/** With one of these between them, two names are two things, not a column and its table. */
const SEPARATES = /^(to|into|and|reach|feed|fed|affect|impact|end|land|become|flow|use[ds]?|depend|rel[iy])/;

const TIES = /^(column|field|col|table|model|view|in|of|on|from|the)$/;

export const isWhole = ({ tables, columns }: Mention): boolean => tables.whole.length + columns.whole.length > 0;
export const isKnown = ({ tables, columns }: Mention): boolean => bestOf(tables).length + bestOf(columns).length > 0;
export const startOf = ({ places }: Mention): number => places[0] ?? 0;

/** The names in a question, surest first. */
export function findMentions(tokens: readonly Token[], lineage: Lineage): Mention[] {
  const candidates = tokens.flatMap((token, start) =>
    token.isName ? spelledName(token, start, lineage) : phrasesAt(tokens, start, lineage),
  );
  const taken = new Set<number>();
  const mentions = bySureness(candidates).filter(({ places }) => {
    if (places.some((place) => taken.has(place))) return false;
    for (const place of places) taken.add(place);
    return true;
  });
  return bySureness(joinQualifiers(mentions.slice(0, MOST_NAMES), tokens));
}

const bySureness = (mentions: readonly Mention[]): Mention[] => mentions.toSorted((a, b) => b.weight - a.weight);

function spelledName({ text }: Token, start: number, lineage: Lineage): Mention {
  const exactly = <Entry>(entry: Entry): Fit<Entry> => ({ whole: [entry], part: [], literal: true });
  const isFile = /\.(sql|py)$/i.test(text);
  const filed = isFile ? lineage.document.tables.filter(({ file }) => `/${file}`.endsWith(`/${text}`)) : [];
  const [table, column] = [lineage.tables.get(text), lineage.columns.get(text)];
  const found =
    filed.length > 0
      ? { tables: { ...NOTHING, whole: filed }, columns: NOTHING }
      : column || (table && text.includes('.'))
        ? { tables: table ? exactly(table) : NOTHING, columns: column ? exactly(column) : NOTHING }
        : { tables: lineage.names.tablesCalled(text), columns: lineage.names.columnsCalled(text) };
  const mention = { places: [start], text, ...found, weight: 0 };
  return { ...mention, weight: isWhole(mention) ? 6 + text.split('.').length : 3.5 };
}

function phrasesAt(tokens: readonly Token[], start: number, { names }: Lineage): Mention[] {
  const mentions: Mention[] = [];
  for (let end = start + 1; end <= Math.min(tokens.length, start + LONGEST_NAME); end++) {
    const phrase = tokens.slice(start, end);
    if (phrase.some(({ isName, word }) => isName || /^[,;:?]$/.test(word))) break;
    const words = phrase.map(({ word }) => word);
    const [tables, columns] = [names.tables(words), names.columns(words)];
    const mention = {
      places: words.map((_, at) => start + at),
      text: phrase.map(({ text }) => text).join(' '),
      tables,
      columns,
      weight: 0,
    };
    const isPlain = words.every((word) => VOCABULARY.has(word) || /^\d+$/.test(word)) && !isCompound(words);
    if (isWhole(mention) && (!isPlain || standsAsName(mention, tokens))) {
      const isSlip = phrase.some(({ text, word }) => text.toLowerCase() !== word);
      const weight =
        (isPlain ? 1 : 2) * words.length + (tables.literal || columns.literal ? 1 : 0.5) - (isSlip ? 0.25 : 0);
      mentions.push({ ...mention, weight });
    } else if (isKnown(mention) && !isFiller(words[0] ?? '') && (!isPlain || isCalledColumn(mention, tokens))) {
      mentions.push({ ...mention, weight: words.every((word) => MEASURES.has(word)) ? 0.5 : 1.6 * words.length });
    }
  }
  return mentions;
}

/** Everyday words side by side, as in "last name", are a name if one fits. "Source tables" stays a phrase. */
function isCompound(words: readonly string[]): boolean {
  return (
    words.length > 1 && !words.some((word) => isFiller(word) || /^(table|model|view|column|field|\d+)s?$/.test(word))
  );
}

/** "The owner column" is part of a name, though "the source column of X" is not. */
function isCalledColumn({ places, columns }: Mention, tokens: readonly Token[]): boolean {
  const [noun = '', next] = tokens.slice((places.at(-1) ?? 0) + 1).map(({ word }) => word);
  return columns.part.length > 0 && /^(column|field|col)$/.test(noun) && next !== 'of' && next !== 'for';
}

/** An everyday word such as `owner` or `source` is a name only where the sentence treats it as one. */
function standsAsName({ places, columns, text }: Mention, tokens: readonly Token[]): boolean {
  const [before = '', after = ''] = [tokens[(places[0] ?? 0) - 1]?.word, tokens[(places.at(-1) ?? 0) + 1]?.word];
  if (isFiller(text.toLowerCase())) return false;
  if (columns.whole.length === 0) return /^(table|model|view)$/.test(after) || before === 'table';
  const isSubject =
    /^(does|did|is)$/.test(before) &&
    conceptsAt([after], 0).some((concept) => concept === 'gives' || concept === 'takes');
  const isLastObject = /^(on|of|uses|feeds|drop|owns)$/.test(before) && /^[?,]?$/.test(after);
  const followsTable = /\w/.test(after) && columns.whole.some(({ table }) => wordsOf(table).at(-1) === before);
  return (
    isSubject ||
    followsTable ||
    isLastObject ||
    /^(column|field|col)$/.test(after) ||
    (/^(in|from)$/.test(after) && !/^(what|which|any)$/.test(before) && !/s$/.test(text))
  );
}

/** Joins a column with its table, and a table with its schema, where they are named apart. The closest go first. */
function joinQualifiers(found: readonly Mention[], tokens: readonly Token[]): Mention[] {
  let mentions = [...found];
  for (;;) {
    const pairs = mentions.flatMap((name) =>
      mentions.flatMap((qualifier) => {
        const gap = name === qualifier ? undefined : gapBetween(name, qualifier, tokens);
        const joined = gap === undefined ? undefined : qualified(name, qualifier, placesOf(name, qualifier, tokens));
        return joined ? { name, qualifier, joined, cost: (gap ?? 0) + (isWhole(joined) ? 0 : 1.5) } : [];
      }),
    );
    const [best] = pairs.sort((a, b) => a.cost - b.cost);
    if (!best) return mentions;
    mentions = [...mentions.filter((mention) => mention !== best.name && mention !== best.qualifier), best.joined];
  }
}

function gapBetween(name: Mention, qualifier: Mention, tokens: readonly Token[]): number | undefined {
  const follows = startOf(qualifier) > startOf(name);
  const [left, right] = follows ? [name, qualifier] : [qualifier, name];
  const gap = tokens.slice((left.places.at(-1) ?? 0) + 1, startOf(right)).map(({ word }) => word);
  const separator = gap.findLastIndex((word) => SEPARATES.test(word));
  if (separator >= 0 && (follows || /^(to|into|and)$/.test(gap[separator] ?? '') || gap.length <= 2)) return undefined;
  return follows && gap.some((word) => /^(in|of|on|from)$/.test(word)) ? gap.length / 4 : gap.length;
}

/** With the words between them, where those only tie them together. */
function placesOf(name: Mention, qualifier: Mention, tokens: readonly Token[]): number[] {
  const own = [...name.places, ...qualifier.places].sort((a, b) => a - b);
  const [first = 0, last = 0] = [own[0], own.at(-1)];
  const span = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  return span.every((place) => own.includes(place) || TIES.test(tokens[place]?.word ?? '')) ? span : own;
}

function qualified(name: Mention, qualifier: Mention, places: readonly number[]): Mention | undefined {
  if (qualifier.tables === NOTHING) return undefined;
  const narrow = <Entry>(
    fit: Fit<Entry>,
    tableOf: (entry: Entry) => string,
    among: readonly DocumentTable[],
  ): Fit<Entry> => {
    const ids = new Set(among.map(({ id }) => id));
    const within = (entries: readonly Entry[]): Entry[] => entries.filter((entry) => ids.has(tableOf(entry)));
    return { ...fit, whole: within(fit.whole), part: within(fit.part) };
  };
  const joined = {
    places,
    text: `${name.text} in ${qualifier.text}`,
    weight: name.weight + qualifier.weight,
  };
  // A whole table that is named beside another is no partial name of a column.
  const tiers = name.tables.whole.length > 0 ? (['whole'] as const) : (['whole', 'part'] as const);
  const isColumn = qualifier.columns.whole.length > 0 && qualifier.tables.whole.length === 0;
  const tables = narrow(name.tables, ({ id }) => id, qualifier.tables.whole.length > 0 ? [] : qualifier.tables.part);
  if (tables.whole.length > 0 && !isColumn) return { ...joined, tables, columns: NOTHING };
  for (const tier of tiers) {
    for (const among of [qualifier.tables.whole, qualifier.tables.part]) {
      const columns = narrow(name.columns, ({ table }) => table, among);
      if (columns[tier].length > 0) return { ...joined, tables: NOTHING, columns };
    }
  }
  return tables.part.length > 0 && !isWhole(name) ? { ...joined, tables, columns: NOTHING } : undefined;
}
