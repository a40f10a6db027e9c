import type { GraphColumn, Place } from '../../graph/model.js';
import { overlap } from '../../graph/pii/field-paths.js';
import { ownMark } from '../../graph/pii/marks.js';
import { compareHoldings, type Holding, type PiiTrace } from '../../graph/pii/trace.js';
import { REST } from '../../lineage/model.js';
import type { Pairing } from '../diff/pairing.js';
import { findingId } from '../finding-id.js';
import type { EndedFlow, Flow } from '../model.js';
import { inOrder } from '../order.js';
import { Paths } from '../paths.js';
import { isLasting, isScratch } from '../presence.js';
import { firstOnPath } from './history.js';
import { Novelty } from './novelty.js';
import type { Altered, Traces } from './traces.js';
import type { Zones } from './zones.js';

type Judgement = Pick<Flow, 'status' | 'cause' | 'detail'>;

/** The flows that head has and base had not, each with its status. */
export function newFlows(pairing: Pairing, traces: Traces, zones: Zones, altered: Altered): Flow[] {
  const paths = new Paths<Holding>();
  const collect = (kind: 'shared' | 'suspected'): Flow[] => {
    const { base, head } = traces[kind];
    const novelty = new Novelty(pairing, base, zones);
    const firstNew = firstOnPath((holding) => holding.edge !== undefined && novelty.isNew(holding));
    const firstUnread = firstOnPath((holding) => holding.edge?.kind === 'unread');
    return [...head.columns].flatMap((column) => {
      const fresh = flowsInto(column, head).filter((holding) => novelty.isNew(holding));
      const mayBeOwn = kind === 'shared' && fresh.length === 0 && needsOwnFlow(column, zones);
      const exposed = mayBeOwn ? newlyComputed(column, pairing, traces, altered) : [];
      return [...fromFirstSources(fresh, head), ...exposed].map((holding): Flow => {
        const { source, sourcePath, form, edge } = holding;
        const place = edge?.place ?? column.place ?? { file: '', line: 1 };
        const opened = firstNew(holding)?.edge?.place ?? markInside(column);
        const judged = kind === 'suspected' ? SUSPECTED : judge(column, zones, traces);
        const unread = judged.status === 'leak' && !judged.cause && firstUnread(holding);
        return {
          id: findingId('flow', source.id, sourcePath.join('.'), column.id),
          source: source.id,
          sourcePath: sourcePath.length > 0 ? sourcePath : undefined,
          column: column.id,
          ...paths.of(holding),
          form,
          previousForm: edge && novelty.earlier(holding)?.form,
          ...judged,
          ...(unread && { cause: 'unread' }),
          uncertain: holding.uncertain || undefined,
          markWith: markWith(column),
          ...place,
          openedAt: opened && !samePlace(opened, place) ? opened : undefined,
        };
      });
    });
  };
  return inOrder([...collect('shared'), ...collect('suspected')]);
}

/** The flows that base had and head has not, in any form. */
export function endedFlows(pairing: Pairing, { own, shared }: Traces): EndedFlow[] {
  const paths = new Paths<Holding>();
  const goesOn = ({ column, source, sourcePath }: Holding): boolean => {
    const head = pairing.columns.other(column);
    if (!head || isGone(head) || !isLasting(head.table)) return false;
    const sources = pairing.namesakes(source);
    if (sources.length === 0 && source.incoming.length > 0) return shared.head.has(head);
    const now = sources.flatMap((namesake) => shared.head.from(namesake, head));
    return now.some((other) => overlap(other.sourcePath, sourcePath));
  };
  const ended = [...own.base.columns].flatMap((column) => {
    const holdings = isGone(column) ? [] : flowsInto(column, own.base);
    // A guess that head has merely settled was never a flow.
    const settled = (holding: Holding): boolean => holding.uncertain && holdings.some(goesOn);
    return fromFirstSources(
      holdings.filter((holding) => !goesOn(holding) && !settled(holding)),
      own.base,
    );
  });
  return inOrder(
    ended.map((holding) => ({
      source: holding.source.id,
      column: holding.column.id,
      ...paths.of(holding),
      form: holding.form,
    })),
  );
}

function isGone(column: GraphColumn): boolean {
  return column.dropped || column.table.dropped;
}

/** The best way for each field of each source to a lasting column. An unread statement's flows end at its `*`. */
export function flowsInto(column: GraphColumn, trace: PiiTrace): Holding[] {
  if (!isLasting(column.table) || isScratch(column)) return [];
  const best = new Map<string, Holding>();
  for (const holding of trace.of(column)) {
    const { source, sourcePath, edge } = holding;
    if (!edge || source === column || (edge.kind === 'unread' && column.name !== REST)) continue;
    const key = [source.id, ...sourcePath].join('\0');
    const rival = best.get(key);
    if (!rival || compareHoldings(holding, rival) > 0) best.set(key, holding);
  }
  return [...best.values()];
}

/** A marked column on the way is followed as a source too, but the flow that passes it says the same. */
function fromFirstSources(holdings: readonly Holding[], trace: PiiTrace): Holding[] {
  if (holdings.length < 2) return [...holdings];
  const sources = new Set(holdings.map((holding) => holding.source));
  const isFedByAnother = (source: GraphColumn): boolean =>
    trace.of(source).some((own) => sources.has(own.source) && trace.from(source, own.source).length === 0);
  return holdings.filter(({ source }) => !isFedByAnother(source));
}

function markInside(column: GraphColumn): Place | undefined {
  return column.definitions.find((definition) => definition.holdsPii)?.holdsPii;
}

/**
 * A marked expression is a source, and so no flow. But one inside a CTE is in no table, so the column that first
 * shows it stands for it; and a denied zone may not compute one.
 */
function needsOwnFlow(column: GraphColumn, zones: Zones): boolean {
  const denied = (): boolean => column.incoming.length > 0 && ownMark(column) === true && !!zones.deny.find(column);
  return isLasting(column.table) && (markInside(column) !== undefined || denied());
}

function newlyComputed(column: GraphColumn, pairing: Pairing, { shared, own }: Traces, altered: Altered): Holding[] {
  if (!shared.head.sources.has(column)) return [];
  const base = pairing.columns.other(column);
  const isOld = base && (own.base.has(base) || !altered.changed.has(column));
  return isOld ? [] : shared.head.from(column, column).slice(0, 1);
}

const SUSPECTED: Judgement = { status: 'suspected' };

function judge(column: GraphColumn, zones: Zones, { declared }: Traces): Judgement {
  const waiver = zones.standingWaiver(column);
  if (waiver) return { status: 'waived', cause: 'waiver', detail: waiver.reason };
  const denied = zones.deny.find(column);
  if (denied !== undefined) return { status: 'leak', cause: 'denied', detail: denied };
  const allowed = zones.allowing(column);
  if (allowed !== undefined) return { status: 'allowed', detail: allowed };
  if (declared.has(column)) return { status: 'declared' };
  const [expired] = zones.waiversOf(column);
  return expired ? { status: 'leak', cause: 'expired-waiver', detail: expired.expires } : { status: 'leak' };
}

function markWith({ table, name, implied, definitions }: GraphColumn): Flow['markWith'] {
  if (name === REST || table.role === 'outside') return 'config';
  if (table.dbtNode) return 'dbt-yaml';
  const selected = definitions.some(({ span, statement, place }) => {
    const text = span && statement.script.text.slice(span.start, span.end);
    return text !== undefined && !text.endsWith('*') && !/\.py$/i.test(place.file);
  });
  return selected && !implied ? 'comment' : 'config';
}

function samePlace(a: Place, b: Place): boolean {
  return a.file === b.file && a.line === b.line;
}
