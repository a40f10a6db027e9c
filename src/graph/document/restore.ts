import { node } from '../../lineage/logic.js';
import { REST } from '../../lineage/model.js';
import { unique } from '../collections.js';
import type { DocumentColumn, DocumentStatement, DocumentTable, LineageDocument } from '../document-model.js';
import { ColumnDraft, connect, GraphDraft, type StatementDraft, TableDraft } from '../draft.js';
import type { Place } from '../model.js';

const RESTORED = node('restored');

/** The tables, columns, marks and value edges of a document: enough to pass metadata on again, with no SQL read. */
export function restoreGraph(document: LineageDocument): GraphDraft {
  const graph = new GraphDraft(document.dialect, document.defaultSchema);
  for (const entry of document.tables) graph.tables.set(entry.id, restoreTable(entry));
  const statements = new Map(document.statements.map((entry) => [entry.id, restoreStatement(entry, graph)]));
  for (const statement of statements.values()) graph.statements.push(statement);
  for (const { id, effects = [] } of document.statements) {
    for (const { table, mode } of effects) {
      known(graph.tables, table).writes.push({ statement: known(statements, id), mode, clauses: [], rowSources: [] });
    }
  }
  graph.addColumns(document.columns.map((entry) => restoreColumn(entry, known(graph.tables, entry.table))));

  for (const { from: fromId, to: toId, otherWays = [], ...first } of document.edges) {
    const [from, to] = [known(graph.columns, fromId), known(graph.columns, toId)];
    const listed = from.name === REST ? listedNames(from.table) : undefined;
    for (const { statement: id, line, ...way } of [first, ...otherWays]) {
      const statement = known(statements, id);
      connect({ ...way, from, to, statement, place: { file: statement.file, line }, listed });
    }
  }
  for (const entry of document.columns) restoreDefinitions(known(graph.columns, entry.id), entry.holdsPii);
  return graph;
}

function known<T>(items: ReadonlyMap<string, T>, id: string): T {
  const item = items.get(id);
  if (!item) throw new Error(`The lineage document does not list ${id}.`);
  return item;
}

function placeOf({ file, line = 1 }: Partial<Place>): Place | undefined {
  return file === undefined ? undefined : { file, line };
}

function listedNames(table: TableDraft): string[] {
  return table.columns.filter((column) => !column.implied).map((column) => column.name);
}

function restoreTable(entry: DocumentTable): TableDraft {
  const { id, role, defined, open = false, dropped = false, aliases = [], formerIds = [] } = entry;
  const isPrivate = entry.file !== undefined && id.includes(`@${entry.file}`);
  return Object.assign(new TableDraft(isPrivate ? id.slice(0, id.lastIndexOf(`@${entry.file}`)) : id), {
    id,
    role,
    defined,
    open,
    dropped,
    aliases: [...aliases],
    formerIds: [...formerIds],
    place: placeOf(entry),
  });
}

function restoreColumn(entry: DocumentColumn, table: TableDraft): ColumnDraft {
  const { id, type, implied = false, unnamed = false, dropped = false, formerNames = [], marks = [] } = entry;
  return Object.assign(new ColumnDraft(table, entry.name), {
    id,
    type,
    implied,
    unnamed,
    dropped,
    formerNames,
    place: placeOf(entry),
    marks: marks.map(({ file, line, ...mark }) => ({ ...mark, place: { file, line } })),
  });
}

function restoreStatement(entry: DocumentStatement, graph: GraphDraft): StatementDraft {
  const { id, file, line, type, reader, status, sql, migration = false } = entry;
  return {
    id,
    file,
    line,
    type,
    reader,
    status,
    migration,
    script: { text: sql, lineAt: () => line },
    span: { start: 0, end: sql.length },
    reads: entry.reads.map((table) => known(graph.tables, table)),
    writes: entry.writes.map((table) => known(graph.tables, table)),
    calls: entry.calls ?? [],
    references: [],
    issues: [],
    columnsNamed: () => [],
  };
}

/** A column that is listed owes nothing more to its table's `*`: whatever feeds it has its edge by now. */
function restoreDefinitions(column: ColumnDraft, holdsPii: Place | undefined): void {
  const { table } = column;
  const statements =
    column.implied && !holdsPii
      ? unique(column.incoming.map((edge) => edge.statement))
      : table.writes.map((write) => write.statement);
  column.definitions = statements.map((statement) => {
    const place = column.place ?? { file: statement.file, line: statement.line };
    return { statement, logic: RESTORED, place, via: [], holdsPii };
  });
}
