import { append, groupBy, reachable } from '../collections.js';
import type { DocumentColumn, DocumentEdge, DocumentStatement, LineageDocument } from '../document-model.js';

/** Statements that write nothing, but that those after them in their file may rely on. */
const PREPARING = new Set(['use', 'set-variables']);

/** The part of a document that builds some tables: their statements, those of all they read, and so on up. */
export function sliceDocument(document: LineageDocument, targets: readonly string[]): LineageDocument {
  const statements = statementsFor(document.statements, targets);
  const kept = new Set(statements.map((statement) => statement.id));
  const tableIds = new Set([...targets, ...statements.flatMap(({ reads, writes }) => [...reads, ...writes])]);
  const columns = document.columns.filter((column) => tableIds.has(column.table));
  const columnIds = new Set(columns.map((column) => column.id));
  const joins = ({ from, to }: DocumentEdge): boolean => columnIds.has(from) && columnIds.has(to);
  const tables = document.tables.filter((table) => tableIds.has(table.id));
  const files = new Set(statements.map((statement) => statement.file));
  return {
    ...document,
    tables,
    columns: columns.map(keepingPii),
    edges: document.edges.filter(joins).flatMap((edge) => madeBy(edge, kept)),
    rowEdges: document.rowEdges.filter(({ from, to }) => columnIds.has(from) && tableIds.has(to)),
    statements,
    exposures: document.exposures.filter((exposure) => exposure.tables.every((id) => tableIds.has(id))),
    issues: document.issues.filter(({ statement, file }) => (statement ? kept.has(statement) : files.has(file))),
  };
}

function statementsFor(all: readonly DocumentStatement[], targets: readonly string[]): DocumentStatement[] {
  const byId = new Map(all.map((statement) => [statement.id, statement]));
  const byFile = groupBy(all, (statement) => statement.file);
  const writers = new Map<string, DocumentStatement[]>();
  for (const statement of all) {
    if (statement.type !== 'drop') for (const table of statement.writes) append(writers, table, statement);
  }
  const once = <T>(groups: Map<string, T[]>, key: string): T[] => {
    const group = groups.get(key) ?? [];
    groups.delete(key);
    return group;
  };
  const writersOf = (tables: readonly string[]): DocumentStatement[] => tables.flatMap((id) => once(writers, id));
  const needed = reachable(writersOf(targets), ({ reads, writes, calls = [], file }) => [
    ...writersOf([...reads, ...writes]),
    ...calls.flatMap((id) => byId.get(id) ?? []),
    ...once(byFile, file).filter((other) => PREPARING.has(other.type)),
  ]);
  const writtenIn = new Set([...needed].flatMap(({ file, writes }) => writes.map((table) => `${file}\0${table}`)));
  const tidiesUp = ({ type, file, writes }: DocumentStatement): boolean =>
    type === 'drop' && writes.some((table) => writtenIn.has(`${file}\0${table}`));
  return all.filter((statement) => needed.has(statement) || tidiesUp(statement));
}

function madeBy({ from, to, otherWays = [], ...first }: DocumentEdge, kept: ReadonlySet<string>): DocumentEdge[] {
  const [way, ...others] = [first, ...otherWays].filter(({ statement }) => kept.has(statement));
  return way ? [{ from, to, ...way, ...(others.length > 0 && { otherWays: others }) }] : [];
}

/** A source may owe its PII to a mark on a copy that is left out. It then takes that mark over. */
function keepingPii(column: DocumentColumn): DocumentColumn {
  const { id, piiSource, marks = [], file = '', line = 1 } = column;
  if (piiSource !== id || marks.some((mark) => mark.pii)) return column;
  return { ...column, marks: [{ pii: true, indirect: true, file, line }, ...marks] };
}
