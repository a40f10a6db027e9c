import { REST } from '../../lineage/model.js';
import type { Graph, GraphColumn, GraphTable } from '../model.js';

/** Each table's columns, less a `*` that nothing reads, fills or marks. */
export function shownColumns(graph: Graph): Map<GraphTable, GraphColumn[]> {
  const tables = [...graph.tables.values()];
  const named = new Set<GraphColumn>();
  const note = (columns: readonly GraphColumn[]): void => {
    for (const column of columns) if (column.name === REST) named.add(column);
  };
  for (const statement of graph.statements) note(statement.references);
  for (const table of tables) for (const write of table.writes) for (const clause of write.clauses) note(clause.inputs);
  const matters = (column: GraphColumn): boolean =>
    column.name !== REST ||
    named.has(column) ||
    column.incoming.length + column.outgoing.length + column.marks.length > 0;
  return new Map(tables.map((table) => [table, table.columns.filter(matters)]));
}
