import type { Place } from '../graph/model.js';

/** What a database is sent in one piece: a statement, or a whole routine or block. */
export interface Statement extends Place {
  /** Its id in the lineage document; with `:drop` for what `replace` adds. */
  readonly id: string;
  readonly sql: string;
  /** Its first words and its object, such as `CREATE VIEW staging.orders`. */
  readonly summary: string;
}

/** One statement, or one transaction. */
export interface Step {
  /** The `SET` and `USE` statements before it in its file, which its connection must have had. */
  readonly settings: readonly Statement[];
  readonly statements: readonly [Statement, ...Statement[]];
  /** Steps of one session share a connection, which holds their temporary tables and variables. */
  readonly session?: string;
  /** The lasting table that it is about, and whether it gives that table its content. */
  readonly table?: string;
  readonly builds: boolean;
  /** Earlier steps that must have succeeded. */
  readonly needs: readonly Step[];
}

export interface Plan {
  /** Each comes after those that it needs. */
  readonly steps: readonly Step[];
  /** What was left out or guessed, as sentences. */
  readonly notes: readonly string[];
}

export interface PlanOptions {
  /** Ids of tables to build, with all that they are built from. */
  readonly targets?: readonly string[];
  /** Ids of tables to build again, from what the database holds. */
  readonly only?: readonly string[];
  /** Drops each view, and each table that the SQL fills, before creating it. */
  readonly replace?: boolean;
  /** Orders an unread statement by the tables that it names, rather than refusing. */
  readonly allowUnread?: boolean;
}
