import { sliceDocument } from '../graph/document/slice.js';
import type { DocumentColumn, LineageDocument } from '../graph/document-model.js';
import type { Severity } from '../lineage/model.js';
import { UsageError } from '../project/usage-error.js';
import type { DialectName } from '../sql/dialect.js';
import { lineageDocument } from './analyse.js';
import { buildSource } from './pipeline/build.js';
import type { Direction } from './pipeline/column-graph.js';
import { traceThroughCtes } from './pipeline/cte-graph.js';
import { diffDocuments } from './pipeline/diff.js';
import { readJsonText, writeJson } from './pipeline/files.js';
import { filterIssues, issueReport } from './pipeline/issues.js';
import { applyMetadata, savedMetadata } from './pipeline/metadata.js';
import type {
  AppliedMetadata,
  Column,
  ColumnGraph,
  Edge,
  Issue,
  IssueFilter,
  PathEntry,
  PipelineDiff,
  SavedMetadata,
  TableGraph,
  Trace,
  TraceOptions,
} from './pipeline/model.js';
import type { PipelineOptions, ProjectOptions, SqlFilesOptions, SqlStringOptions } from './pipeline/options.js';
import { filesSource, projectSource, scriptSource, type Source } from './pipeline/sources.js';
import { PipelineState } from './pipeline/state.js';
import { repeatedTransformations, unusedColumns } from './pipeline/waste.js';
import { type LineageFormat, type LineageRenderOptions, type Rendered, renderLineage } from './render.js';
import type { RunOptions, RunResult } from './run/model.js';

/** What a subpipeline was cut from. Its own document lacks statements that move no data, such as `CREATE SCHEMA`. */
interface Origin {
  readonly document: LineageDocument;
  readonly targets?: readonly string[];
}

const RUNNABLE_FORMATS: readonly LineageFormat[] = ['airflow', 'dagster', 'prefect', 'kestra'];

/**
 * The column-level lineage of a set of queries.
 *
 * Methods take a table by its id, an alias or an ending that fits only it, in any letter case.
 * All but `getColumn` throw a `UsageError`, with the nearest names, for a table or column that does not exist.
 */
export class Pipeline {
  /** The one that was asked for, or detected. */
  readonly dialect: DialectName;
  private readonly state: PipelineState;

  private constructor(
    document: LineageDocument,
    private readonly origin: Origin = { document },
  ) {
    this.dialect = document.dialect;
    this.state = new PipelineState(document);
  }

  /** From a script of any number of statements. Their ids are `query`, `query#2`… */
  static async fromSqlString(sql: string, options: SqlStringOptions = {}): Promise<Pipeline> {
    const script = { id: options.name ?? 'query', sql, anonymous: options.name === undefined };
    return Pipeline.build(await scriptSource([script], options), options);
  }

  /** From scripts whose ids are `query_1`, `query_2`… */
  static async fromSqlList(queries: readonly string[], options?: PipelineOptions): Promise<Pipeline> {
    if (!Array.isArray(queries)) throw new UsageError('fromSqlList takes an array. For one script, use fromSqlString.');
    return Pipeline.fromTuples(
      queries.map((sql: string, index) => [`query_${index + 1}`, sql]),
      options,
    );
  }

  /** From scripts by id. A bare `SELECT` builds a table of that name. */
  static async fromDict(queries: Readonly<Record<string, string>>, options?: PipelineOptions): Promise<Pipeline> {
    return Pipeline.fromTuples(queries instanceof Map ? queries : Object.entries(queries), options);
  }

  /** From `[id, sql]` pairs. A bare `SELECT` builds a table named by its id. */
  static async fromTuples(
    queries: Iterable<readonly [id: string, sql: string]>,
    options: PipelineOptions = {},
  ): Promise<Pipeline> {
    const scripts = [...queries].map((pair) => {
      if (!Array.isArray(pair))
        throw new UsageError('fromTuples takes [id, sql] pairs. For SQL alone, use fromSqlList.');
      return { id: pair[0], sql: pair[1] };
    });
    return Pipeline.build(await scriptSource(scripts, options), options);
  }

  /** From the files in a folder that match a glob. */
  static async fromSqlFiles(folder: string, options: SqlFilesOptions = {}): Promise<Pipeline> {
    return Pipeline.build(await filesSource(folder, options), options);
  }

  /** From a folder as the `lineage` command reads it: SQL, dbt and Python, under the project's config. */
  static async fromProject(folder = '.', options: ProjectOptions = {}): Promise<Pipeline> {
    return Pipeline.build(await projectSource(folder, options), options);
  }

  /** From a lineage document, parsed or as text. No SQL is read again. */
  static async fromJSON(document: unknown): Promise<Pipeline> {
    const { readLineage } = await import('./pipeline/stored.js');
    return new Pipeline(readLineage(document, 'The JSON'));
  }

  static async fromJSONFile(file: string): Promise<Pipeline> {
    const { readLineage } = await import('./pipeline/stored.js');
    return new Pipeline(readLineage(await readJsonText(file), file));
  }

  /** Reads what `saveMetadata` wrote. */
  static async loadMetadata(file: string): Promise<SavedMetadata> {
    const { readMetadata } = await import('./pipeline/stored.js');
    return readMetadata(await readJsonText(file), file);
  }

  private static async build(source: Source, options: PipelineOptions): Promise<Pipeline> {
    return new Pipeline(lineageDocument(await buildSource(source, options)));
  }

  /** The columns of tables and views, by id. */
  get columns(): ReadonlyMap<string, Column> {
    return this.state.columns;
  }

  /** One for each pair of columns of which one feeds the other. */
  get edges(): readonly Edge[] {
    return this.state.plainGraph.edges;
  }

  get tableGraph(): TableGraph {
    return this.state.tableGraph;
  }

  /** `columns`, with those of CTEs and subqueries between them. */
  get columnGraph(): ColumnGraph {
    return this.state.fullGraph;
  }

  /** `columns` and `edges` as a graph. */
  getSimplifiedColumnGraph(): ColumnGraph<Column, Edge> {
    return this.state.plainGraph;
  }

  /** With `queryId`, only if that query writes the column's table or names the column. */
  getColumn(table: string, column: string, queryId?: string): Column | undefined {
    const found = this.columns.get(this.state.names.findColumn(table, column)?.id ?? '');
    if (!found || queryId === undefined) return found;
    const query = this.tableGraph.queries.get(queryId);
    return query?.writes.includes(found.table) || query?.references.includes(found.id) ? found : undefined;
  }

  /** The columns that it comes from in the end. */
  traceColumnBackward(table: string, column: string): Column[] {
    return this.state.plainGraph.origins(this.state.column(table, column));
  }

  /** Every column that it feeds, however indirectly, nearest first. */
  traceColumnForward(table: string, column: string): Column[] {
    return this.reach(table, column, 'forward').slice(1);
  }

  /** Every column and step on the way to it. */
  traceColumnBackwardFull(table: string, column: string, options?: TraceOptions): Trace {
    return this.trace(table, column, 'backward', options);
  }

  /** Every column and step on the way from it. */
  traceColumnForwardFull(table: string, column: string, options?: TraceOptions): Trace {
    return this.trace(table, column, 'forward', options);
  }

  /** A shortest path between two columns; empty when the first does not feed the second. */
  getLineagePath(fromTable: string, fromColumn: string, toTable: string, toColumn: string): Edge[] {
    return this.state.plainGraph.path(this.state.column(fromTable, fromColumn), this.state.column(toTable, toColumn));
  }

  /** The column, then those of all tables upstream that feed it, nearest first. */
  getTableLineagePath(table: string, column: string): PathEntry[] {
    return this.reach(table, column, 'backward').map(pathEntry);
  }

  /** The column, then those of all tables downstream that it feeds, nearest first. */
  getTableImpactPath(table: string, column: string): PathEntry[] {
    return this.reach(table, column, 'forward').map(pathEntry);
  }

  /** Columns of tables that the pipeline builds and reads, which feed no value and decide no rows. */
  getUnusedColumns(): Column[] {
    return this.withIds(unusedColumns(this.state.settle()));
  }

  /** Groups of columns that are computed in the same way from the same columns, whatever the layout and aliases. */
  getRepeatedTransformations(): Column[][] {
    return repeatedTransformations(this.state.settle()).map((ids) => this.withIds(ids));
  }

  /** Passes what was set on columns along the lineage. Every method that reports metadata does this first. */
  propagateAllMetadata(): void {
    this.state.settle();
  }

  getPiiColumns(): Column[] {
    return this.where((column) => column.pii);
  }

  getColumnsByOwner(owner: string): Column[] {
    return this.where((column) => column.owner === owner);
  }

  getColumnsByTag(tag: string): Column[] {
    return this.where((column) => column.tags.includes(tag));
  }

  /** The metadata that was set in code. What the SQL says stays in the SQL. */
  getMetadata(): SavedMetadata {
    return savedMetadata(this.state.settle());
  }

  /** Writes `getMetadata()` as JSON. */
  saveMetadata(file: string): Promise<void> {
    return writeJson(file, this.getMetadata());
  }

  /** Sets metadata by id, and propagates it. It follows `ALTER … RENAME`, and can name a column behind a `*`. */
  applyMetadata(metadata: Partial<SavedMetadata>): AppliedMetadata {
    return applyMetadata(this.state, metadata);
  }

  getAllIssues(): Issue[] {
    return this.getIssues();
  }

  getIssues(filter: IssueFilter = {}): Issue[] {
    return filterIssues(this.state.settle(), filter);
  }

  hasErrors(): boolean {
    return this.getIssues({ severity: 'error' }).length > 0;
  }

  hasWarnings(): boolean {
    return this.getIssues({ severity: 'warning' }).length > 0;
  }

  /** Prints the issues, grouped by severity. */
  printIssues(severity?: Severity): void {
    console.log(issueReport(this.getIssues({ severity })));
  }

  /** A new pipeline of just the queries that are needed to build a table. */
  buildSubpipeline(table: string): Pipeline {
    return this.slice([table]);
  }

  /** One subpipeline for each table or group of tables; by default, for each final table. Each runs on its own. */
  split(sinks?: readonly (string | readonly string[])[]): Pipeline[] {
    const groups = sinks ?? this.tableGraph.getFinalTables().map((table) => table.id);
    return groups.map((group) => this.slice([group].flat()));
  }

  /** What has changed since an older version. Layout, aliases and CTE names are no change. */
  diff(older: Pipeline): PipelineDiff {
    return diffDocuments(older.toJSON(), this.toJSON());
  }

  /** The lineage document. It is shared, not copied: do not change it. */
  toJSON(): LineageDocument {
    return this.state.settle();
  }

  /** The lineage in any format of the `lineage` command. */
  export<Format extends LineageFormat>(format: Format, options?: LineageRenderOptions): Promise<Rendered<Format>> {
    if (!RUNNABLE_FORMATS.includes(format)) return renderLineage(this.toJSON(), format, options);
    const part = { ...options, targets: this.origin.targets };
    return renderLineage(this.origin.document, format, part);
  }

  /** Runs the SQL in dependency order. A statement that fails is in the result; only a refusal to start is thrown. */
  async run(options: RunOptions): Promise<RunResult> {
    const [{ planRun }, { executePlan }] = await Promise.all([import('../run/plan.js'), import('./run/execute.js')]);
    const { document, targets } = this.origin;
    const { replace, allowUnread, ...rest } = { ...options };
    return executePlan(planRun(document, { targets, replace, allowUnread }), rest);
  }

  private reach(table: string, column: string, direction: Direction): Column[] {
    return [...this.state.plainGraph.reach(this.state.column(table, column), direction)];
  }

  private trace(table: string, column: string, direction: Direction, options?: TraceOptions): Trace {
    const { state } = this;
    const nodes = this.reach(table, column, direction);
    if (options?.includeCtes === false) {
      return { nodes, edges: nodes.flatMap((node) => state.plainGraph.edgesAt(node, direction)) };
    }
    return traceThroughCtes(state.fullGraph, state.column(table, column), new Set(nodes), direction);
  }

  private where(matches: (column: DocumentColumn) => boolean): Column[] {
    const { columns } = this.state.settle();
    return this.withIds(columns.filter(matches).map(({ id }) => id));
  }

  private withIds(ids: readonly string[]): Column[] {
    return ids.flatMap((id) => this.columns.get(id) ?? []);
  }

  private slice(tables: readonly string[]): Pipeline {
    const ids = tables.map((table) => this.state.names.table(table).id);
    return new Pipeline(sliceDocument(this.state.settle(), ids), { document: this.origin.document, targets: ids });
  }
}

function pathEntry({ table, name, queryId }: Column): PathEntry {
  return { table, column: name, queryId };
}
