import { append, reachable, unique } from '../../graph/collections.js';
import type { GraphColumn, GraphEdge, Place } from '../../graph/model.js';
import { overlap, WHOLE } from '../../graph/pii/field-paths.js';
import { ownMark } from '../../graph/pii/marks.js';
import type { Holding } from '../../graph/pii/trace.js';
import type { Pairing } from '../diff/pairing.js';
import { findingId } from '../finding-id.js';
import type { Declassification } from '../model.js';
import { sortedBy } from '../order.js';
import { isLasting } from '../presence.js';
import { firstOnPath } from './history.js';
import type { Altered, Traces } from './traces.js';
import type { Zones } from './zones.js';

interface Found extends Pick<Declassification, 'cause'> {
  readonly column: GraphColumn;
  readonly holdings: readonly Holding[];
  readonly through?: GraphColumn;
}

export interface Rules {
  readonly zones: Zones;
  /** Base names approvers, so that no `[pii: false]` passes unseen. */
  readonly guarded: boolean;
}

/** The columns that head takes out of the gate's sight, by removing a mark or by putting `[pii: false]` in the way. */
export function declassifications(
  pairing: Pairing,
  traces: Traces,
  altered: Altered,
  rules: Rules,
): Declassification[] {
  const found = new Map<GraphColumn, Found>();
  for (const one of [...behindMarks(pairing, traces, altered), ...unmarked(pairing, traces)])
    found.set(one.column, one);
  return sortedBy(found.values(), ({ column }) => column.id).map((one) => ({
    id: findingId('declassified', one.column.id),
    column: one.column.id,
    status: statusOf(one, rules),
    cause: one.cause,
    sources: unique(one.holdings.map(({ source }) => source.id)).sort(),
    through: one.through?.id,
    ...placeOf(one.column),
  }));
}

/** PII on base, not on head, and yet reached by PII once the marks of both sides count. */
function unmarked(pairing: Pairing, { own, shared, overruled }: Traces): Found[] {
  const isLost = (column: GraphColumn): boolean => {
    if (own.head.has(column) || !isLasting(column.table) || !surelyExists(column, shared.head.of(column))) return false;
    return overruled.has(column) || pairing.namesakes(column).some((base) => own.base.has(base));
  };
  const firstLost = firstOnPath(({ column }) => isLost(column));
  return [...shared.head.columns].filter(isLost).flatMap((column): Found[] => {
    // A source that is only still named, though its table lacks it, is a break.
    const holdings = shared.head.of(column).filter(({ source }) => !source.dropped);
    const first = holdings[0] && firstLost(holdings[0])?.column;
    return first ? [{ column, holdings, cause: 'unmarked', through: first === column ? undefined : first }] : [];
  });
}

/** Something lists it, or takes its values in a way that no other table could serve. */
function surelyExists(column: GraphColumn, held: readonly Holding[]): boolean {
  if (column.dropped || column.table.dropped) return false;
  const takes = ({ uncertain, path = WHOLE }: GraphEdge): boolean =>
    !uncertain && held.some(({ at }) => overlap(at, path));
  return !column.implied || column.definitions.length > 0 || column.outgoing.some(takes);
}

/** PII that a `[pii: false]` stops, where the mark or what lies behind it is new. */
function behindMarks(pairing: Pairing, { shared, stops }: Traces, { changed }: Altered): Found[] {
  const stopped = new Map<GraphColumn, Holding[]>();
  for (const column of shared.head.columns) {
    for (const edge of column.outgoing.filter(stops)) {
      for (const holding of shared.head.along(edge)) if (holding.source !== edge.to) append(stopped, edge.to, holding);
    }
  }
  const firstChanged = firstOnPath(({ column }) => changed.has(column));
  return [...stopped].flatMap(([column, holdings]): Found[] => {
    const base = pairing.columns.other(column);
    const existed = base && base.definitions.length + base.incoming.length > 0;
    if (existed && !holdings.some(firstChanged)) return [];
    const wasCleared = base && (ownMark(base) === false || base.incoming.some((edge) => edge.cleared));
    const copied = holdings.some(({ edge }) => edge && isPlainCopy(edge));
    return [{ column, holdings, cause: wasCleared ? 'changed-behind-mark' : copied ? 'plain-copy' : 'computed' }];
  });
}

function isPlainCopy({ cleared, kind }: GraphEdge): boolean {
  return cleared === 'copy' || kind === 'copy' || kind === 'unread';
}

function statusOf({ column, cause, through }: Found, { zones, guarded }: Rules): Declassification['status'] {
  if (zones.standingWaiver(column) ?? (through && zones.standingWaiver(through))) return 'waived';
  if (cause !== 'computed' || guarded) return 'leak';
  // A mark in a temporary table or an ephemeral model speaks for the tables that are made from it.
  const next = (own: GraphColumn): GraphColumn[] => (isLasting(own.table) ? [] : own.outgoing.map((edge) => edge.to));
  return [...reachable([column], next)].some((own) => zones.deny.find(own)) ? 'leak' : 'declared';
}

function placeOf(column: GraphColumn): Place | undefined {
  return column.marks.findLast((mark) => mark.pii === false)?.place ?? column.place ?? column.outgoing[0]?.place;
}
