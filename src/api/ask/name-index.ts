import { append, unique } from '../../graph/collections.js';
import type { DocumentColumn, DocumentTable, LineageDocument } from '../../graph/document-model.js';
import { REST } from '../../lineage/model.js';
import { likeliest, stem, stemsOf, wordsOf } from './words.js';

/** What some words may name. */
export interface Fit<Entry> {
  /** They are the whole name. */
  readonly whole: readonly Entry[];
  /** They are among the name's words. */
  readonly part: readonly Entry[];
  /** `whole` holds without regard to plurals and short forms. */
  readonly literal: boolean;
}

export const bestOf = <Entry>({ whole, part }: Fit<Entry>): readonly Entry[] => (whole.length > 0 ? whole : part);

class Index<Entry> {
  readonly byWord = new Map<string, Entry[]>();
  readonly byStems = new Map<string, Entry[]>();
  private readonly byLetters = new Map<string, Entry[]>();

  add(entry: Entry, spellings: readonly string[]): void {
    const words = spellings.map(wordsOf);
    const stems = words.map((list) => list.map(stem));
    for (const key of unique(words.map((list) => list.join('')))) append(this.byLetters, key, entry);
    for (const key of unique(stems.map((list) => list.join('')))) append(this.byStems, key, entry);
    for (const word of unique(stems.flat())) append(this.byWord, word, entry);
  }

  fit(words: readonly string[]): Fit<Entry> {
    const stems = words.map(stem);
    const literal = this.byLetters.get(words.join(''));
    const [rarest = [], ...others] = stems
      .map((word) => this.byWord.get(word) ?? [])
      .sort((a, b) => a.length - b.length);
    const required = rarest.length > 0 ? others.map((entries) => new Set(entries)) : [];
    return {
      whole: literal ?? this.byStems.get(stems.join('')) ?? [],
      part: rarest.filter((entry) => required.every((entries) => entries.has(entry))),
      literal: literal !== undefined,
    };
  }
}

/** Finds tables and columns by words: whole or partial, singular or plural, joined in any way. */
export class NameIndex {
  private readonly tableIndex = new Index<DocumentTable>();
  private readonly columnIndex = new Index<DocumentColumn>();
  private readonly vocabulary: ReadonlySet<string>;

  constructor({ tables, columns }: LineageDocument) {
    for (const table of tables) this.tableIndex.add(table, [table.id, ...(table.aliases ?? [])].flatMap(endingsOf));
    for (const column of columns) {
      if (column.name !== REST && !column.dropped) this.columnIndex.add(column, [column.name]);
    }
    const indexes = [this.tableIndex, this.columnIndex];
    this.vocabulary = new Set(indexes.flatMap(({ byWord, byStems }) => [...byWord.keys(), ...byStems.keys()]));
  }

  tables(words: readonly string[]): Fit<DocumentTable> {
    return this.tableIndex.fit(words);
  }

  columns(words: readonly string[]): Fit<DocumentColumn> {
    return this.columnIndex.fit(words);
  }

  /** The word itself if a name has it; otherwise the word of a name, or of `others`, that it is a slip or short for. */
  correct(word: string, others: Iterable<string> = []): string {
    if (this.vocabulary.has(stem(word))) return word;
    const plural = word.endsWith('s') ? [...this.vocabulary].map((known) => `${known}s`) : [];
    const slip = likeliest(word, this.vocabulary, others, plural) ?? likeliest(stem(word), this.vocabulary);
    if (slip !== undefined || word.length < 3) return slip ?? word;
    const longer = [...this.vocabulary].filter((known) => known.startsWith(word));
    return longer.sort((a, b) => a.length - b.length)[0] ?? word;
  }

  /** The tables that a typed name fits best. */
  tablesCalled(typed: string): Fit<DocumentTable> {
    return this.tables(this.corrected(typed));
  }

  /** The columns that a typed name fits best, with or without a table before a dot. */
  columnsCalled(typed: string): Fit<DocumentColumn> {
    const dot = typed.lastIndexOf('.');
    const fit = this.columns(this.corrected(typed.slice(dot + 1)));
    if (dot < 0) return fit;
    const tables = this.tablesCalled(typed.slice(0, dot));
    const ids = new Set(bestOf(tables).map(({ id }) => id));
    const within = (columns: readonly DocumentColumn[]): DocumentColumn[] =>
      columns.filter(({ table }) => ids.has(table));
    return { whole: within(fit.whole), part: within(fit.part), literal: fit.literal && tables.literal };
  }

  private corrected(typed: string): string[] {
    const words = wordsOf(typed);
    const joined = stemsOf(typed).join('');
    if (this.vocabulary.has(joined)) return words;
    const mended = words.map((word) => this.correct(word));
    if (mended.every((word) => this.vocabulary.has(stem(word)))) return mended;
    // The slip may have moved an underscore.
    const whole = likeliest(joined, this.vocabulary);
    return whole === undefined ? mended : [whole];
  }
}

function endingsOf(id: string): string[] {
  const parts = id.replace(/@.*/, '').split('.');
  return [id, ...parts.map((_, at) => parts.slice(at).join('.'))];
}
