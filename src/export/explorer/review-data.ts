import { ensure } from '../../graph/collections.js';
import type { LineageDocument } from '../../graph/document-model.js';
import { reviewFindings } from '../../report/annotations.js';
import { sqlDiff } from '../../report/comment/sql-diff.js';
import { columnFacts, tableFacts } from '../../report/facts.js';
import { verdictLine } from '../../report/verdict.js';
import type { Review } from '../../review/model.js';
import { type Change, CHANGES, type Described, type ExplorerData } from './data.js';
import { indexesOf, lineageData } from './lineage-data.js';

type Marked = Omit<Described, 'id'> | undefined;

const NOTHING: ExplorerData = {
  summary: '',
  tables: [],
  columns: [],
  edges: [],
  rowEdges: [],
  statements: [],
  findings: [],
};

function mark(subject: Marked, change: Change, note?: string): void {
  if (!subject) return;
  if (!subject.change || CHANGES.indexOf(change) < CHANGES.indexOf(subject.change)) subject.change = change;
  if (note) subject.note = subject.note ? `${subject.note} ${note}` : note;
}

/** Lays a review over the head's lineage, adding from the review's own facts whatever the head lacks. */
class Overlay {
  private readonly tableAt: Map<string, number>;
  private readonly columnAt: Map<string, number>;
  private readonly edgeAt: Map<string, number>;

  constructor(
    private readonly data: ExplorerData,
    private readonly review: Review,
    head?: LineageDocument,
  ) {
    this.tableAt = indexesOf(data.tables.map(({ id }) => id));
    this.columnAt = indexesOf(head?.columns.map(({ id }) => id) ?? []);
    this.edgeAt = indexesOf(data.edges.map(([from, to]) => `${from} ${to}`));
  }

  table(id: string): Marked {
    return this.data.tables[this.tableIndex(id)];
  }

  column(id: string): Marked {
    return this.data.columns[this.columnIndex(id)];
  }

  /** Joins each column to the next. An edge that carries PII keeps saying so. */
  path(ids: readonly string[], mark?: 'pii' | 'added' | 'removed'): void {
    const { edges } = this.data;
    const stops = ids.map((id) => this.columnIndex(id));
    stops.slice(1).forEach((to, step) => {
      const from = stops[step] ?? to;
      const index = ensure(this.edgeAt, `${from} ${to}`, () => edges.push([from, to, '']) - 1);
      const [, , kind = '', known] = edges[index] ?? [];
      if (mark && known !== 'pii') edges[index] = [from, to, kind, mark];
    });
  }

  private tableIndex(id: string): number {
    return ensure(this.tableAt, id, () => {
      const { owner, file, line } = tableFacts(this.review, id);
      return this.data.tables.push({ id, role: 'table', reads: [], statements: [], owner, file, line }) - 1;
    });
  }

  private columnIndex(id: string): number {
    return ensure(this.columnAt, id, () => {
      const { table, pii, ...facts } = columnFacts(this.review, id);
      return this.data.columns.push({ ...facts, id, table: this.tableIndex(table), pii: pii ? 'raw' : undefined }) - 1;
    });
  }
}

function markColumns({ columns, changes, edges, impact, pii }: Review, overlay: Overlay): void {
  for (const id of columns.added) mark(overlay.column(id), 'added');
  for (const id of columns.removed) mark(overlay.column(id), 'removed');
  for (const { from, to } of columns.renamed) mark(overlay.column(to), 'renamed', `Was ${from}.`);
  for (const { column, before, after, type } of changes) {
    const subject = overlay.column(column);
    mark(subject, 'changed', type && `Its type goes from ${type.before} to ${type.after}.`);
    if (subject) subject.diff = sqlDiff(before, after)?.text;
  }
  for (const { column, path } of impact.columns) {
    mark(overlay.column(column), 'affected', `Downstream of the change to ${path[0]}.`);
    overlay.path(path.slice(-2));
  }
  for (const { from, to } of edges.added) overlay.path([from, to], 'added');
  for (const { from, to } of edges.removed) overlay.path([from, to], 'removed');
  for (const { column, source, status, path, pathOmits } of pii.flows) {
    mark(overlay.column(column), status === 'leak' ? 'leak' : 'affected', `New PII flow from ${source}: ${status}.`);
    if (!pathOmits) overlay.path(path, status === 'suspected' ? undefined : 'pii');
  }
  for (const { column, status } of pii.declassified) {
    mark(overlay.column(column), status === 'leak' ? 'leak' : 'changed', 'No longer treated as PII.');
  }
}

function markTables({ tables, impact }: Review, overlay: Overlay): void {
  for (const id of tables.added) mark(overlay.table(id), 'added');
  for (const id of tables.removed) mark(overlay.table(id), 'removed');
  for (const { from, to } of tables.renamed) mark(overlay.table(to), 'renamed', `Was ${from}.`);
  for (const { table } of impact.broken) mark(overlay.table(table), 'broken');
  for (const { table, reason, clauses = [] } of impact.rows) {
    const subject = overlay.table(table);
    mark(subject, 'rows', `Its rows may differ: ${reason}.`);
    const diff = clauses.flatMap(({ before, after }) => sqlDiff(before, after)?.text ?? []).join('\n');
    if (subject && diff) subject.diff = diff;
  }
}

/** Without the head's lineage, the page shows only what the review names. */
export function reviewData(review: Review, head?: LineageDocument): ExplorerData {
  const data = head ? lineageData(head) : structuredClone(NOTHING);
  const overlay = new Overlay(data, review, head);
  markColumns(review, overlay);
  markTables(review, overlay);
  const findings = reviewFindings(review).map(({ level, title, message, subject, file, line }) => {
    return { level, title, message, subject, file, line };
  });
  return { ...data, findings, verdict: verdictLine(review) };
}
