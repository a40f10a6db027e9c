import type { ColumnData, Described, EdgeData, ExplorerData, StatementData } from '../data.js';

export interface Table extends Described {
  readonly kind: 'table';
  readonly role: string;
  readonly columns: Column[];
  readonly upstream: Set<Table>;
  readonly downstream: Set<Table>;
  readonly statements: readonly StatementData[];
  readonly decidedBy: RowEdge[];
}

export interface Column extends Omit<ColumnData, 'id' | 'table' | 'piiVia'> {
  readonly kind: 'column';
  readonly id: string;
  readonly table: Table;
  piiVia?: Column;
  readonly incoming: Edge[];
  readonly outgoing: Edge[];
  readonly decides: RowEdge[];
}

export type Item = Table | Column;

export interface Edge {
  readonly from: Column;
  readonly to: Column;
  readonly kind: string;
  readonly mark?: EdgeData[3];
}

export interface RowEdge {
  readonly from: Column;
  readonly to: Table;
  readonly kind: string;
}

export interface Graph {
  readonly tables: readonly Table[];
  readonly columns: readonly Column[];
  /** By `keyOf`. */
  readonly items: ReadonlyMap<string, Item>;
}

/** A table and a column may have the same id. */
export function keyOf({ kind, id }: Pick<Item, 'kind' | 'id'>): string {
  return `${kind}/${id}`;
}

export function tableOf(item: Item): Table {
  return item.kind === 'table' ? item : item.table;
}

function link(from: Table | undefined, to: Table | undefined): void {
  if (!from || !to || from === to) return;
  from.downstream.add(to);
  to.upstream.add(from);
}

/** Turns the page's indexes into references. */
export function linkGraph(data: ExplorerData): Graph {
  const tables = data.tables.map((table): Table => ({
    ...table,
    kind: 'table',
    columns: [],
    upstream: new Set(),
    downstream: new Set(),
    statements: table.statements.flatMap((index) => data.statements[index] ?? []),
    decidedBy: [],
  }));
  const columns = data.columns.map((facts): Column | undefined => {
    const table = tables[facts.table];
    if (!table) return undefined;
    const id = facts.id ?? `${table.id}.${facts.name}`;
    return { ...facts, kind: 'column', id, table, piiVia: undefined, incoming: [], outgoing: [], decides: [] };
  });
  columns.forEach((column, index) => {
    if (!column) return;
    column.table.columns.push(column);
    column.piiVia = columns[data.columns[index]?.piiVia ?? -1];
  });
  data.tables.forEach(({ reads }, index) => reads.forEach((read) => link(tables[read], tables[index])));
  for (const [start, end, kind, mark] of data.edges) {
    const [from, to] = [columns[start], columns[end]];
    if (!from || !to) continue;
    const edge = { from, to, kind, mark };
    from.outgoing.push(edge);
    to.incoming.push(edge);
    link(from.table, to.table);
  }
  for (const [column, table, kind] of data.rowEdges) {
    const [from, to] = [columns[column], tables[table]];
    if (!from || !to) continue;
    from.decides.push({ from, to, kind });
    to.decidedBy.push({ from, to, kind });
  }
  const known = columns.filter((column) => column !== undefined);
  return { tables, columns: known, items: new Map([...tables, ...known].map((item) => [keyOf(item), item])) };
}

export const inputsOf = (column: Column): Column[] => column.incoming.map(({ from }) => from);
export const outputsOf = (column: Column): Column[] => column.outgoing.map(({ to }) => to);
