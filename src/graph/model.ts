import type { Logic } from '../lineage/logic.js';
import type {
  ColumnName,
  EdgeKind,
  Form,
  Mark,
  OutputColumn,
  Problem,
  RowEdgeKind,
  Severity,
  StatementLineage,
} from '../lineage/model.js';
import type { DialectName } from '../sql/dialect.js';
import type { ReaderName, Span } from '../sql/tree.js';

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface Issue extends Place {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** What it is about, free of positions; with `code` and `table` it identifies the issue across commits. */
  readonly subject?: string;
  /** The table that the statement at fault writes. */
  readonly table?: string;
  readonly missing?: Problem['missing'];
}

/**
 * `outside` is a file, bucket or stage. `temporary` belongs to one script. `transient` is a dbt
 * ephemeral, test or analysis. PII passes through the last two, but they are no destination.
 */
export type TableRole = 'table' | 'view' | 'outside' | 'temporary' | 'transient';

export interface GraphTable {
  readonly id: string;
  /** Its id without the `@file` that tells a script's own table from others of that name. */
  readonly name: string;
  readonly role: TableRole;
  /** More columns may exist than are listed. */
  readonly open: boolean;
  /** The project creates it, or fills it with no sign of a definition elsewhere. */
  readonly defined: boolean;
  /** A later `DROP` in another file removed it. Its columns and edges stay, since data did reach it. */
  readonly dropped: boolean;
  /** Other spellings that were resolved to it, and declared aliases. */
  readonly aliases: readonly string[];
  /** Ids that it had before an `ALTER … RENAME`. */
  readonly formerIds: readonly string[];
  /** In order; `*` among them when more may exist. */
  readonly columns: readonly GraphColumn[];
  readonly mark?: Mark;
  readonly place?: Place;
  readonly dbtNode?: string;
  /** What each statement that writes it does, in order; superseded definitions are left out. */
  readonly writes: readonly TableWrite[];
  readonly readBy: readonly GraphStatement[];
}

export interface TableWrite {
  readonly statement: GraphStatement;
  readonly mode: StatementLineage['writes'][number]['mode'];
  readonly rows?: Logic;
  readonly clauses: readonly GraphRowClause[];
  readonly rowSources: readonly GraphTable[];
}

export interface GraphRowClause {
  readonly kind: RowEdgeKind;
  readonly logic: Logic;
  readonly inputs: readonly GraphColumn[];
  readonly via: OutputColumn['via'];
  readonly span?: Span;
  readonly perValue?: boolean;
}

export interface ColumnMark extends Mark {
  readonly place: Place;
  /** The struct or JSON field that `pii` is about; absent for the whole column. */
  readonly path?: readonly string[];
  /** It stands on a plain copy inside another statement's CTE, not on this very column. */
  readonly indirect?: boolean;
}

export interface GraphColumn {
  readonly id: string;
  readonly table: GraphTable;
  readonly name: string;
  /** Nothing lists it; it is known only because a statement or a mark names it. */
  readonly implied: boolean;
  readonly unnamed: boolean;
  /** `ALTER … DROP COLUMN` removed it. Its edges stay, since data did leave it. */
  readonly dropped: boolean;
  readonly droppedBy?: GraphStatement;
  /** Names that it had before a `RENAME COLUMN`. */
  readonly formerNames: readonly string[];
  readonly type?: string;
  readonly place?: Place;
  /** What is said of this very column, weakest first. Nothing inherited is here. */
  readonly marks: readonly ColumnMark[];
  /** One for each statement that gives it a value. */
  readonly definitions: readonly ColumnDefinition[];
  readonly incoming: readonly GraphEdge[];
  readonly outgoing: readonly GraphEdge[];
}

export interface ColumnDefinition {
  readonly statement: GraphStatement;
  readonly logic: Logic;
  /** Where it is selected or assigned. */
  readonly place: Place;
  /** The expression that computes it, in the statement's script. */
  readonly span?: Span;
  /** It is computed from a computed CTE column that is marked as PII there. */
  readonly holdsPii?: Place;
  /** The CTE and subquery columns, and the real ones, that it is computed from directly. */
  readonly via: OutputColumn['via'];
}

/** One way in which a column feeds another. Two columns may be joined by several. */
export interface GraphEdge {
  readonly from: GraphColumn;
  readonly to: GraphColumn;
  /** A `copy` from `*` to `*` passes each unlisted column on under its own name, but for `except`. */
  readonly kind: EdgeKind;
  readonly form: Form;
  readonly path?: readonly string[];
  readonly except?: readonly string[];
  readonly uncertain?: boolean;
  readonly cleared?: 'copy' | 'computed';
  readonly statement: GraphStatement;
  readonly place: Place;
}

/** The text that a statement's spans point into. */
export interface ScriptText {
  readonly text: string;
  lineAt(offset: number): number;
}

export interface GraphStatement extends Place {
  /** Unique in the graph: its unit's id, with `#2`, `#3`… for the unit's later statements. */
  readonly id: string;
  /** `select`, `create-table`, `create-view`, `insert`, `update`, `delete`, `merge`, `alter`, `drop`, `other`… */
  readonly type: string;
  readonly reader: ReaderName;
  readonly status: StatementLineage['status'];
  readonly script: ScriptText;
  readonly span: Span;
  /** The procedure or block that it stands in. */
  readonly within?: Span;
  /** It stands in a versioned migration, and saw the schema as it was there. */
  readonly migration: boolean;
  readonly reads: readonly GraphTable[];
  readonly writes: readonly GraphTable[];
  readonly references: readonly GraphColumn[];
  /** Ids of the statements that define the functions that it calls. */
  readonly calls: readonly string[];
  readonly issues: readonly Issue[];
  /** Of an unread statement: its tokens without layout, case or comments, to tell whether it changed. */
  readonly tokens?: string;
  /** The columns that a name in a definition's `via` stands for, whatever has been renamed since. */
  columnsNamed(name: ColumnName): readonly GraphColumn[];
}

export interface GraphExposure {
  readonly name: string;
  readonly type: string;
  readonly owner?: string;
  readonly url?: string;
  readonly tables: readonly GraphTable[];
  readonly place: Place;
}

/** The lineage of one whole file tree. Inherited metadata and PII are computed from it, not kept in it. */
export interface Graph {
  readonly dialect: DialectName;
  readonly tables: ReadonlyMap<string, GraphTable>;
  readonly columns: ReadonlyMap<string, GraphColumn>;
  /** In dependency order. */
  readonly statements: readonly GraphStatement[];
  readonly exposures: readonly GraphExposure[];
  /** Every issue, those of statements included. */
  readonly issues: readonly Issue[];
  /** Files that could not even be scanned. */
  readonly opaqueFiles: ReadonlySet<string>;
  readonly defaultSchema?: string;
}
