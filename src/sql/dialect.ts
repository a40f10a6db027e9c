export const DIALECT_NAMES = [
  'generic',
  'postgres',
  'redshift',
  'bigquery',
  'snowflake',
  'duckdb',
  'mysql',
  'mariadb',
  'sqlite',
  'tsql',
  'oracle',
  'hive',
  'spark',
  'databricks',
  'trino',
  'athena',
  'clickhouse',
  'teradata',
  'db2',
  'flink',
] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];

/** How a dialect resolves names, which is all that `lineage/` asks of it. */
export interface NameRules {
  /** Whether a select item sees the aliases before it, and which wins when a column has that name too. */
  readonly lateralAliases: 'none' | 'column-first' | 'alias-first';
  /** `WHERE` sees the select list's aliases. */
  readonly aliasesInWhere: boolean;
  /** Which wins in `GROUP BY`, `HAVING` and `QUALIFY` when an alias and a column share a name. */
  readonly groupingPrefers: 'alias' | 'column';
  /** A table's alias alone stands for its whole row: `to_json(t)`. */
  readonly wholeRowReferences: boolean;
  /** `a.b` may be field `b` of column `a`. */
  readonly dottedFields: boolean;
  /** `FROM t, t.items` unnests a column. */
  readonly implicitUnnest: boolean;
  /** `UNNEST` over an array of structs gives a column for each field. */
  readonly unnestSpreadsStructs: boolean;
  /** A CTE may name itself without `RECURSIVE`. */
  readonly implicitRecursion: boolean;
  /** `"text"` is a string when no column has that name. */
  readonly quotedNamesMayBeStrings: boolean;
  /** Names that resolve with no column behind them, unless a table declares one: `rownum`, `_partitiontime`. */
  readonly pseudoColumns: ReadonlySet<string>;
  /** What an expression with no alias is called: after its function, `f0_`, `_c0`, `_col0`, or its own text. */
  readonly defaultNames: 'function' | 'f0_' | '_c0' | '_col0' | 'text';
  /** The stem and first number of a `VALUES` list's columns: `column1`, `col0`. */
  readonly valuesColumns: { readonly stem: string; readonly first: number };
}

export interface Dialect {
  readonly name: DialectName;
  readonly names: NameRules;
  /** Folds a column name that comes from outside SQL: YAML, config, a CSV header, a schema. */
  foldColumn(name: string): string;
  /** Likewise for one part of a table's name. */
  foldTable(part: string): string;
}
