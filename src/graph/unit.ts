import type { Mark, TableShape } from '../lineage/model.js';
import type { Dialect } from '../sql/dialect.js';
import type { ParsedScript, TableName } from '../sql/tree.js';
import type { Issue, Place, TableRole } from './model.js';

/** A table that a unit describes outside SQL: a dbt model, source or seed, or an entry of a schema file. */
export interface TableDeclaration {
  readonly name: TableName;
  /** Other names of the same table, such as a dbt model's name in the warehouse. */
  readonly aliases?: readonly TableName[];
  /** The name by which generated SQL reads it. It matches only as it is, and is not shown. */
  readonly handle?: TableName;
  readonly role?: TableRole;
  readonly mark?: Mark;
  readonly columns?: readonly ColumnDeclaration[];
  /** `columns` lists them all, in order. Otherwise it describes some, and adds none to a table that SQL defines. */
  readonly complete?: boolean;
  /** The project makes this table (a seed), rather than only describing it (a source). */
  readonly defined?: boolean;
  /** The dbt node that builds it, as `dbt build --select` spells it. */
  readonly dbtNode?: string;
  readonly place: Place;
}

export interface ColumnDeclaration {
  readonly name: string;
  readonly type?: string;
  readonly mark?: Mark;
  readonly place?: Place;
}

/** Something outside the warehouse that reads tables, such as a dashboard. */
export interface Exposure {
  readonly name: string;
  readonly type: string;
  readonly owner?: string;
  readonly url?: string;
  readonly tables: readonly TableName[];
  readonly place: Place;
}

export interface Script {
  /** SQL, after any templating; with `parsed`, whatever text its spans point into. */
  readonly text: string;
  /** A ready tree, as for a data frame. Without it, `text` is read as SQL. */
  readonly parsed?: ParsedScript;
  /** The line in the unit's file that an offset in `text` came from. By default, its line in `text`. */
  readonly lineAt?: (offset: number) => number;
  /** The table that a bare query in it builds. Without one, such a query only reads. */
  readonly result?: TableName;
  /** It builds `result` in another way than an earlier script of the unit: both count, and neither is a duplicate. */
  readonly alternative?: boolean;
  /** Stretches of `text` that only approximate the source, such as an unknown macro. Their statements are partial. */
  readonly gaps?: readonly { readonly start: number; readonly reason: string }[];
  /** The lower-case words in `text` that stand in for unknown values. */
  readonly placeholders?: ReadonlySet<string>;
}

export interface Production {
  readonly scripts: readonly Script[];
  readonly issues?: readonly Issue[];
  /** Declarations that only producing the unit reveals, such as those of a dbt `config()` call. */
  readonly declares?: readonly TableDeclaration[];
  /** The file could not even be scanned (too large, binary), so nothing is known of what it does. */
  readonly opaque?: boolean;
}

export interface CatalogSoFar {
  /** Analyses whatever builds the table first, if that has not happened yet. */
  table(name: TableName): TableShape;
  /** Parses SQL that is to become part of a tree. */
  read(sql: string): ParsedScript;
}

/** A piece of the project that the graph pulls in dependency order: a file, a dbt model, a Python script. */
export interface Unit {
  readonly file: string;
  /** What a library user calls it; by default, its file. */
  readonly id?: string;
  readonly dialect: Dialect;
  /** It is a versioned migration, so it sees the schema as it stood at its place in file order. */
  readonly migration?: boolean;
  readonly declares?: readonly TableDeclaration[];
  readonly exposures?: readonly Exposure[];
  /**
   * Set when producing it needs the catalog. It is then produced after the tables in `dependsOn`,
   * and before any reader of those in `builds`. Other units are produced first, with an empty catalog.
   */
  readonly deferred?: { readonly dependsOn: readonly TableName[]; readonly builds: readonly TableName[] };
  produce(catalog: CatalogSoFar): Production;
}
