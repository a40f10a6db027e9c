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
  /** So does a table's own name, even where the table may have a column of that name. */
  readonly rowBeatsColumn: boolean;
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
  /** Under `*`, a `USING` key stays at its place in the left table rather than moving to the front. */
  readonly usingKeepsPosition: boolean;
  /** An `INSERT` with no column list and too few values: the last columns take defaults, an identity does, or it fails. */
  readonly shortInserts: 'pad' | 'identity' | 'error';
  /** `UPDATE` and `DELETE` may name a CTE, and then change the table behind it. */
  readonly writesThroughCtes: boolean;
  /** In `CREATE TABLE t (a int) AS SELECT …`, the query's columns join the declared ones, rather than fill them. */
  readonly createAddsColumns: boolean;
  /** `MERGE` takes the source's whole row by position, not by name. */
  readonly mergesRowByPosition: boolean;
  /** A pivoted column is `total_a`, not `a_total`. */
  readonly pivotAggregateFirst: boolean;
  /** `UNPIVOT` gives its value columns before its name column. */
  readonly unpivotValuesFirst: boolean;
  /** Names that resolve with no column behind them, unless a table declares one: `rownum`, `_partitiontime`. */
  readonly pseudoColumns: ReadonlySet<string>;
  /** What an expression with no alias is called: after its function, `f0_`, `_c0`, `_col0`, or its own text. */
  readonly defaultNames: 'function' | 'f0_' | '_c0' | '_col0' | 'text';
  /** The stem and first number of a `VALUES` list's columns: `column1`, `col0`. */
  readonly valuesColumns: { readonly stem: string; readonly first: number };
}

/** Syntax that would mean something else in other dialects. What is unambiguous is read in all of them. */
export type Idiom =
  /** `value (TITLE 'x')`, `value (INTEGER)`. */
  | 'attributes'
  /** `INSERT t (1, 'a')`. */
  | 'bare rows'
  /** `SET name = value` outside any block. */
  | 'bare variables'
  /** `WITH 1 AS one`. */
  | 'bindings'
  /** `day + 3 DAYS`. */
  | 'constant durations'
  /** `day + n DAYS`. */
  | 'durations'
  /** `SELECT FROM t`. */
  | 'empty select'
  /** `FROM t FINAL`. */
  | 'final'
  /** `SELECT *, a EXCLUDE b`. */
  | 'late exclude'
  /** `LOCK t FOR ACCESS SELECT …`. */
  | 'lock prefix'
  /** `CREATE MACRO` holds statements. */
  | 'procedural macros'
  /** `FROM "a.csv"`. */
  | 'quoted files'
  /** `geography::Point(…)`. */
  | 'static methods'
  /** `FROM STREAM t`. */
  | 'stream sources'
  /** `#name` and `@name` are temporary tables. */
  | 'temporary sigils'
  /** `condition ? a : b`. */
  | 'ternary'
  /** `{name:Type}`. */
  | 'typed parameters'
  /** `UPDATE (SELECT …) SET …`. */
  | 'updatable subqueries'
  /** `CREATE MATERIALIZED VIEW v TO t`. */
  | 'view targets';

/** How a dialect is written, which only `sql/` needs to know. */
export interface SyntaxRules {
  /**
   * `lower` ignores case. `quoted` keeps it in quotes. `upper` does too, but `"FOO"` is plain `foo`.
   * `tables` keeps it in table paths only, and `all` everywhere.
   */
  readonly keepsCase: 'lower' | 'quoted' | 'upper' | 'tables' | 'all';
  readonly doubleQuotes: 'name' | 'string';
  /** `[a b]` is a name. With `guess`, only where no array or subscript could stand. */
  readonly bracketNames: boolean | 'guess';
  readonly backslashEscapes: boolean | 'guess';
  readonly tripleQuotes: boolean;
  readonly dollarQuotes: boolean;
  /** What starts a comment besides `--`. */
  readonly lineComment?: '#' | '//';
  readonly nestedComments: boolean;
  /** `#name` is a temporary table, and `#` may stand inside a name. */
  readonly hashNames: boolean;
  /** `my-project.dataset.table`, and dots inside backticks. */
  readonly pathsInNames: boolean;
  /** Statements need no semicolon between them. */
  readonly optionalSemicolons: boolean;
  /** What `x -> y` is as an argument. With `either`, a constant key means JSON. */
  readonly arrow: 'json' | 'lambda' | 'either';
  /** `column:key.key` reads JSON. */
  readonly colonPaths: boolean;
  /** `SELECT name = expression`. */
  readonly aliasBeforeEquals: boolean;
  /** `SELECT … INTO name` outside a procedure makes a table. */
  readonly selectIntoTable: boolean;
  /** What `database..table` leaves out. */
  readonly impliedSchema?: string;
  /** `@stage/path` is a place for files. */
  readonly stages: boolean;
  /** `DECLARE` opens a section that lasts until `BEGIN`: anywhere, or only in a routine's body. */
  readonly declareSections: 'never' | 'in-bodies' | 'always';
  /** `USE name` picks a database that holds schemas, rather than a schema. */
  readonly usePicksDatabase: boolean;
  /** The command-line client whose commands may stand between statements. */
  readonly client?: 'mysql' | 'sqlplus' | 'sqlcmd' | 'any';
  readonly idioms: readonly Idiom[];
  /** The functions for which `a.f()` is a method of the column `a`, rather than a function of the schema `a`. */
  readonly methods?: RegExp;
  /** Functions written without parentheses. */
  readonly niladic: ReadonlySet<string>;
  /** Where a date function takes a bare date part: `DATEADD(day, …)`, `DATE_TRUNC(…, DAY)`. */
  readonly datePart: 'first' | 'last' | 'either' | 'quoted';
  /** The grammar of node-sql-parser to use, and whether it is tried before sqlparser-rs. */
  readonly grammar: string;
  readonly grammarFirst: boolean;
}

export interface Dialect {
  readonly name: DialectName;
  readonly names: NameRules;
  readonly syntax: SyntaxRules;
  /** Folds a column name that comes from outside SQL: YAML, config, a CSV header, a schema. */
  foldColumn(name: string): string;
  /** Likewise for one part of a table's name. */
  foldTable(part: string): string;
}
