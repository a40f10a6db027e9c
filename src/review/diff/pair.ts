import { ensure, groupBy, unique } from '../../graph/collections.js';
import type { Graph, GraphColumn, GraphTable } from '../../graph/model.js';
import { TableIndex } from '../../graph/pii/table-index.js';
import { nameColumns } from '../../graph/stars.js';
import { REST } from '../../lineage/model.js';
import { isDeclared, isLive, isPresent, isUnread, restOf, schemaOf } from '../presence.js';
import { onBothSides, type Sides } from '../sides.js';
import { Pairing } from './pairing.js';
import { Signatures } from './signatures.js';

/** Naming a column behind one `*` can show another behind the next. */
const ALIGNING_ROUNDS = 4;

/** Pairs tables and columns: by name, by `ALTER … RENAME`, and then by having the same logic. */
export function pairGraphs(graphs: Sides<Graph>): Pairing {
  const pairing = new Pairing(graphs);
  const tables = onBothSides((side) => [...graphs[side].tables.values()]);
  pairByName(pairing, tables);
  for (let round = 0; round < ALIGNING_ROUNDS; round++) if (!alignStars(pairing, tables.head)) break;

  // Logic is compared upstream first, so that one rename does not hide the next.
  const signatures = new Signatures(pairing);
  const gone = groupBy(
    tables.base.filter((table) => !pairing.tables.other(table)),
    outline,
  );
  gone.delete(undefined);
  const byLogic = new Map<string | undefined, Map<string, GraphTable[]>>();
  for (const head of upstreamFirst(graphs.head)) {
    const shape = pairing.tables.other(head) ? undefined : outline(head);
    const candidates = gone.get(shape);
    if (candidates) {
      const alike = ensure(byLogic, shape, () => groupBy(candidates.reverse(), (table) => signatures.ofTable(table)));
      const renamed = alike.get(signatures.ofTable(head))?.pop();
      if (renamed) pairing.tables.link(renamed, head);
    }
    pairColumns(pairing, head, signatures);
  }

  // What is left of a removed definition, and what a new one describes.
  const unpaired = tables.head.filter((table) => !pairing.tables.other(table));
  pairing.tables.match(tables, (table) => (table.role === 'temporary' ? undefined : idOf(pairing, table)));
  pairByAlias(pairing, tables);
  for (let round = 0; round < ALIGNING_ROUNDS; round++) if (!alignStars(pairing, unpaired)) break;
  for (const head of tables.head) pairColumns(pairing, head);
  return pairing;
}

function idOf({ repointed }: Pairing, table: GraphTable): string {
  return repointed.get(table) ?? table.id;
}

function upstreamFirst(graph: Graph): GraphTable[] {
  const tables = [...graph.tables.values()];
  return unique([
    ...tables.filter((table) => table.writes.length === 0),
    ...graph.statements.flatMap((statement) => statement.writes),
    ...tables,
  ]);
}

function pairByName(pairing: Pairing, tables: Sides<GraphTable[]>): void {
  const { base, head } = pairing.graphs;
  const links = pairing.tables;
  for (const table of tables.head) {
    if (base.tables.get(table.id)?.formerIds.join() === table.formerIds.join()) continue;
    const former = table.formerIds.flatMap((id) => base.tables.get(id) ?? []).at(-1);
    // In a swap the old name passes to the new table, which is the one that its readers now read.
    if (former && !head.tables.get(former.id)?.defined && !base.tables.get(table.id)?.defined)
      links.link(former, table);
  }
  const lasting = onBothSides((side) => tables[side].filter((table) => table.role !== 'temporary'));
  links.match(lasting, (table) => `${table.defined} ${idOf(pairing, table)}`);
  if (base.dialect !== head.dialect)
    links.match(lasting, (table) => `${table.defined} ${idOf(pairing, table).toLowerCase()}`);
  const temporary = onBothSides((side) => tables[side].filter((table) => table.role === 'temporary'));
  links.match(temporary, (table) => `${table.name}\0${table.place?.file}`);
  pairRespelled(pairing, lasting);
}

/** `users` and `public.users`, where each side has just one of the two. */
function pairRespelled({ tables: links, graphs }: Pairing, tables: Sides<GraphTable[]>): void {
  const free = onBothSides((side) =>
    tables[side].filter(({ id }) => !graphs[side === 'base' ? 'head' : 'base'].tables.has(id)),
  );
  const index = onBothSides((side) => new TableIndex(free[side]));
  const only = (among: TableIndex, { name, defined, role }: GraphTable): GraphTable | undefined => {
    const fits = role === 'outside' ? [] : among.alike(name).filter((other) => other.defined === defined);
    return fits.length === 1 ? fits[0] : undefined;
  };
  for (const head of free.head) {
    const base = only(index.base, head);
    if (base && only(index.head, base) === head) links.link(base, head);
  }
}

function pairByAlias({ tables: links, graphs }: Pairing, tables: Sides<GraphTable[]>): void {
  for (const head of tables.head)
    for (const base of head.aliases.flatMap((id) => graphs.base.tables.get(id) ?? [])) links.link(base, head);
  for (const base of tables.base)
    for (const head of base.aliases.flatMap((id) => graphs.head.tables.get(id) ?? [])) links.link(base, head);
}

/** What two tables must share to be one renamed. Nothing for a table that logic cannot pair. */
function outline(table: GraphTable): string | undefined {
  if (table.role === 'temporary') return 'temporary';
  if (!isLive(table) || isDeclared(table)) return undefined;
  // Another file or bucket is another audience. Only the file that stands in for an unread target may move.
  if (table.role === 'outside') return isUnread(table) ? 'outside' : undefined;
  return `in ${schemaOf(table)}`;
}

/** Without signatures, only by name. */
function pairColumns(pairing: Pairing, head: GraphTable, signatures?: Signatures): void {
  const base = pairing.tables.other(head);
  if (!base) return;
  const links = pairing.columns;
  const columns = { base: base.columns, head: head.columns };
  if (head.columns.some((column) => column.formerNames.length > 0)) pairAltered(pairing, columns);
  const standing = (column: GraphColumn): boolean => (column.table.defined ? isPresent(column) : !column.dropped);
  links.match(columns, (column) => (standing(column) ? column.name : undefined));
  if (signatures && !isDeclared(base) && !isDeclared(head)) {
    const pairable = (column: GraphColumn): boolean => isPresent(column) && column.name !== REST;
    links.match(columns, (column) => (pairable(column) ? signatures.ofColumn(column) : undefined));
  }
  links.match(columns, (column) => column.name);
}

/** A column's names on head begin with all those that it had on base. */
function pairAltered(pairing: Pairing, columns: Sides<readonly GraphColumn[]>): void {
  const history = (names: readonly string[]): string => names.join('\0');
  const known = new Map(
    columns.base.filter((own) => !own.dropped).map((own) => [history([...own.formerNames, own.name]), own]),
  );
  for (const head of columns.head) {
    for (let length = head.formerNames.length; length > 0; length--) {
      const base =
        known.get(history([...head.formerNames, head.name])) ?? known.get(history(head.formerNames.slice(0, length)));
      if (base) pairing.columns.link(base, head);
    }
  }
}

/**
 * A column behind a `*` is in a graph only if something names it. This names on both sides those that
 * either names, so that naming one is no change. False when there were none.
 */
function alignStars(pairing: Pairing, heads: readonly GraphTable[]): boolean {
  const wanted: Sides<string[]> = { base: [], head: [] };
  for (const head of heads) {
    const base = pairing.tables.other(head);
    if (!base) continue;
    for (const name of [...hiddenIn(base, head), ...hiddenIn(head, base)]) {
      wanted.base.push(`${base.id}.${name}`);
      wanted.head.push(`${head.id}.${name}`);
    }
  }
  if (wanted.head.length === 0) return false;
  for (const side of ['base', 'head'] as const) nameColumns(pairing.graphs[side], wanted[side]);
  return true;
}

/** The names that `other` has, and that the `*` of `table` may stand for. */
function hiddenIn(table: GraphTable, other: GraphTable): string[] {
  const rest = table.open ? restOf(table) : undefined;
  if (!rest || rest.incoming.length + rest.outgoing.length === 0) return [];
  const known = new Set(table.columns.flatMap((column) => [column.name, ...column.formerNames]));
  return other.columns.flatMap(({ name, formerNames }) => (known.has(name) || formerNames.length > 0 ? [] : name));
}
