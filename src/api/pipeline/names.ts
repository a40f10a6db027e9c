import { append, unique } from '../../graph/collections.js';
import type { DocumentColumn, DocumentTable, LineageDocument } from '../../graph/document-model.js';
import { endings } from '../../graph/plan/spellings.js';
import { REST } from '../../lineage/model.js';
import { nearest } from '../../project/nearest.js';
import { UsageError } from '../../project/usage-error.js';

const MOST_SUGGESTIONS = 3;
/** Shorter names are all near one another. */
const SHORTEST_SLIP = 4;

/** Finds tables and columns by what a person may call them: in any letter case, by an alias, or by an ending. */
export class Names {
  private readonly tables: ReadonlyMap<string, DocumentTable>;
  private readonly columns = new Map<string, DocumentColumn[]>();
  private spellings?: readonly Map<string, DocumentTable[]>[];

  constructor(private readonly document: LineageDocument) {
    this.tables = new Map(document.tables.map((table) => [table.id, table]));
    for (const column of document.columns) append(this.columns, column.table, column);
  }

  findTable(name: string): DocumentTable | undefined {
    const [only, second] = this.tablesCalled(name);
    return second ? undefined : only;
  }

  findColumn(table: string, name: string): DocumentColumn | undefined {
    const columns = this.columns.get(this.findTable(table)?.id ?? '') ?? [];
    const lower = name.toLowerCase();
    return (
      columns.find((column) => column.name === name && !column.dropped) ??
      columns.find((column) => column.name.toLowerCase() === lower)
    );
  }

  table(name: string): DocumentTable {
    const [only, ...others] = this.tablesCalled(name);
    if (!only) throw new UsageError(`There is no table "${name}".${advice(name, this.tables.keys())}`);
    if (others.length === 0) return only;
    const ids = [only, ...others].slice(0, MOST_SUGGESTIONS + 1).map((table) => table.id);
    throw new UsageError(`"${name}" could be ${ids.join(' or ')}. Give the whole name.`);
  }

  /** A column that nothing names is one of those that its table's `*` stands for, unless it looks like a slip. */
  column(table: string, name: string): DocumentColumn {
    const { id } = this.table(table);
    const found = this.findColumn(id, name);
    if (found) return found;
    const names = (this.columns.get(id) ?? []).map((column) => column.name).filter((known) => known !== REST);
    const guess = advice(name, names);
    const rest = guess === '' || name.length < SHORTEST_SLIP ? this.findColumn(id, REST) : undefined;
    if (rest) return rest;
    throw new UsageError(`${id} has no column "${name}".${guess}`);
  }

  private tablesCalled(name: string): readonly DocumentTable[] {
    const exact = this.tables.get(name);
    if (exact) return [exact];
    const key = name.toLowerCase();
    return unique((this.spellings ??= this.indexSpellings()).map((index) => index.get(key)).find(Boolean) ?? []);
  }

  /** The closer spellings come first. */
  private indexSpellings(): Map<string, DocumentTable[]>[] {
    const kinds: ((table: DocumentTable) => readonly string[])[] = [
      ({ id }) => [id],
      ({ aliases = [] }) => aliases,
      ({ id }) => endings(id.split('.')).map((ending) => ending.join('.')),
    ];
    return kinds.map((spellingsOf) => {
      const index = new Map<string, DocumentTable[]>();
      for (const table of this.document.tables) {
        for (const spelling of spellingsOf(table)) append(index, spelling.toLowerCase(), table);
      }
      return index;
    });
  }
}

function advice(wanted: string, names: Iterable<string>): string {
  const guesses = nearest(wanted, names, MOST_SUGGESTIONS);
  return guesses.length > 0 ? ` Did you mean ${guesses.join(' or ')}?` : '';
}
