import type { GraphColumn, GraphTable } from '../graph/model.js';
import { REST } from '../lineage/model.js';

/** The project defines it, and has not dropped it since. */
export function isLive(table: GraphTable): boolean {
  return table.defined && !table.dropped;
}

/** The project makes this column: something lists it, or a `*` is known to pass it on. */
export function isPresent(column: GraphColumn): boolean {
  const listed = !column.implied && column.name !== REST;
  const passedOn = column.definitions.length > 0 && column.table.open;
  return isLive(column.table) && !column.dropped && (listed || passedOn);
}

/** Data that arrives here stays. */
export function isLasting({ role }: GraphTable): boolean {
  return role !== 'temporary' && role !== 'transient';
}

/** Only the script that drops it ever filled it, so it is as temporary as a table that its script drops. */
export function isScratch({ droppedBy, incoming }: GraphColumn): boolean {
  return (
    droppedBy !== undefined && !droppedBy.within && incoming.every((edge) => edge.statement.script === droppedBy.script)
  );
}

export function isUnread(table: GraphTable): boolean {
  return table.writes.some((write) => write.mode === 'unread');
}

/** Its columns are declared, not selected, so they hold data of their own. */
export function isDeclared(table: GraphTable): boolean {
  return table.writes.length === 0 || table.writes.some((write) => write.mode === 'create' && !write.rows);
}

export function restOf(table: GraphTable): GraphColumn | undefined {
  return table.columns.find((column) => column.name === REST);
}

export function schemaOf({ name }: GraphTable): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('.')));
}
