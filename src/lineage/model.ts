import type { Dialect } from '../sql/dialect.js';
import type { CreateFunction, Span, TableName } from '../sql/tree.js';
import type { Cost } from './limits.js';
import type { Logic } from './logic.js';

/** The name of the column that stands for all the columns of a table that nobody has listed. */
export const REST = '*';

/** A table as one statement sees it. */
export interface TableShape {
  readonly id: string;
  /** In order. `REST` stands where more columns may be; a table that nothing describes is `[REST]`. */
  readonly columns: readonly string[];
  /** A column's declared type, which may name its fields. */
  readonly typeOf?: (column: string) => string | undefined;
}

export interface Catalog {
  /** `outside` is set for a file, URL or stage. */
  table(name: TableName, outside?: boolean): TableShape;
  /** The table that the statement writes. It differs from `table` when a statement replaces what it reads. */
  target(name: TableName, outside?: boolean): TableShape;
  function(name: string): CreateFunction | undefined;
}

/** How much of an input can be read from the output. `none` is where PII stops: counts, null tests, masks. */
export type Form = 'none' | 'hashed' | 'derived' | 'raw';

export type EdgeKind = 'copy' | 'transform' | 'aggregate' | 'condition' | 'window' | 'unread';

export type RowEdgeKind = 'filter' | 'join' | 'grouping' | 'distinct' | 'limit' | 'set';

export interface ColumnName {
  readonly table: string;
  readonly column: string;
}

/** One way in which a real column reaches a value. */
export interface Input extends ColumnName {
  /** The struct or JSON field that is read; absent for the whole column. */
  readonly path?: readonly string[];
  /** With `REST`: the names that the star leaves out. */
  readonly except?: readonly string[];
  readonly kind: EdgeKind;
  readonly form: Form;
  /** Several unknown tables could hold this column. */
  readonly uncertain?: boolean;
  /** It passed a `[pii: false]` inside the statement, on a plain copy or on a computed value. */
  readonly cleared?: 'copy' | 'computed';
}

/** What a comment, YAML or config says of a column or table. */
export interface Mark {
  readonly pii?: boolean;
  readonly owner?: string;
  readonly tags?: readonly string[];
  readonly description?: string;
  readonly custom?: Readonly<Record<string, string>>;
}

/** A mark from a comment, with that comment's offset. */
export interface PlacedMark extends Mark {
  readonly start: number;
}

/** A column of a CTE or subquery that a value passed through. */
export interface Hop {
  readonly relation: string;
  readonly column: string;
  readonly span?: Span;
  readonly from: readonly (Hop | ColumnName)[];
}

export interface OutputColumn {
  /**
   * `REST` stands for unlisted columns. Its `copy` inputs that are `REST` too pass columns on by name;
   * any other input may reach all of them.
   */
  readonly name: string;
  /** The dialect made the name up, as for `SELECT a + 1`. */
  readonly unnamed?: boolean;
  readonly inputs: readonly Input[];
  /** Absent for a column that is only declared. */
  readonly logic?: Logic;
  /** The declared type. */
  readonly type?: string;
  /** Its own mark, over any that it has from a CTE column that it copies. */
  readonly mark?: PlacedMark;
  /** It is computed from a CTE column that is itself computed and marked as PII; that mark's offset. */
  readonly holdsPii?: number;
  /** Where it is selected, assigned or declared. */
  readonly span?: Span;
  /** The expression that computes it, which may stand in a CTE. */
  readonly definition?: Span;
  readonly via: readonly (Hop | ColumnName)[];
}

/** A filter, join, grouping or the like that decides which rows are written. */
export interface RowClause {
  readonly kind: RowEdgeKind;
  readonly logic: Logic;
  readonly inputs: readonly ColumnName[];
  readonly via: OutputColumn['via'];
  readonly span?: Span;
  /** It stands in a subquery of the select list, so a change to it shows in that column's logic. */
  readonly perValue?: boolean;
}

/** What a statement does to one table. */
export interface Write {
  /** Absent for a bare query, whose table the caller names. */
  readonly table?: string;
  readonly mode: 'create' | 'insert' | 'update' | 'delete' | 'merge' | 'export' | 'alter' | 'unread';
  readonly columns: readonly OutputColumn[];
  /** Everything that decides the rows; absent for DDL with no query. */
  readonly rows?: Logic;
  readonly clauses: readonly RowClause[];
  /** Tables whose rows matter to it: `reads` less those that only an unused CTE names. */
  readonly rowSources: readonly string[];
  /** The columns were matched to the table's by position, with no column list. */
  readonly byPosition?: boolean;
}

export type Severity = 'error' | 'warning' | 'info';

export interface Problem {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** What it is about, free of positions and aliases, so that it can be matched across commits. */
  readonly subject: string;
  readonly start?: number;
  /** For `unknown-column`: the name, and the real tables that were searched for it, also through `*`. */
  readonly missing?: { readonly column: string; readonly tables: readonly string[] };
}

export interface StatementLineage {
  readonly status: 'exact' | 'partial' | 'unread' | 'skipped';
  readonly reads: readonly string[];
  readonly writes: readonly Write[];
  /** Every real column that it names, or that a select-list `*` expands to. */
  readonly references: readonly ColumnName[];
  /** Real columns that a marked plain copy inside a CTE or subquery marks as PII. */
  readonly upstreamMarks: readonly (ColumnName & { readonly path?: readonly string[]; readonly start: number })[];
  readonly problems: readonly Problem[];
  readonly cost: Cost;
  /** It is past a limit, so its file counts as not scanned. */
  readonly pastLimit: boolean;
}

export interface LineageOptions {
  readonly dialect: Dialect;
  /** The script that spans point into. */
  readonly text: string;
  /** Lower-case names of functions that stop PII. */
  readonly masks: ReadonlySet<string>;
}
