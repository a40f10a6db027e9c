import { foldLogic, type Logic } from '../lineage/logic.js';
import { REST } from '../lineage/model.js';
import { ByStatement } from './by-statement.js';
import { reachable } from './collections.js';
import { type ColumnDraft, connect, type EdgeDraft, type GraphDraft, type TableDraft } from './draft.js';
import type { Graph } from './model.js';

/**
 * A `*` over an unknown table is one edge, `t.* → target.*`. This gives an edge of its own to each column
 * that matters: those that a statement names, those that are marked, and those that were learnt too late.
 */
export function resolveStars(graph: GraphDraft): void {
  const columns = [...graph.columns.values()].filter((column) => column.name !== REST);
  const marked = columns.filter((column) => column.marks.length > 0);
  const named = graph.statements.flatMap((statement) => statement.references);
  joinBack(graph, [...named, ...columns.filter((column) => column.outgoing.length > 0), ...marked]);
  const listed = columns.filter((column) => !column.implied && !column.dropped && !isAdded(column));
  carryForward(graph, [...withOriginals(marked), ...listed]);
}

/** Makes the columns with these ids exist where their tables are open, and follows them through every `*`. */
export function nameColumns(whole: Graph, ids: Iterable<string>): void {
  const graph = whole as GraphDraft;
  const columns = [...ids].flatMap((id) => graph.columns.get(id) ?? imply(graph, id) ?? []);
  joinBack(graph, columns);
  carryForward(graph, withOriginals(columns));
}

function imply(graph: GraphDraft, id: string): ColumnDraft | undefined {
  const dot = id.lastIndexOf('.');
  const table = graph.tables.get(id.slice(0, dot));
  return dot > 0 && table?.open ? graph.column(table, id.slice(dot + 1)) : undefined;
}

/** A star that ran before an `ALTER` added a column does not stand for it. */
function isAdded(column: ColumnDraft): boolean {
  return column.definitions.length === 0 && column.table.writes.some((write) => write.mode === 'alter');
}

/** A mark on a plain copy is also about what it copies. */
function withOriginals(columns: readonly ColumnDraft[]): Set<ColumnDraft> {
  const copied = (column: ColumnDraft): ColumnDraft[] =>
    column.incoming.filter((edge) => edge.kind === 'copy').map((edge) => edge.from);
  const mayBePii = columns.filter((column) => column.marks.length === 0 || column.marks.some((mark) => mark.pii));
  return new Set([...columns, ...reachable(mayBePii, copied)]);
}

function passesByName(edge: EdgeDraft): boolean {
  return edge.kind === 'copy' && edge.from.name === REST && edge.to.name === REST && !edge.path;
}

function standsFor(edge: EdgeDraft, name: string): boolean {
  return !edge.except?.includes(name) && !edge.listed?.includes(name);
}

/** Joins each column to the same name in the tables whose `*` fills its own, and so on up. */
function joinBack(graph: GraphDraft, columns: Iterable<ColumnDraft>): void {
  const index = new ByStatement();
  reachable(columns, (column) => {
    const { rest } = column.table;
    if (!rest || column === rest) return [];
    const name = column.formerNames[0] ?? column.name;
    const explicit = new Set(column.definitions.filter((own) => !own.throughStar).map((own) => own.statement));
    const unread = rest.definitions.find((own) => own.statement.status === 'unread') ?? rest.incoming.find(isUnread);
    if (unread) {
      const { statement, place } = unread;
      link({ from: rest, to: column, kind: 'unread', form: 'raw', statement, place }, index);
    }
    return rest.incoming.flatMap((edge) => {
      if (isUnread(edge) || explicit.has(edge.statement)) return [];
      if (!passesByName(edge)) return pass(edge, edge.from, column, index);
      const source = standsFor(edge, name) ? behindStar(graph, edge.from.table, name) : undefined;
      return source ? pass(edge, source, column, index) : [];
    });
  });
}

function behindStar(graph: GraphDraft, table: TableDraft, name: string): ColumnDraft | undefined {
  return table.everCalled(name) ?? (table.open ? graph.column(table, name) : undefined);
}

function isUnread(edge: EdgeDraft): boolean {
  return edge.kind === 'unread';
}

/** Sends each column wherever its table's `*` goes, and so on down. */
function carryForward(graph: GraphDraft, columns: Iterable<ColumnDraft>): void {
  const index = new ByStatement();
  reachable(columns, (column) => {
    const { rest } = column.table;
    if (!rest || column === rest) return [];
    return rest.outgoing.flatMap((edge) => {
      const names = [column.name, ...column.formerNames];
      const ownColumn = edge.to.table === column.table && isUnread(edge);
      if (ownColumn || !names.every((name) => standsFor(edge, name))) return [];
      const target = passesByName(edge) ? behindStar(graph, edge.to.table, column.name) : edge.to;
      const reached = target ?? graph.column(edge.to.table, column.name);
      pass(edge, column, reached, index);
      return passesByName(edge) ? reached : [];
    });
  });
}

/** Gives one column its own share of a star's edge. Returns the source. */
function pass(star: EdgeDraft, from: ColumnDraft, to: ColumnDraft, index: ByStatement): ColumnDraft {
  link({ ...star, from, to, except: undefined, listed: from === star.from ? star.listed : undefined }, index);
  const [whole] = index.of(star.to.definitions, star.statement);
  if (whole && index.of(to.definitions, star.statement).length === 0) {
    const logic = passesByName(star) ? withName(whole.logic, from.name) : whole.logic;
    to.definitions.push({ ...whole, logic, via: [], throughStar: true });
  }
  to.place ??= star.place;
  return from;
}

function link(edge: EdgeDraft, index: ByStatement): void {
  const same = (other: EdgeDraft): boolean =>
    other.from === edge.from && other.kind === edge.kind && other.form === edge.form;
  if (!index.of(edge.to.incoming, edge.statement).some(same)) connect(edge);
}

function withName(logic: Logic, column: string): Logic {
  return foldLogic<Logic>(logic, new Map(), (item, args) => {
    if (!('op' in item)) return item.column === REST ? { ...item, column } : item;
    return args.every((arg, index) => arg === item.args[index]) ? item : { ...item, args };
  });
}
