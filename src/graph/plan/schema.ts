import { REST } from '../../lineage/model.js';
import { append } from '../collections.js';
import { ColumnDraft, type TableDraft } from '../draft.js';

/** A column's name from some version on; none once it is dropped. */
type History = { readonly since: number; readonly name?: string }[];

/** A table's columns through its versions. Version 0 is as created, and each `ALTER` makes the next. */
export class Schema {
  /** A definition or a complete declaration has said what its columns are. */
  private described = false;
  private readonly created = new Set<ColumnDraft>();
  private readonly added = new Set<ColumnDraft>();
  private readonly filled = new Set<ColumnDraft>();
  private readonly histories = new Map<ColumnDraft, History>();
  private readonly everNamed = new Map<string, ColumnDraft[]>();
  private readonly definitions = new Map<unknown, ColumnDraft[]>();

  constructor(private readonly table: TableDraft) {}

  get isDescribed(): boolean {
    return this.described;
  }

  get open(): boolean {
    const rest = this.find(REST, 0);
    return !this.described || (rest !== undefined && this.created.has(rest));
  }

  find(name: string, version: number): ColumnDraft | undefined {
    return this.everNamed.get(name)?.find((column) => this.nameAt(column, version) === name);
  }

  everHad(name: string): boolean {
    return this.everNamed.has(name);
  }

  /** Whether an `ALTER` had dropped or renamed a column of that name by then, and none has taken it since. */
  isGone(name: string, version: number): boolean {
    if (this.find(name, version)) return false;
    const held = (column: ColumnDraft): boolean =>
      this.historyOf(column).some((entry) => entry.name === name && entry.since <= version);
    return this.everNamed.get(name)?.some(held) ?? false;
  }

  /** The column of that name, implied if there is none. */
  column(name: string, version: number): ColumnDraft {
    return this.find(name, version) ?? this.everNamed.get(name)?.at(-1) ?? this.make(name, 0);
  }

  /** Takes in one definition's columns, beside those of any other. */
  define(names: readonly string[], definition?: unknown): ColumnDraft[] {
    this.described = true;
    const columns = names.map((name) => this.list(this.find(name, 0) ?? this.make(name, 0), this.created));
    this.definitions.set(definition, columns);
    return columns;
  }

  /** A column that a statement writes. That proves it to exist, unless the table's definition says otherwise. */
  fill(name: string, version: number): ColumnDraft {
    const column = this.column(name, version);
    return column.implied && name !== REST && this.open ? this.list(column, this.filled) : column;
  }

  /** One that takes a dropped column's name is another column, with none of its data. */
  add(name: string, version: number): ColumnDraft {
    const column = this.find(name, version);
    return column && !column.implied ? column : this.list(column ?? this.make(name, version), this.added);
  }

  /** Renames a column, or with no name drops it. */
  change(column: ColumnDraft, version: number, name?: string): void {
    this.historyOf(column).push({ since: version, name });
    column.dropped = name === undefined;
    if (name === undefined || name === column.name) return;
    column.formerNames = [...column.formerNames, column.name];
    column.name = name;
    append(this.everNamed, name, column);
  }

  /** `own` picks one definition among several; `filled` adds the columns that only a write has shown. */
  names(version: number, { own, filled }: { own?: unknown; filled: boolean }): string[] {
    const named = (columns: Iterable<ColumnDraft>): string[] =>
      [...columns].flatMap((column) => this.nameAt(column, version) ?? []);
    const written = filled && this.open ? named(this.filled) : [];
    if (!this.described) return [...written, REST, ...named(this.added)];
    return [...named((own ? this.definitions.get(own) : undefined) ?? this.created), ...written, ...named(this.added)];
  }

  /** Every column that it has ever had: the listed ones in order, then the implied. */
  all(): ColumnDraft[] {
    if (this.open) this.column(REST, 0);
    return [...new Set([...this.created, ...this.filled, ...this.added, ...this.histories.keys()])];
  }

  private list(column: ColumnDraft, among: Set<ColumnDraft>): ColumnDraft {
    column.implied = false;
    this.filled.delete(column);
    among.add(column);
    return column;
  }

  private make(name: string, since: number): ColumnDraft {
    const column = new ColumnDraft(this.table, name);
    this.histories.set(column, [{ since, name }]);
    append(this.everNamed, name, column);
    return column;
  }

  private historyOf(column: ColumnDraft): History {
    return this.histories.get(column) ?? [];
  }

  private nameAt(column: ColumnDraft, version: number): string | undefined {
    return this.historyOf(column).findLast((entry) => entry.since <= version)?.name;
  }
}
