import { append } from '../../graph/collections.js';
import type { GraphColumn, GraphTable } from '../../graph/model.js';
import type { Pairing } from '../diff/pairing.js';
import type { ChangedRows, Structure } from '../diff/structure.js';
import type { ImpactedRows } from '../model.js';
import { sortedBy } from '../order.js';
import { changedClauses, CLAUSE_NAMES, ownReason } from './clauses.js';

/** The tables whose rows may differ: by their own clauses, by a changed column in one, or by reading such a table. */
export function impactedRows(
  pairing: Pairing,
  structure: Structure,
  reached: { has(column: GraphColumn): boolean },
): ImpactedRows[] {
  const found = new Map<GraphTable, ImpactedRows>();
  for (const change of structure.rows) {
    const table = change.head ?? change.base;
    if (table) found.set(table, ownChange(pairing, table, change));
  }
  const readers = new Map<GraphTable, GraphTable[]>();
  for (const table of pairing.graphs.head.tables.values()) {
    for (const write of table.writes) for (const source of write.rowSources) append(readers, source, table);
    const byInput = found.has(table) ? undefined : changedInput(table, reached);
    if (byInput) found.set(table, byInput);
  }
  for (const [source, impact] of found) {
    for (const table of readers.get(source) ?? []) {
      if (!found.has(table)) found.set(table, throughSource(table, source, impact));
    }
  }
  const added = new Set(structure.tables.added);
  const shown = [...found].filter(([table]) => table.role !== 'temporary' && !table.dropped && !added.has(table));
  return sortedBy(shown, ([table]) => table.id).map(([, impact]) => impact);
}

function ownChange(pairing: Pairing, table: GraphTable, change: ChangedRows): ImpactedRows {
  const clauses = changedClauses(pairing, change);
  const { file, line } = clauses.find((clause) => clause.kind !== 'source' && clause.file) ?? change.head?.place ?? {};
  return { table: table.id, reason: ownReason(change, clauses), cause: 'own', clauses, file, line };
}

function changedInput(table: GraphTable, reached: { has(column: GraphColumn): boolean }): ImpactedRows | undefined {
  for (const { clauses, statement } of table.writes) {
    for (const { kind, inputs, span } of clauses) {
      const input = inputs.find((column) => reached.has(column));
      if (!input) continue;
      const reason = `its ${CLAUSE_NAMES[kind]} uses ${input.id}, whose values may differ`;
      const line = span ? statement.script.lineAt(span.start) : statement.line;
      return { table: table.id, reason, cause: 'input', through: input.id, file: statement.file, line };
    }
  }
  return undefined;
}

/** A temporary table is a step of the table that it feeds, so its cause is told as that table's own. */
function throughSource(table: GraphTable, source: GraphTable, impact: ImpactedRows): ImpactedRows {
  if (source.role === 'temporary') return { ...impact, table: table.id };
  const reason = `it reads ${source.id}, whose rows may differ`;
  return { table: table.id, reason, cause: 'upstream', through: source.id, ...table.place };
}
