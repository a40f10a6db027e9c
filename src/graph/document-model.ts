import type { EdgeKind, Form, Mark, RowEdgeKind, Severity, StatementLineage, Write } from '../lineage/model.js';
import type { DialectName } from '../sql/dialect.js';
import type { ReaderName } from '../sql/tree.js';
import type { Place, TableRole } from './model.js';

/** The lineage of one project as plain JSON. A flag that is false, and a fact that is not known, are left out. */
export interface LineageDocument {
  readonly formatVersion: 1;
  readonly dialect: DialectName;
  readonly defaultSchema?: string;
  /** The config's `pii.columns`. */
  readonly piiPatterns?: readonly string[];
  /** By id. */
  readonly tables: readonly DocumentTable[];
  /** By table, then in the table's order. */
  readonly columns: readonly DocumentColumn[];
  /** Value edges, one for each pair of columns. */
  readonly edges: readonly DocumentEdge[];
  readonly rowEdges: readonly DocumentRowEdge[];
  /** In dependency order. */
  readonly statements: readonly DocumentStatement[];
  readonly exposures: readonly DocumentExposure[];
  readonly issues: readonly DocumentIssue[];
}

export interface DocumentTable extends Partial<Place> {
  readonly id: string;
  readonly role: TableRole;
  /** The project creates or fills it. Otherwise it is only read or described. */
  readonly defined: boolean;
  readonly dropped?: boolean;
  /** Names, in order. `*` stands for unlisted columns, where an edge or a reference needs it. */
  readonly columns: readonly string[];
  /** More columns may exist than are listed. */
  readonly open?: boolean;
  readonly description?: string;
  readonly owner?: string;
  readonly tags: readonly string[];
  readonly custom?: Readonly<Record<string, string>>;
  /** Only when a program has set metadata: what the project says, then what the program says. */
  readonly marks?: readonly DocumentMark[];
  readonly aliases?: readonly string[];
  readonly formerIds?: readonly string[];
  readonly dbtNode?: string;
}

/** What a comment, YAML, config or code says of one very column. */
export interface DocumentMark extends Mark, Place {
  readonly path?: readonly string[];
  readonly indirect?: boolean;
}

/** `pii`, `owner`, `tags` and `description` include what is inherited; `marks` holds only what is explicit. */
export interface DocumentColumn extends Partial<Place> {
  readonly id: string;
  readonly table: string;
  readonly name: string;
  readonly type?: string;
  readonly pii: boolean;
  /** The PII source that reaches it in the most readable form; itself, when it is a source. */
  readonly piiSource?: string;
  /** The column before it on the way from `piiSource`. Follow these to get the whole path. */
  readonly piiVia?: string;
  readonly piiForm?: Exclude<Form, 'none'>;
  /** It is not PII, but is or comes from an unmarked source with a personal name. */
  readonly suspected?: boolean;
  readonly owner?: string;
  readonly tags: readonly string[];
  readonly description?: string;
  readonly custom: Readonly<Record<string, string>>;
  readonly marks?: readonly DocumentMark[];
  /** It is computed from a computed CTE column that is marked as PII at this place. */
  readonly holdsPii?: Place;
  /** The SQL that computes it, in the last statement that does. */
  readonly expression?: string;
  /** The id of the last statement that gives it a value. */
  readonly statement?: string;
  /** Equal for equal logic, whatever the layout, aliases and CTE names. */
  readonly fingerprint?: string;
  /** Nothing lists it; a statement or a mark names it. */
  readonly implied?: boolean;
  readonly unnamed?: boolean;
  readonly dropped?: boolean;
  readonly formerNames?: readonly string[];
}

/** One way in which a column feeds another. */
export interface DocumentWay {
  readonly kind: EdgeKind;
  readonly form: Form;
  /** The struct or JSON field that is read. */
  readonly path?: readonly string[];
  /** Between two `*`: the names that are left out. */
  readonly except?: readonly string[];
  readonly uncertain?: boolean;
  /** It passes a `[pii: false]` inside its statement. */
  readonly cleared?: 'copy' | 'computed';
  /** The id of the statement that makes it. */
  readonly statement: string;
  /** In that statement's file. */
  readonly line: number;
}

/** The strongest way in which `from` feeds `to`. */
export interface DocumentEdge extends DocumentWay {
  readonly from: string;
  readonly to: string;
  readonly otherWays?: readonly DocumentWay[];
}

export interface DocumentRowEdge {
  /** A column. */
  readonly from: string;
  /** A table. */
  readonly to: string;
  readonly kind: RowEdgeKind;
}

/** A column of a CTE or subquery, or (with no `relation`) the written column that such hops lead to. */
export interface DocumentHop {
  readonly relation?: string;
  /** A name within `relation`; without one, a column's id. */
  readonly column: string;
  readonly expression?: string;
  /** Ids of real columns, and indexes of earlier hops of the same statement. */
  readonly from: readonly (string | number)[];
}

export interface DocumentStatement extends Place {
  readonly id: string;
  readonly type: string;
  readonly reader: ReaderName;
  readonly status: StatementLineage['status'];
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** Every real column that it names, or that a select-list `*` expands to. */
  readonly references: readonly string[];
  /** Ids of the statements that define the functions that it calls. */
  readonly calls?: readonly string[];
  /** After any templating; Python for a data frame. */
  readonly sql: string;
  /** It stands in a procedure, trigger or block, and is not run on its own. */
  readonly nested?: boolean;
  /** What a runner sends in place of `sql`: a whole block for its first statement, and nothing for the others. */
  readonly sent?: string;
  /** Why its file cannot be run statement by statement: `alternative`, `control-flow`, or a psql command. */
  readonly obstacle?: string;
  readonly migration?: boolean;
  readonly hops?: readonly DocumentHop[];
  /** What it does to each table whose present content it has a part in. */
  readonly effects?: readonly DocumentEffect[];
}

export interface DocumentEffect {
  readonly table: string;
  readonly mode: Write['mode'];
  /** Of everything that decides the rows. */
  readonly fingerprint?: string;
}

export interface DocumentExposure extends Place {
  readonly name: string;
  readonly type: string;
  readonly owner?: string;
  readonly url?: string;
  readonly tables: readonly string[];
}

export interface DocumentIssue extends Place {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** The table that the statement at fault writes. */
  readonly table?: string;
  /** That statement's id. */
  readonly statement?: string;
}
