import type { Graph, GraphColumn, Issue } from '../graph/model.js';
import { compareEdges } from './diff/edges.js';
import { describeChange } from './diff/excerpts.js';
import { pairGraphs } from './diff/pair.js';
import { compareStructure, type Structure } from './diff/structure.js';
import { factsOf } from './facts.js';
import { brokenTables } from './impact/breaks.js';
import { impactedExposures } from './impact/exposures.js';
import { impactedRows } from './impact/rows.js';
import { impactedColumns, reachOf } from './impact/values.js';
import { compareIssues, describeIssues } from './issues.js';
import type { Findings, Rename } from './model.js';
import { sortedBy } from './order.js';
import { type PiiSettings, reviewPii } from './pii/index.js';
import { namePiiColumns } from './pii/traces.js';
import type { Sides } from './sides.js';

export interface CompareSettings extends PiiSettings {
  /** Issues of the change itself, such as an edit of the policy. */
  readonly issues: readonly Issue[];
}

/** Everything that differs between two graphs. Columns that lie behind a `*` are added to both as needed. */
export function compareGraphs(graphs: Sides<Graph>, settings: CompareSettings): Findings {
  for (const graph of [graphs.base, graphs.head]) namePiiColumns(graph, settings.policy);
  const pairing = pairGraphs(graphs);
  const structure = compareStructure(pairing);
  const changedOnHead = (changes: Structure['changed']): GraphColumn[] => changes.flatMap(({ head }) => head ?? []);
  const reached = reachOf(changedOnHead(structure.changed));
  // A column that base only read, and that head fills, gives its readers other data as a changed one does.
  const filled = structure.columns.added.filter(
    (column) => pairing.columns.other(column) && column.incoming.length > 0,
  );
  const rewritten = [...changedOnHead(structure.changed.filter(({ logic }) => logic)), ...filled];
  const pii = reviewPii(pairing, { changed: new Set(rewritten), reached: reachOf(rewritten) }, settings);
  const { fresh, fixed } = compareIssues(pairing);

  const columns = impactedColumns(pairing, reached);
  const rows = impactedRows(pairing, structure, reached);
  const broken = brokenTables(pairing, structure, new Set(fresh));
  const lost = [...structure.columns.removed, ...structure.columns.renamed.map(({ base }) => base)];
  const affected = new Set([
    ...[...reached.keys(), ...lost].map((column) => column.table.id),
    ...[...rows, ...broken].map(({ table }) => table),
  ]);
  const changes = sortedBy(
    structure.changed.map((change) => describeChange(change, change.logic)),
    ({ column }) => column,
  );
  const findings = {
    tables: listed(structure.tables),
    columns: { ...listed(structure.columns), changed: changes.map(({ column }) => column) },
    changes,
    edges: compareEdges(pairing, structure),
    impact: { columns, rows, broken, exposures: impactedExposures(graphs.head, affected) },
    pii: pii.pii,
    issues: { new: describeIssues([...settings.issues, ...pii.issues, ...fresh]), fixed: describeIssues(fixed) },
  };
  return { ...findings, facts: factsOf(findings, graphs, pii.isPii) };
}

/** By table, and within one in the order of its columns. */
function listed<T extends { readonly id: string }>(items: {
  added: T[];
  removed: T[];
  renamed: Sides<T>[];
}): {
  added: string[];
  removed: string[];
  renamed: Rename[];
} {
  return {
    added: items.added.map(({ id }) => id),
    removed: items.removed.map(({ id }) => id),
    renamed: items.renamed.map(({ base, head }) => ({ from: base.id, to: head.id })),
  };
}
