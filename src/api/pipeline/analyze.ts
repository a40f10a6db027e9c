import { unique } from '../../graph/collections.js';
import { compact } from '../../graph/document/compact.js';
import { describeIssue } from '../../graph/document.js';
import type { GraphStatement } from '../../graph/model.js';
import type { EdgeKind, Form, OutputColumn, StatementLineage } from '../../lineage/model.js';
import { buildSource } from './build.js';
import type { Issue } from './model.js';
import type { PipelineOptions } from './options.js';
import { scriptSource } from './sources.js';

export interface StatementResult {
  /** `select`, `insert`, `create-table`, `create-view`, `update`, `delete`, `merge`, `alter`, `drop`, `other`… */
  readonly type: string;
  readonly status: StatementLineage['status'];
  readonly line: number;
  readonly sql: string;
  /** The tables that it reads. */
  readonly inputs: readonly string[];
  /** The table that it writes; the first, where there are several. */
  readonly output?: string;
  readonly columns: readonly ColumnMapping[];
  readonly issues: readonly Issue[];
}

/** A column that a statement writes or selects. */
export interface ColumnMapping {
  /** A bare `SELECT` has no `table`. */
  readonly target: { readonly table?: string; readonly column: string };
  readonly sources: readonly ColumnSource[];
  readonly expression?: string;
}

export interface ColumnSource {
  readonly table: string;
  readonly column: string;
  readonly kind: EdgeKind;
  readonly form: Form;
  /** The struct or JSON field that is read. */
  readonly path?: readonly string[];
  /** Several unknown tables could hold this column. */
  readonly uncertain?: boolean;
}

/** The lineage of each statement of a script, in the script's order. */
export async function analyze(sql: string, options: PipelineOptions = {}): Promise<StatementResult[]> {
  const source = await scriptSource([{ id: 'query', sql, anonymous: true }], options);
  const analysed = new Map<string, [GraphStatement, StatementLineage]>();
  await buildSource(source, options, (statement, lineage) => analysed.set(statement.id, [statement, lineage]));
  return [...analysed.values()].sort(([a], [b]) => a.line - b.line || a.span.start - b.span.start).map(resultOf);
}

function resultOf([statement, lineage]: [GraphStatement, StatementLineage]): StatementResult {
  const { type, status, line, script, span } = statement;
  const mapping = (table: string | undefined, { name, inputs, definition }: OutputColumn): ColumnMapping =>
    compact({
      target: compact({ table, column: name }),
      sources: inputs.map(({ table, column, kind, form, path, uncertain }) =>
        compact({ table, column, kind, form, path, uncertain }),
      ),
      expression: definition && script.text.slice(definition.start, definition.end),
    });
  return compact({
    type,
    status,
    line,
    sql: script.text.slice(span.start, span.end),
    inputs: unique(lineage.reads),
    output: lineage.writes.find((write) => write.table)?.table ?? statement.writes[0]?.id,
    columns: lineage.writes.flatMap(({ table, columns }) => columns.map((column) => mapping(table, column))),
    issues: statement.issues.map((issue) => describeIssue(issue, statement.id)),
  });
}
