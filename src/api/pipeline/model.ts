import type { DocumentIssue, DocumentStatement } from '../../graph/document-model.js';
import type { TableRole } from '../../graph/model.js';
import type { EdgeKind, Form, Mark, Severity } from '../../lineage/model.js';

/** One statement. */
export type Query = DocumentStatement;

/** A fault or doubt, with its file and line. */
export type Issue = DocumentIssue;

/** What can be said of a column. A table has all but `pii`. */
export type Metadata = Mark;

/** A column of a table or view. What is set on it beats what the SQL says, and what it inherits. */
export interface Column {
  readonly layer: 'table';
  /** `table.name` */
  readonly id: string;
  readonly table: string;
  /** `*` stands for the columns that nothing lists. */
  readonly name: string;
  readonly type: string | undefined;
  /** The SQL that computes it. */
  readonly expression: string | undefined;
  /** The strongest thing that is done to its sources; undefined when it has none. */
  readonly operation: EdgeKind | undefined;
  /** The last query that gives it a value. */
  readonly queryId: string | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
  /** An `ALTER` has removed it, or a query names it though its table has no such column. */
  readonly dropped: boolean;
  pii: boolean;
  /** The id of the column that its PII comes from. */
  readonly piiSource: string | undefined;
  /** It is not marked, but is or comes from a column with a personal name. */
  readonly suspected: boolean;
  owner: string | undefined;
  description: string | undefined;
  tags: Set<string>;
  /** The other entries of its marks. */
  custom: Record<string, string>;
  /** Whether a query makes it otherwise than by a plain copy. */
  isComputed(): boolean;
}

/** A column of a CTE or subquery. */
export interface CteColumn {
  readonly layer: 'cte';
  /** `queryId:table.name` */
  readonly id: string;
  /** The name of the CTE or subquery. */
  readonly table: string;
  readonly name: string;
  readonly expression: string | undefined;
  readonly queryId: string;
}

export type ColumnNode = Column | CteColumn;

/** One column feeds another. */
export interface Step<Node extends ColumnNode = ColumnNode> {
  readonly from: Node;
  readonly to: Node;
  readonly queryId: string;
}

/** A step between columns of tables, through any CTEs and subqueries. */
export interface Edge extends Step<Column> {
  readonly kind: EdgeKind;
  /** How much of `from` can be read in `to`. PII stops at `none`. */
  readonly form: Form;
  /** The struct or JSON field that is read. */
  readonly path?: readonly string[];
  /** Several unknown tables could hold `from`. */
  readonly uncertain?: boolean;
}

/** All that lies on one side of a column, nearest first, starting with the column itself. */
export interface Trace {
  readonly nodes: readonly ColumnNode[];
  readonly edges: readonly Step[];
}

export interface TraceOptions {
  /** Default: true. */
  readonly includeCtes?: boolean;
}

export interface ColumnGraph<Node extends ColumnNode = ColumnNode, Link extends Step<Node> = Step<Node>> {
  /** By id. */
  readonly columns: ReadonlyMap<string, Node>;
  readonly edges: readonly Link[];
  /** The edges into a column. */
  getIncoming(id: string): readonly Link[];
  /** The edges out of a column. */
  getOutgoing(id: string): readonly Link[];
  /** Columns that nothing feeds. */
  getSourceColumns(): Node[];
  /** Columns that feed nothing. */
  getFinalColumns(): Node[];
}

export interface Table {
  readonly id: string;
  readonly role: TableRole;
  /** No query builds it from another table. */
  readonly isSource: boolean;
  /** More columns may exist than are listed. */
  readonly open: boolean;
  /** The id of the query that creates it. */
  readonly createdBy: string | undefined;
  /** Ids of the other queries that write, alter or drop it. */
  readonly modifiedBy: readonly string[];
  readonly readBy: readonly string[];
  description: string | undefined;
  owner: string | undefined;
  tags: Set<string>;
  custom: Record<string, string>;
  /** In order. */
  getColumns(): Column[];
}

export interface TableGraph {
  /** By id. */
  readonly tables: ReadonlyMap<string, Table>;
  /** By id, in dependency order. */
  readonly queries: ReadonlyMap<string, Query>;
  /** The sources, then each table after those that it is built from. */
  getExecutionOrder(): Table[];
  /** The ids of the queries, each after those that it needs. */
  topologicalSort(): string[];
  getSourceTables(): Table[];
  /** Tables that a query writes, and from which no other table is built. */
  getFinalTables(): Table[];
  /** The tables that it is directly built from. */
  getDependencies(table: string): Table[];
  /** The tables that are directly built from it. */
  getDownstream(table: string): Table[];
}

/** A column on a table-level path. */
export interface PathEntry {
  readonly table: string;
  readonly column: string;
  readonly queryId: string | undefined;
}

export interface IssueFilter {
  readonly severity?: Severity;
  /** An issue's `code`, such as `unknown-column`. */
  readonly category?: string;
  /** A query, or a file or script with all its statements. */
  readonly queryId?: string;
}

/** The metadata that was set in code, by id. It is plain JSON. */
export interface SavedMetadata {
  readonly formatVersion: 1;
  readonly tables: Readonly<Record<string, Metadata>>;
  readonly columns: Readonly<Record<string, Metadata>>;
}

/** Ids of tables and columns, as they were saved. */
export interface AppliedMetadata {
  readonly applied: readonly string[];
  /** This pipeline has no such table or column. */
  readonly missing: readonly string[];
}

export interface PipelineDiff {
  readonly hasChanges: boolean;
  /** `changed` tables get their rows in another way. */
  readonly tables: IdChanges;
  /** `changed` columns are computed in another way. */
  readonly columns: IdChanges;
  readonly edges: { readonly added: readonly IdPair[]; readonly removed: readonly IdPair[] };
  readonly metadata: readonly MetadataChange[];
  /** Counts, then one line for each change. */
  summary(): string;
}

export interface IdChanges {
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly changed: readonly string[];
}

export interface IdPair {
  readonly from: string;
  readonly to: string;
}

export interface MetadataChange {
  /** Of a table or column. */
  readonly id: string;
  readonly field: keyof Metadata;
  readonly before: Metadata[keyof Metadata];
  readonly after: Metadata[keyof Metadata];
}
