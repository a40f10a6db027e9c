import { append } from '../../graph/collections.js';
import type { DocumentColumn, DocumentTable, LineageDocument } from '../../graph/document-model.js';
import { REST } from '../../lineage/model.js';
import { nearest } from '../../project/nearest.js';
import { UsageError } from '../../project/usage-error.js';
import { folded, isSlip, TableNames } from '../typed-names.js';

const MOST_SUGGESTIONS = 3;

/** Finds a lineage document's tables and columns for the library, whose errors are one line. */
export class Names {
  private readonly tables: ReadonlyMap<string, DocumentTable>;
  private readonly columns = new Map<string, DocumentColumn[]>();
  private readonly spellings: TableNames<DocumentTable>;

  constructor(document: LineageDocument) {
    this.tables = new Map(document.tables.map((table) => [table.id, table]));
    this.spellings = new TableNames(this.tables);
    for (const column of document.columns) append(this.columns, column.table, column);
  }

  findTable(name: string): DocumentTable | undefined {
    const [only, second] = this.spellings.called(name);
    return second ? undefined : only;
  }

  findColumn(table: string, name: string): DocumentColumn | undefined {
    const columns = this.columns.get(this.findTable(table)?.id ?? '') ?? [];
    return (
      columns.find((column) => column.name === name && !column.dropped) ??
      columns.find((column) => folded(column.name) === folded(name))
    );
  }

  table(name: string): DocumentTable {
    const [only, ...others] = this.spellings.called(name);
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
    const columns = this.columns.get(id) ?? [];
    const rest = isSlip(name, columns) ? undefined : this.findColumn(id, REST);
    if (rest) return rest;
    const names = columns.map((column) => column.name).filter((known) => known !== REST);
    throw new UsageError(`${id} has no column "${name}".${advice(name, names)}`);
  }
}

function advice(wanted: string, names: Iterable<string>): string {
  const guesses = nearest(wanted, names, MOST_SUGGESTIONS);
  return guesses.length > 0 ? ` Did you mean ${guesses.join(' or ')}?` : '';
}
