import { unique } from '../../graph/collections.js';
import type { Graph, GraphColumn, GraphEdge } from '../../graph/model.js';
import { WHOLE } from '../../graph/pii/field-paths.js';
import { findMarks, isCleared, Marked, ownMark } from '../../graph/pii/marks.js';
import { findSuspects } from '../../graph/pii/suspects.js';
import { PiiTrace } from '../../graph/pii/trace.js';
import { nameColumns } from '../../graph/stars.js';
import type { Pairing } from '../diff/pairing.js';
import type { Policy } from '../policy.js';
import { onBothSides, type Sides } from '../sides.js';
import { shareData } from './same-data.js';

export interface Traces {
  /** Each graph under its own marks: what is PII before and after the merge. */
  readonly own: Sides<PiiTrace>;
  /** Each graph under the marks of both sides: these differ only where data moves differently. */
  readonly shared: Sides<PiiTrace>;
  readonly suspected: Sides<PiiTrace>;
  /** Head marks that very column. */
  readonly declared: ReadonlySet<GraphColumn>;
  /** Head's columns that base's config names as PII, and that are first seen with a `[pii: false]`. */
  readonly overruled: ReadonlySet<GraphColumn>;
  /** The literal ids of head's config that have ceased to name a column, or never did. */
  readonly unmatched: readonly string[];
  /** Whether a `[pii: false]` on head holds at this edge. One that is put on a PII column does not. */
  stops(edge: GraphEdge): boolean;
}

/** Head's columns whose own logic changed, and those together with all that they feed. */
export interface Altered {
  readonly changed: ReadonlySet<GraphColumn>;
  readonly reached: { has(column: GraphColumn): boolean };
}

/** Brings out, before the sides are paired, the marked and suspected columns that lie behind a `*`. */
export function namePiiColumns(graph: Graph, { columns }: Policy): void {
  const { marked } = findMarks(graph, unique([...columns.base, ...columns.head]));
  nameColumns(
    graph,
    [...findSuspects(graph, marked).paths.keys()].map((column) => column.id),
  );
}

export function traceBothSides(pairing: Pairing, { columns }: Policy, altered: Altered): Traces {
  const { graphs } = pairing;
  const marks = onBothSides((side) => findMarks(graphs[side], columns[side]));
  const own = onBothSides((side) => new PiiTrace(marks[side].marked));
  const opposite = (sources: Iterable<GraphColumn>): Set<GraphColumn> =>
    new Set([...sources].flatMap((column) => pairing.namesakes(column)));
  const sameData = (base: GraphColumn, head: GraphColumn): boolean =>
    !altered.reached.has(head) || isStored(base) || isStored(head) || shareData(pairing, base, head);

  const stops = (edge: GraphEdge): boolean => {
    const base = isCleared(edge) && pairing.columns.other(edge.to);
    return base !== false && (!base || !own.base.has(base) || isClearedOn(pairing, base, edge));
  };
  const stopsOnBase = (edge: GraphEdge): boolean => {
    const head = isCleared(edge) && pairing.columns.other(edge.to);
    return head !== false && (!head || altered.reached.has(head) || isClearedOn(pairing, head, edge));
  };

  const { marked: onHead, named } = findMarks(graphs.head, unique([...columns.base, ...columns.head]));
  const overruled = new Set<GraphColumn>();
  for (const { column, path } of columns.base.flatMap((id) => named.get(id) ?? [])) {
    if (ownMark(column) !== false || pairing.namesakes(column).length > 0) continue;
    overruled.add(column);
    onHead.add(column, path);
  }
  for (const { column, path } of marks.base.marked) {
    // The mark on a plain copy is about its source, which is carried over itself.
    if (!own.base.sources.has(column) && column.incoming.every((edge) => edge.kind === 'copy')) continue;
    for (const head of pairing.namesakes(column)) {
      if (!onHead.covers(head, path) && sameData(column, head)) onHead.add(head, path);
    }
  }
  for (const column of orphans(pairing, own, onHead, altered)) onHead.add(column, WHOLE);
  const head = new PiiTrace(onHead, { stops, alsoSources: opposite(own.base.sources) });

  const onBase = new Marked();
  for (const { column, path } of marks.base.marked) onBase.add(column, path);
  for (const { column, path } of onHead) {
    if (!head.sources.has(column)) continue;
    for (const base of pairing.namesakes(column))
      if (own.base.has(base) || sameData(base, column)) onBase.add(base, path);
  }
  const base = new PiiTrace(onBase, { stops: stopsOnBase, alsoSources: opposite(head.sources) });

  const suspects = { base: new Marked(), head: findSuspects(graphs.head, onHead) };
  for (const { column, path } of suspects.head)
    for (const old of pairing.namesakes(column)) suspects.base.add(old, path);
  const suspected = {
    base: new PiiTrace(suspects.base, { stops: stopsOnBase, alsoSources: new Set(suspects.base.paths.keys()) }),
    head: new PiiTrace(suspects.head),
  };
  const unmatched = marks.head.unmatched.filter((id) => !marks.base.unmatched.includes(id));
  return { own, shared: { base, head }, suspected, declared: marks.head.declared, overruled, unmatched, stops };
}

/** No statement fills it, so its data is whatever it was. */
function isStored(column: GraphColumn): boolean {
  return column.definitions.length + column.incoming.length === 0;
}

/** Whether the other side's column also stops what arrives by this edge. */
function isClearedOn(pairing: Pairing, column: GraphColumn, edge: GraphEdge): boolean {
  const key = pairing.key(edge.from);
  return ownMark(column) === false || column.incoming.some((own) => own.cleared && pairing.key(own.from) === key);
}

/** Columns on head that lost the marked column upstream of them, but not its data. */
function* orphans(pairing: Pairing, own: Sides<PiiTrace>, onHead: Marked, altered: Altered): Iterable<GraphColumn> {
  const isLost = (source: GraphColumn): boolean =>
    source.incoming.length > 0 && !pairing.namesakes(source).some((head) => onHead.paths.has(head));
  for (const base of own.base.columns) {
    for (const head of pairing.namesakes(base)) {
      if (own.head.has(head)) continue;
      // Deleting a table's definition leaves the table, and what it holds, in the warehouse.
      if (base.table.defined && !head.table.defined) yield head;
      else if (!altered.changed.has(head)) continue;
      else if (own.base.of(base).some(({ source }) => isLost(source) && shareData(pairing, source, head))) yield head;
    }
  }
}
