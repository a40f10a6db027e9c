import { REST } from '../../lineage/model.js';
import { append, compareText, unique } from '../collections.js';
import { type ColumnDraft, freeId, type GraphDraft, type TableDraft } from '../draft.js';
import type { Plan } from '../plan/plan.js';
import type { PlannedTable } from '../plan/table.js';
import { applyDeclarations } from './declarations.js';
import type { Tables } from './tables.js';

/** Moves the planned tables that turned out to matter into the graph, as they stand in the end. */
export function finishTables(graph: GraphDraft, plan: Plan, tables: Tables): PlannedTable[] {
  const used = plan.timeline.tables.filter((table) => table.used || table.declarations.length > 0);
  for (const table of used) {
    tables.settle(table);
    tables.idOf(table);
    applyDeclarations(table, graph.issues);
  }
  for (const table of used) handOnMarks(table);
  const superseded = new Set(used.filter(isSuperseded));
  forget(graph, superseded);
  const kept = used.filter((table) => !superseded.has(table));
  claimIds(graph, kept);
  for (const table of kept) finish(graph, table);
  noteAliases(plan);
  return kept;
}

/** A newer definition took its place before anything read it. */
function isSuperseded({ replaced, draft }: PlannedTable): boolean {
  return replaced && draft.role === 'temporary' && draft.readBy.length === 0;
}

/** What was said of a stored column still holds for the column of that name in the table that replaces it. */
function handOnMarks({ successor, schema }: PlannedTable): void {
  if (!successor) return;
  for (const column of schema.all()) {
    const heir = successor.schema.find(column.name, successor.alters.length);
    const isInQuery = (file: string): boolean => column.definitions.some(({ place }) => place.file === file);
    if (heir?.marks.length === 0) heir.marks = column.marks.filter((mark) => !isInQuery(mark.place.file));
  }
}

function forget(graph: GraphDraft, superseded: ReadonlySet<PlannedTable>): void {
  if (superseded.size === 0) return;
  const heirs = new Map([...superseded].map((table) => [table.draft, table.latest().draft]));
  const columns = [...superseded].flatMap((table) => table.schema.all());
  for (const source of unique(columns.flatMap((column) => column.incoming.map((edge) => edge.from)))) {
    source.outgoing = source.outgoing.filter((edge) => !heirs.has(edge.to.table));
  }
  for (const target of unique(columns.flatMap((column) => column.outgoing.map((edge) => edge.to)))) {
    target.incoming = target.incoming.filter((edge) => !heirs.has(edge.from.table));
  }
  for (const statement of graph.statements) {
    statement.writes = unique(statement.writes.map((table) => heirs.get(table) ?? table));
    statement.references = statement.references.filter((column) => !heirs.has(column.table));
  }
}

/** A unit that is produced late may bring a lasting table whose name a temporary one has by then. */
function claimIds(graph: GraphDraft, tables: readonly PlannedTable[]): void {
  const rank = ({ privateTo, draft }: PlannedTable): number =>
    Number(privateTo !== undefined || draft.role === 'outside');
  const ids = new Set<string>();
  for (const { draft, privateTo } of tables.toSorted((a, b) => rank(a) - rank(b))) {
    if (privateTo === undefined) draft.id = draft.name;
    if (ids.has(draft.id)) draft.id = freeId(`${draft.name}@${privateTo ?? draft.role}`, ids);
    ids.add(draft.id);
  }
  for (const { draft } of tables.toSorted((a, b) => compareText(a.draft.id, b.draft.id)))
    graph.tables.set(draft.id, draft);
}

function finish(graph: GraphDraft, table: PlannedTable): void {
  const { draft, schema, declarations } = table;
  const filled = draft.writes.some((write) => ['insert', 'merge', 'export', 'unread'].includes(write.mode));
  const describedElsewhere = declarations.length > 0 || schema.isDescribed;
  draft.defined =
    table.creates.length > 0 || declarations.some((entry) => entry.defined) || (filled && !describedElsewhere);
  draft.open = schema.open;
  const [first] = draft.writes;
  if (first) draft.place ??= { file: first.statement.file, line: first.statement.line };
  draft.formerIds = unique(draft.formerIds).filter((id) => id !== draft.id);
  const columns = schema.all();
  for (const column of columns) column.dropped ||= isOnlyRead(column, draft);
  graph.addColumns(columns);
}

/** Somebody names it, but the table has no such column. */
function isOnlyRead(column: ColumnDraft, table: TableDraft): boolean {
  return column.implied && !table.open && column.name !== REST && column.definitions.length === 0;
}

function noteAliases(plan: Plan): void {
  const aliases = new Map<TableDraft, string[]>();
  for (const slot of plan.spellings.slots) {
    const table = slot.tenures.at(-1)?.holder;
    if (table) for (const alias of slot.aliases) append(aliases, table.draft, alias);
  }
  for (const [table, names] of aliases) table.aliases = unique(names).sort(compareText);
}
