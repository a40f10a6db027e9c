import type { Issue, Place } from '../graph/model.js';
import type { RowEdgeKind } from '../lineage/model.js';

export type FlowForm = 'hashed' | 'derived' | 'raw';
export type FlowStatus = 'suspected' | 'waived' | 'leak' | 'allowed' | 'declared';
export type FailOn = 'pii' | 'breaking' | 'error' | 'warning' | 'suspected';

/** An approving review of the head commit that says `/lineage approve`, not by the author. */
export interface Approval {
  readonly login: string;
  /** Whether the reviewer may push, which is what counts when the policy names no approvers. */
  readonly canWrite: boolean;
  /** The `org/team` names that the reviewer is known to belong to. */
  readonly teams?: readonly string[];
  readonly url?: string;
}

interface Finding {
  /** The same on every run, wherever the lines move. */
  readonly id: string;
}

interface Path {
  /** Column ids, both ends included. */
  readonly path: readonly string[];
  /** How many columns are left out of the middle of a path of more than 64. */
  readonly pathOmits?: number;
}

/** Its path leads from the source to the column. */
export interface Flow extends Finding, Path, Place {
  readonly source: string;
  /** The struct or JSON field of the source that flows. */
  readonly sourcePath?: readonly string[];
  readonly column: string;
  readonly form: FlowForm;
  /** The form on base, when the flow is new only by a step toward `raw`. */
  readonly previousForm?: FlowForm;
  readonly status: FlowStatus;
  /** Why it has that status, where the status alone does not say. */
  readonly cause?: 'denied' | 'unread' | 'waiver' | 'expired-waiver' | 'approval';
  /** The waiver's reason, the day on which it expired, or the pattern that allowed or denied it. */
  readonly detail?: string;
  readonly uncertain?: boolean;
  /** How a mark is written where this column is defined; `config` when a `*` or a data frame gives it. */
  readonly markWith?: 'comment' | 'dbt-yaml' | 'config';
  /** The changed line that opened the flow, when that is not where the column is defined. */
  readonly openedAt?: Place;
}

export interface EndedFlow extends Path {
  readonly source: string;
  readonly column: string;
  readonly form: FlowForm;
}

export interface Declassification extends Finding, Partial<Place> {
  readonly column: string;
  /** `leak` fails; `declared` is a new computed column that says `[pii: false]`. */
  readonly status: 'leak' | 'declared' | 'waived';
  readonly cause: 'unmarked' | 'changed-behind-mark' | 'plain-copy' | 'computed';
  readonly sources: readonly string[];
  /** The declassified column upstream that this one merely follows. */
  readonly through?: string;
}

/** Its path leads from a changed column to this one. */
export interface ImpactedColumn extends Path {
  readonly column: string;
}

export interface ClauseChange extends Partial<Place> {
  readonly kind: RowEdgeKind | 'source';
  readonly before?: string;
  readonly after?: string;
}

export interface ImpactedRows extends Partial<Place> {
  readonly table: string;
  /** Plain text, such as `its filter changed`. */
  readonly reason: string;
  readonly cause: 'own' | 'input' | 'upstream';
  /** The changed column that decides its rows, or the table that it reads. */
  readonly through?: string;
  readonly clauses?: readonly ClauseChange[];
}

export interface BrokenTable extends Finding, Place {
  readonly table: string;
  /** Plain text. */
  readonly reason: string;
  /** The removed or renamed column or table that it names. */
  readonly missing?: string;
  /** Where on head the pull request caused it, when that is in another file. */
  readonly causedAt?: Place;
}

export interface ColumnChange extends Partial<Place> {
  readonly column: string;
  /** The SQL that differs; absent when only the type does. */
  readonly before?: string;
  readonly after?: string;
  readonly type?: { readonly before: string; readonly after: string; readonly narrowed: boolean };
}

export interface ReviewIssue extends Finding, Pick<Issue, 'code' | 'severity' | 'message' | 'file' | 'line'> {}

/** What a report needs to show a column that the review mentions. */
export interface ColumnFacts extends Partial<Place> {
  readonly table: string;
  readonly name: string;
  readonly pii: boolean;
  readonly owner?: string;
}

export interface TableFacts extends Partial<Place> {
  readonly owner?: string;
  readonly dbtNode?: string;
}

export interface ImpactedExposure extends Place {
  readonly name: string;
  readonly type: string;
  readonly owner?: string;
  readonly url?: string;
  readonly tables: readonly string[];
}

export interface Rename {
  readonly from: string;
  readonly to: string;
}

export interface EdgeEnds {
  readonly from: string;
  readonly to: string;
}

/** The review document: plain JSON, and all that a report may know. Places are on head. */
export interface Review {
  readonly formatVersion: 1;
  readonly verdict: 'pass' | 'fail';
  /** The `fail-on` conditions that are met. With an approval the verdict is still `pass`. */
  readonly failedOn: readonly FailOn[];
  /** The approvals that count under base's policy. */
  readonly approvedBy: readonly Pick<Approval, 'login' | 'url'>[];
  /** Who may approve; empty means anyone with write access. */
  readonly approvers: readonly string[];
  readonly scope: {
    readonly dialect: string;
    readonly dialectDetected: boolean;
    /** Files analysed on head and on base; both zero when no SQL was found. */
    readonly files: number;
    readonly baseFiles: number;
    /** No file that matters differs, so nothing was parsed. */
    readonly unchanged: boolean;
    readonly base?: string;
    readonly head?: string;
  };
  readonly tables: {
    readonly added: readonly string[];
    readonly removed: readonly string[];
    readonly renamed: readonly Rename[];
  };
  readonly columns: {
    readonly added: readonly string[];
    readonly removed: readonly string[];
    readonly changed: readonly string[];
    readonly renamed: readonly Rename[];
  };
  /** One for each of `columns.changed`. */
  readonly changes: readonly ColumnChange[];
  readonly edges: { readonly added: readonly EdgeEnds[]; readonly removed: readonly EdgeEnds[] };
  readonly impact: {
    readonly columns: readonly ImpactedColumn[];
    readonly rows: readonly ImpactedRows[];
    readonly broken: readonly BrokenTable[];
    readonly exposures: readonly ImpactedExposure[];
  };
  readonly pii: {
    readonly flows: readonly Flow[];
    readonly ended: readonly EndedFlow[];
    readonly classified: readonly string[];
    readonly declassified: readonly Declassification[];
  };
  readonly issues: { readonly new: readonly ReviewIssue[]; readonly fixed: readonly ReviewIssue[] };
  /** By id, for every column and table named above. */
  readonly facts: {
    readonly columns: Readonly<Record<string, ColumnFacts>>;
    readonly tables: Readonly<Record<string, TableFacts>>;
  };
}

/** What a comparison finds, before the policy gives its verdict. */
export type Findings = Pick<Review, 'tables' | 'columns' | 'changes' | 'edges' | 'impact' | 'pii' | 'issues' | 'facts'>;
