/**
 * The query tree that every reader lowers to.
 *
 * Names are unquoted and already folded: lower-case wherever the dialect ignores case.
 * Parentheses that only group leave no node, and synonyms (`<>` and `!=`) share one spelling,
 * so two statements that differ only in layout have the same tree apart from positions.
 */

/** Offsets into the whole script's text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A comment's text without its delimiters. */
export interface Comment {
  readonly text: string;
  readonly start: number;
}

/** The dotted parts of a table's name, outermost first. */
export type TableName = readonly string[];

export type Expression =
  | ColumnReference
  | Literal
  | Variable
  | Call
  | Operation
  | Case
  | FieldAccess
  | Struct
  | Lambda
  | Subquery
  | Star
  | UnknownExpression;

/** `a.b.c`. Only the resolver can tell qualifier, column and struct field apart. */
export interface ColumnReference {
  readonly kind: 'column';
  readonly parts: readonly string[];
  /** For data frames: what it is if its relation lacks it. With `any`, it may come from any column there. */
  readonly ifMissing?: 'null' | 'any';
  readonly start?: number;
}

/** Anything that reads no column: `1`, `'a'`, `null`, `?`, `current_date`, a date part, a type. */
export interface Literal {
  readonly kind: 'literal';
  /** Strings stand in single quotes whatever quotes they had; keywords are lower-case. */
  readonly text: string;
}

/** `@name`, `:name`, `$name` or `$1`, with its sigil. */
export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
}

export interface Call {
  readonly kind: 'call';
  /** Lower-case, dotted when qualified. */
  readonly name: string;
  /** A named argument is the operation `=>` over a literal name and the value. */
  readonly args: readonly Expression[];
  readonly distinct?: boolean;
  readonly filter?: Expression;
  /** `ORDER BY` among the arguments, or `WITHIN GROUP`. */
  readonly orderBy?: readonly Ordering[];
  readonly over?: Window;
  /** Clauses with no columns that still change the result, such as `ignore nulls`. */
  readonly modifiers?: readonly string[];
}

/**
 * Any operator, lower-case: `+`, `and`, `not`, `=`, `<>`, `is null`, `is not null`, `in`, `between`,
 * `like`, `||`. Also `cast` and `try_cast` (value, literal type), `index` (value, subscript),
 * `array`, `tuple`, and the grouping forms `rollup`, `cube` and `grouping sets`.
 * A chain of one associative operator may be flat: `a and b and c` with three arguments.
 */
export interface Operation {
  readonly kind: 'operation';
  readonly operator: string;
  readonly args: readonly Expression[];
}

export interface Case {
  readonly kind: 'case';
  readonly operand?: Expression;
  readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
  readonly otherwise?: Expression;
}

/** A struct field or JSON path with constant keys: `(x).a`, `x:a.b`, `x->'a'`, `x['a']`. */
export interface FieldAccess {
  readonly kind: 'field';
  readonly value: Expression;
  readonly path: readonly string[];
  /** Set where the operator changes the result, as `->>` does against `->`. */
  readonly operator?: string;
}

export interface Struct {
  readonly kind: 'struct';
  readonly fields: readonly { readonly name?: string; readonly value: Expression }[];
}

export interface Lambda {
  readonly kind: 'lambda';
  readonly parameters: readonly string[];
  readonly body: Expression;
}

export interface Subquery {
  readonly kind: 'subquery';
  /** `value` is a scalar subquery or the right side of `IN`, `ANY` or `ALL`. */
  readonly use: 'value' | 'array' | 'exists';
  readonly query: Query;
}

/** `*`, `t.*` or `COLUMNS(…)`: a select item, or an argument as in `count(*)` and `hash(t.*)`. */
export interface Star {
  readonly kind: 'star';
  readonly qualifier: readonly string[];
  /** The struct that `(expression).*` spreads. */
  readonly of?: Expression;
  readonly except?: readonly string[];
  readonly replace?: readonly SelectItem[];
  readonly rename?: readonly { readonly from: string; readonly to: string }[];
  /** Keeps only matching names: `COLUMNS('^a')`, `* ILIKE 'a%'`. */
  readonly pattern?: { readonly syntax: 'regex' | 'like'; readonly text: string };
  /** Written as `COLUMNS(…)`, which repeats the expression around it for each column. */
  readonly repeats?: boolean;
  /** For data frames: the names in `except`, `replace` and `rename` need not exist. */
  readonly optional?: boolean;
  readonly start?: number;
}

/** A node that the reader does not know. It carries everything under it and makes the statement partial. */
export interface UnknownExpression {
  readonly kind: 'unknown';
  /** Tells two such nodes apart; holds no positions. */
  readonly label: string;
  readonly parts: readonly Expression[];
}

export interface Ordering {
  readonly value: Expression;
  /** Such as `desc` or `desc nulls last`; absent for plain ascending. */
  readonly direction?: string;
}

export interface Window {
  /** The named window that this one is, or extends. */
  readonly base?: string;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly Ordering[];
  readonly frame?: Expression;
}

export interface SelectItem {
  readonly value: Expression;
  /** Several for `posexplode(x) AS (pos, item)`. */
  readonly aliases?: readonly string[];
  /** The expression's text, without its alias. */
  readonly span?: Span;
  /** Comments on the item's own line, or alone on the lines above it. */
  readonly comments?: readonly Comment[];
}

/** A condition or key list, with its text for reports. */
export interface Clause {
  readonly value: Expression;
  readonly span?: Span;
}

export interface Query {
  readonly kind: 'query';
  readonly ctes?: readonly Cte[];
  readonly recursive?: boolean;
  readonly body: QueryBody;
  readonly orderBy?: readonly Ordering[];
  /** Everything that cuts the result: `LIMIT`, `OFFSET`, `TOP`, `FETCH`, `LIMIT BY`. */
  readonly limit?: Clause;
}

export type QueryBody = Select | SetOperation | Values | Query;

export interface Cte {
  readonly name: string;
  readonly columns?: readonly string[];
  /** A statement here is a data-modifying CTE, whose rows are its `RETURNING` list. */
  readonly query: Query | Insert | Update | Delete | Merge;
}

export interface Select {
  readonly kind: 'select';
  readonly items: readonly SelectItem[];
  /** Comma-separated sources; Hive's `LATERAL VIEW` and ClickHouse's `ARRAY JOIN` come last. */
  readonly from: readonly Source[];
  readonly distinct?: boolean;
  readonly distinctOn?: readonly Expression[];
  /** BigQuery's `SELECT AS STRUCT` and `SELECT AS VALUE`. */
  readonly as?: 'struct' | 'value';
  /** `WHERE`, `PREWHERE`, `START WITH` and `CONNECT BY`. */
  readonly where?: Clause;
  readonly groupBy?: { readonly keys: readonly Expression[] | 'all'; readonly span?: Span };
  readonly having?: Clause;
  readonly qualify?: Clause;
  readonly windows?: readonly { readonly name: string; readonly window: Window }[];
  /** ClickHouse's `WITH expression AS name`. */
  readonly bindings?: readonly SelectItem[];
}

/** A chain of one operator is flat, however long. */
export interface SetOperation {
  readonly kind: 'set';
  readonly operator: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly byName?: boolean;
  readonly arms: readonly QueryBody[];
  readonly start?: number;
}

export interface Values {
  readonly kind: 'values';
  readonly rows: readonly (readonly Expression[])[];
}

export type Source = TableSource | QuerySource | FunctionSource | Join | Pivot | Unpivot;

export interface Alias {
  readonly name?: string;
  readonly columns?: readonly string[];
}

/** A table or CTE; in BigQuery and Redshift, perhaps an array column of an earlier source. */
export interface TableSource {
  readonly kind: 'table';
  readonly name: TableName;
  /** A file, URL or stage rather than a table; `name` is then its one, unfolded, part. */
  readonly outside?: boolean;
  readonly alias?: Alias;
  /** Sampling, time travel, `FINAL`: whatever changes which rows are read. */
  readonly modifier?: Expression;
  readonly start?: number;
}

export interface QuerySource {
  readonly kind: 'derived';
  readonly query: Query;
  /** `LATERAL` or `APPLY`. */
  readonly lateral?: boolean;
  readonly alias?: Alias;
}

/** `UNNEST`, `FLATTEN`, `explode`, `JSON_TABLE`, `ARRAY JOIN` (named `array join`) and any table function. */
export interface FunctionSource {
  readonly kind: 'function';
  readonly name: string;
  readonly args: readonly Expression[];
  /** `alias.columns` also holds the columns that `JSON_TABLE` or `OPENJSON … WITH` declares. */
  readonly alias?: Alias;
  /** The column that `WITH OFFSET` or `WITH ORDINALITY` adds; with aliases, it is the last of them. */
  readonly position?: string;
  /** `LATERAL VIEW OUTER`, which keeps the rows that it gives nothing for. */
  readonly outer?: boolean;
  /** The reader did not know this source: it carries its arguments and makes the statement partial. */
  readonly unknown?: boolean;
}

export type JoinType =
  'inner' | 'left' | 'right' | 'full' | 'cross' | 'semi' | 'anti' | 'right semi' | 'right anti' | 'asof';

export interface Join {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: Source;
  readonly right: Source;
  readonly on?: Expression;
  readonly using?: readonly string[];
  readonly natural?: boolean;
  /** For data frames: what `*` adds to each side's name for a column that both have. */
  readonly suffixes?: readonly [string, string];
  /** The alias of a parenthesised join. */
  readonly alias?: Alias;
  /** From the join's first keyword to the end of its condition. */
  readonly span?: Span;
}

export interface Pivot {
  readonly kind: 'pivot';
  readonly source: Source;
  readonly aggregates: readonly SelectItem[];
  readonly keys: readonly Expression[];
  /** Absent when the data decides them (`ANY`, a subquery). */
  readonly values?: readonly SelectItem[];
  readonly groupBy?: readonly Expression[];
  readonly alias?: Alias;
}

export interface Unpivot {
  readonly kind: 'unpivot';
  readonly source: Source;
  readonly valueColumns: readonly string[];
  readonly nameColumn: string;
  /** Columns, tuples of columns (one for each value column), or stars; an alias is the label. */
  readonly inputs: readonly SelectItem[];
  readonly includeNulls?: boolean;
  readonly alias?: Alias;
}

export interface ColumnDefinition {
  readonly name: string;
  /** Lower-case and without spare spaces: `varchar(20)`, `numeric(10,2)`. */
  readonly type?: string;
  /** A generated, computed or materialised column's expression. */
  readonly generated?: Expression;
  /** Comments around it, and the text of its `COMMENT` or `OPTIONS (description = …)`. */
  readonly comments?: readonly Comment[];
  readonly start?: number;
}

export interface Assignment {
  /** Each as written, perhaps qualified; several for `(a, b) = (…)`. */
  readonly columns: readonly (readonly string[])[];
  readonly value: Expression;
  readonly span?: Span;
  readonly comments?: readonly Comment[];
}

export type Statement =
  | Query
  | CreateTable
  | Insert
  | MultiInsert
  | Update
  | Delete
  | Merge
  | AlterTable
  | DropTable
  | Truncate
  | CommentOn
  | Use
  | CreateFunction
  | SetVariables
  | Export
  | Skipped
  | Unread;

/** Any kind of table or view, and `SELECT … INTO table`. */
export interface CreateTable {
  readonly kind: 'create';
  readonly name: TableName;
  readonly object: 'table' | 'view' | 'materialized view';
  readonly temporary?: boolean;
  readonly orReplace?: boolean;
  readonly ifNotExists?: boolean;
  /** Declared columns (partition columns last), or the names given to the query's columns. */
  readonly columns: readonly ColumnDefinition[];
  /** `AS query`. `CLONE t` and `COPY t` are `SELECT * FROM t`. */
  readonly query?: Query;
  /** Tables whose columns it takes with no data: `LIKE`. */
  readonly like?: readonly TableName[];
  /** Tables whose columns it takes, and through which its rows are read: `INHERITS`, `PARTITION OF`. */
  readonly inherits?: readonly TableName[];
  /** The table's own `COMMENT` or description option. */
  readonly comments?: readonly Comment[];
}

/** Also `REPLACE`, and `COPY … FROM` and `LOAD DATA`, which select from an outside source. */
export interface Insert {
  readonly kind: 'insert';
  readonly ctes?: readonly Cte[];
  readonly target: TableSource;
  readonly columns?: readonly string[];
  /** `PARTITION (day = 'x', hour)`: one with no value takes a trailing column of the query. */
  readonly partitions?: readonly { readonly name: string; readonly value?: Expression }[];
  readonly byName?: boolean;
  readonly overwrite?: boolean;
  /** Absent for `DEFAULT VALUES`. */
  readonly query?: Query;
  /** The proposed row is `excluded`, MySQL's `values(column)`, or `rowAlias`. */
  readonly upsert?: {
    readonly keys?: readonly string[];
    readonly assignments: readonly Assignment[];
    readonly where?: Clause;
    readonly rowAlias?: string;
  };
  readonly returning?: Returning;
}

/** `RETURNING`, or T-SQL's `OUTPUT`, where `inserted` and `deleted` name the target. */
export interface Returning {
  readonly items: readonly SelectItem[];
  readonly into?: { readonly target: TableSource; readonly columns?: readonly string[] };
}

/** `INSERT ALL` and `INSERT FIRST`. Hive's `FROM … INSERT … INSERT …` is read as separate inserts. */
export interface MultiInsert {
  readonly kind: 'multi-insert';
  readonly query: Query;
  readonly first?: boolean;
  readonly targets: readonly {
    readonly target: TableSource;
    readonly columns?: readonly string[];
    readonly values?: readonly Expression[];
    readonly when?: Clause;
  }[];
}

export interface Update {
  readonly kind: 'update';
  readonly ctes?: readonly Cte[];
  /** A join in MySQL's multi-table form. In T-SQL, perhaps an alias declared in `from`. */
  readonly target: Source;
  readonly assignments: readonly Assignment[];
  readonly from: readonly Source[];
  readonly where?: Clause;
  readonly returning?: Returning;
}

export interface Delete {
  readonly kind: 'delete';
  readonly ctes?: readonly Cte[];
  /** Tables, or aliases declared in `from`. */
  readonly targets: readonly TableSource[];
  readonly from: readonly Source[];
  readonly where?: Clause;
  readonly returning?: Returning;
}

export interface Merge {
  readonly kind: 'merge';
  readonly ctes?: readonly Cte[];
  readonly target: TableSource;
  readonly source: Source;
  readonly on: Clause;
  readonly actions: readonly MergeAction[];
  readonly returning?: Returning;
}

/** With no assignments or values (`UPDATE SET *`, `INSERT *`, `INSERT ROW`), the source's whole row is taken. */
export interface MergeAction {
  readonly when: 'matched' | 'not matched' | 'not matched by source';
  readonly condition?: Clause;
  readonly action: 'update' | 'insert' | 'delete' | 'nothing';
  readonly assignments?: readonly Assignment[];
  readonly columns?: readonly string[];
  readonly values?: readonly SelectItem[];
}

/** Also `RENAME TABLE` and `sp_rename`. `ALTER VIEW … AS` is a `CreateTable` with `orReplace`. */
export interface AlterTable {
  readonly kind: 'alter';
  readonly name: TableName;
  readonly actions: readonly AlterAction[];
}

export type AlterAction =
  | { readonly kind: 'add-column'; readonly column: ColumnDefinition }
  /** A new type, expression or comment; what is absent stays. */
  | { readonly kind: 'change-column'; readonly column: ColumnDefinition }
  | { readonly kind: 'drop-column'; readonly name: string }
  | { readonly kind: 'rename-column'; readonly from: string; readonly to: string }
  | { readonly kind: 'rename-table'; readonly to: TableName }
  /** `SWAP WITH`, `EXCHANGE PARTITION`, `APPEND FROM`: the other table's rows arrive in this one. */
  | { readonly kind: 'take-rows'; readonly from: TableName; readonly swap: boolean };

export interface DropTable {
  readonly kind: 'drop';
  readonly names: readonly TableName[];
  readonly ifExists?: boolean;
}

export interface Truncate {
  readonly kind: 'truncate';
  readonly names: readonly TableName[];
}

export interface CommentOn {
  readonly kind: 'comment';
  readonly table: TableName;
  readonly column?: string;
  readonly comment: Comment;
}

/** `USE` and `SET search_path`. A level that is absent stays as it was. */
export interface Use {
  readonly kind: 'use';
  readonly database?: string;
  readonly schemas?: readonly string[];
}

/** A function or macro with a SQL body. A procedure's body is read as statements of their own. */
export interface CreateFunction {
  readonly kind: 'function';
  /** Lower-case, dotted when qualified. */
  readonly name: string;
  /** As the body spells them, with any sigil. */
  readonly parameters: readonly string[];
  /** An expression for a scalar function, a query for one that returns a table. */
  readonly body: Expression | Query;
  /** The assignments that a body of statements makes. */
  readonly steps?: readonly SetVariables[];
  readonly temporary?: boolean;
}

/** `DECLARE`, `SET`, `x := …` and `SELECT … INTO variable`; a cursor or loop record holds its query. */
export interface SetVariables {
  readonly kind: 'set-variables';
  /** As later statements spell them, with any sigil. */
  readonly names: readonly string[];
  readonly value?: Expression;
}

/** `COPY … TO`, `UNLOAD`, `EXPORT DATA`, `INTO OUTFILE`, `INSERT OVERWRITE DIRECTORY`. */
export interface Export {
  readonly kind: 'export';
  /** The path, URL or stage, as written. */
  readonly destination: string;
  readonly query: Query;
}

/** Moves no data: `GRANT`, `CREATE INDEX`, `BEGIN`. */
export interface Skipped {
  readonly kind: 'skipped';
}

/** What the tokens tell of a statement that no parser read. */
export interface Unread {
  readonly kind: 'unread';
  readonly reason: string;
  /** Where the parser gave up. */
  readonly start?: number;
  readonly target?: TableName;
  /** The other tables that it fills, as a CTE that inserts does. */
  readonly otherTargets?: readonly TableName[];
  /** The statement defines its target rather than filling it. */
  readonly creates?: boolean;
  readonly tables: readonly TableName[];
  /** Every name in it, folded as a column's would be. */
  readonly words: readonly string[];
  /** It has a `*` or a whole-row reference, so any column of its tables may flow. */
  readonly star: boolean;
  /** Its tokens without layout, case or comments, to tell whether it changed. */
  readonly canonical: string;
  /** It is past a limit, so its file counts as not scanned. */
  readonly pastLimit?: boolean;
}

export type ReaderName = 'scanner' | 'sqlparser-rs' | 'node-sql-parser' | 'names-only' | 'python';

export interface ParsedStatement {
  readonly tree: Statement;
  readonly reader: ReaderName;
  readonly span: Span;
  /** Comments directly above it, which describe its table. */
  readonly comments?: readonly Comment[];
  /** What the reader could only approximate; any entry makes the statement partial. */
  readonly gaps?: readonly string[];
  /** The procedure, trigger or block that it stands in, so that it is not run on its own. */
  readonly within?: Span;
  /** In a trigger: the table whose rows `NEW`, `OLD`, `inserted` and `deleted` are. */
  readonly firedBy?: TableName;
}

export interface ParsedScript {
  readonly statements: readonly ParsedStatement[];
  /** Every comment, so that a mark which belongs to no column can be reported. */
  readonly comments: readonly Comment[];
}
