import { describeColumns } from '../graph/metadata.js';
import type { Graph, GraphColumn } from '../graph/model.js';
import type { ColumnFacts, Findings, TableFacts } from './model.js';
import { once } from '../lineage/value.js';
import { onBothSides, type Side, type Sides } from './sides.js';

/** The table, owner and place of everything that the findings name. What only base has gets no place. */
export function factsOf(
  findings: Omit<Findings, 'facts'>,
  graphs: Sides<Graph>,
  isPii: (column: GraphColumn) => boolean,
): Findings['facts'] {
  const metadata = onBothSides((side) => once(() => describeColumns(graphs[side])));
  const removed = new Set([...findings.columns.removed, ...findings.columns.renamed.map(({ from }) => from)]);
  const columns = new Map<string, ColumnFacts>();
  for (const id of [...columnsNamed(findings)].sort()) {
    const side: Side = graphs.head.columns.has(id) && !removed.has(id) ? 'head' : 'base';
    const column = graphs[side].columns.get(id);
    if (!column) continue;
    const owner = metadata[side]().get(column)?.owner ?? column.table.mark?.owner;
    const place = side === 'head' ? column.place : undefined;
    columns.set(id, { table: column.table.id, name: column.name, pii: isPii(column), owner, ...place });
  }
  const tables = new Map<string, TableFacts>();
  for (const id of [
    ...new Set([...tablesNamed(findings), ...[...columns.values()].map(({ table }) => table)]),
  ].sort()) {
    const head = graphs.head.tables.get(id);
    const base = graphs.base.tables.get(id);
    const table = head?.defined ? head : (base ?? head);
    if (table) tables.set(id, { owner: table.mark?.owner, dbtNode: table.dbtNode, ...head?.place });
  }
  return { columns: Object.fromEntries(columns), tables: Object.fromEntries(tables) };
}

function columnsNamed({ columns, edges, impact, pii }: Omit<Findings, 'facts'>): Set<string> {
  const ids = new Set([...columns.added, ...columns.removed, ...columns.changed, ...pii.classified]);
  for (const { from, to } of [...columns.renamed, ...edges.added, ...edges.removed]) ids.add(from).add(to);
  for (const { path } of [...impact.columns, ...pii.flows, ...pii.ended]) for (const id of path) ids.add(id);
  for (const { column, sources } of pii.declassified) for (const id of [column, ...sources]) ids.add(id);
  for (const { through, cause } of impact.rows) if (through && cause === 'input') ids.add(through);
  for (const { missing } of impact.broken) if (missing) ids.add(missing);
  return ids;
}

function tablesNamed({ tables, impact }: Omit<Findings, 'facts'>): string[] {
  return [
    ...tables.added,
    ...tables.removed,
    ...tables.renamed.flatMap(({ from, to }) => [from, to]),
    ...impact.rows.flatMap(({ table, through, cause }) => (through && cause === 'upstream' ? [table, through] : table)),
    ...impact.broken.flatMap(({ table, missing }) => (missing ? [table, missing] : table)),
    ...impact.exposures.flatMap((exposure) => exposure.tables),
  ];
}
