import type { Place } from '../../graph/model.js';

/** What a pull request did to a column or table, the most urgent first. */
export const CHANGES = ['leak', 'broken', 'removed', 'changed', 'renamed', 'added', 'rows', 'affected'] as const;
export type Change = (typeof CHANGES)[number];

/** All that the page knows. Numbers that point at a table, column or statement are indexes into these lists. */
export interface ExplorerData {
  readonly summary: string;
  readonly tables: TableData[];
  readonly columns: ColumnData[];
  readonly edges: EdgeData[];
  readonly rowEdges: (readonly [column: number, table: number, kind: string])[];
  readonly statements: readonly StatementData[];
  readonly findings: readonly FindingData[];
  readonly verdict?: { readonly tone: string; readonly text: string };
}

export interface Described extends Partial<Place> {
  readonly id: string;
  readonly description?: string;
  readonly owner?: string;
  readonly tags?: readonly string[];
  readonly custom?: Readonly<Record<string, string>>;
  change?: Change;
  /** What the review says of it. */
  note?: string;
  /** Lines that start with `-`, `+` or a space. */
  diff?: string;
}

export interface TableData extends Described {
  readonly role: string;
  readonly reads: readonly number[];
  readonly statements: readonly number[];
}

/** Its id is left out where it is its table's id, a dot and its name. */
export interface ColumnData extends Omit<Described, 'id'> {
  readonly id?: string;
  readonly table: number;
  readonly name: string;
  readonly type?: string;
  pii?: 'raw' | 'derived' | 'hashed' | 'suspected';
  readonly piiVia?: number;
  readonly expression?: string;
}

export type EdgeData = readonly [from: number, to: number, kind: string, mark?: 'pii' | 'added' | 'removed'];

export interface StatementData extends Place {
  readonly sql: string;
  readonly status: string;
}

export interface FindingData extends Place {
  readonly level: 'error' | 'warning' | 'notice';
  readonly title: string;
  readonly message: string;
  /** The id of a column or table. */
  readonly subject?: string;
}
