import type { CatalogProvider } from './catalog.js';

export interface PipelineOptions {
  /** Default: the config's, or else the one that the SQL shows signs of. */
  readonly dialect?: string;
  /** For `{{ name }}` and `${name}` in the SQL. */
  readonly variables?: Readonly<Record<string, unknown>>;
  /** Another name for `variables`. */
  readonly templateContext?: Readonly<Record<string, unknown>>;
  /** The columns of tables that the SQL does not define: `{ 'db.table': ['a', 'b'] }`. */
  readonly schema?: Readonly<Record<string, readonly string[]>>;
  /** Asked about tables that neither the SQL nor `schema` describes. */
  readonly catalog?: CatalogProvider;
  /** For table names with none. */
  readonly defaultSchema?: string;
  /** As in the config: patterns of columns that hold PII, and functions that stop it. */
  readonly pii?: { readonly columns?: readonly string[]; readonly masks?: readonly string[] };
}

export interface SqlStringOptions extends PipelineOptions {
  /** The id of the script, and the table that a bare `SELECT` in it builds. Without one, that only reads. */
  readonly name?: string;
}

export interface SqlFilesOptions extends PipelineOptions {
  /** A glob from the folder. Default: `*.sql`, which leaves out the folders below. */
  readonly pattern?: string;
  /** `comment` takes a file's id from `-- query_id: name`, where it starts with one. Default: `filename`. */
  readonly queryIdFrom?: 'filename' | 'comment';
}

export interface ProjectOptions extends PipelineOptions {
  /** Files, folders or globs, from the folder. Default: all of it. */
  readonly paths?: readonly string[];
  readonly configFile?: string;
}
