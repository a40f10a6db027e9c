import type { GraphColumn, Issue } from '../../graph/model.js';
import { REST } from '../../lineage/model.js';
import type { FoundConfig } from '../../project/config/model.js';
import type { Pairing } from '../diff/pairing.js';
import type { Flow, Review } from '../model.js';
import type { Policy } from '../policy.js';
import { isLasting } from '../presence.js';
import { UNSCANNED } from '../verdict.js';
import { declassifications } from './declassified.js';
import { endedFlows, newFlows } from './flows.js';
import { type Altered, traceBothSides, type Traces } from './traces.js';
import { unfollowedChanges } from './unfollowed.js';
import { staleWaiver, unmatchedMark, waiversInUse } from './upkeep.js';
import { Zones } from './zones.js';

export interface PiiSettings {
  readonly policy: Policy;
  readonly headConfig: FoundConfig;
  /** `YYYY-MM-DD`. */
  readonly today: string;
  /** The files that differ between the sides. */
  readonly changedFiles: ReadonlySet<string>;
}

export interface PiiReview {
  readonly pii: Review['pii'];
  readonly issues: readonly Issue[];
  isPii(column: GraphColumn): boolean;
}

export function reviewPii(pairing: Pairing, altered: Altered, settings: PiiSettings): PiiReview {
  const { policy, today } = settings;
  const { base, head } = pairing.graphs;
  const traces = traceBothSides(pairing, policy, altered);
  const zones = new Zones(policy, today, base.defaultSchema ?? head.defaultSchema);
  const flows = newFlows(pairing, traces, zones, altered);
  return {
    pii: {
      flows,
      ended: endedFlows(pairing, traces),
      classified: classified(pairing, traces, flows),
      declassified: declassifications(pairing, traces, altered, { zones, guarded: policy.approvers.length > 0 }),
    },
    issues: [
      ...unscannedChanges(pairing, traces, settings),
      ...waiversMadeStale(traces, zones, settings),
      ...unmatchedMarks(traces, settings),
    ],
    isPii: (column) => traces.own.head.has(column) || traces.own.base.has(column),
  };
}

/** The columns that become PII by a mark, and not by a new flow. */
function classified(pairing: Pairing, { own }: Traces, flows: readonly Flow[]): string[] {
  const reached = new Set(flows.filter((flow) => flow.status !== 'suspected').map((flow) => flow.column));
  const isNews = (column: GraphColumn): boolean => {
    if (!isLasting(column.table) || column.dropped || reached.has(column.id)) return false;
    if (own.head.of(column).every(({ edge }) => edge?.kind === 'unread')) return false;
    const before = pairing.namesakes(column);
    // An outside column that is read for the first time was covered by the config all along.
    if (before.length === 0) return !column.implied || column.marks.length > 0;
    return !before.some((old) => own.base.has(old));
  };
  return [...own.head.columns].flatMap((column) => (isNews(column) ? column.id : [])).sort();
}

function unscannedChanges(pairing: Pairing, { shared }: Traces, { policy, changedFiles }: PiiSettings): Issue[] {
  const { graphs } = pairing;
  const { base, head } = policy.columns;
  if (shared.base.sources.size + shared.head.sources.size + base.length + head.length === 0) return [];
  const opaque = [...graphs.head.opaqueFiles].flatMap((file): Issue | [] => {
    // A change to a macro, module or table can take an untouched file past a limit.
    if (!changedFiles.has(file) && graphs.base.opaqueFiles.has(file)) return [];
    const what = changedFiles.has(file) ? 'changed and could not' : 'can no longer';
    const message = `This file ${what} be scanned, so it may move PII anywhere. Make it readable, or have it approved.`;
    return { code: UNSCANNED, severity: 'error', message, subject: file, file, line: 1 };
  });
  const piiNames = new Set([...shared.head.columns].flatMap(({ name }) => (name === REST ? [] : name.toLowerCase())));
  return [...opaque, ...unfollowedChanges(pairing, piiNames)];
}

/** A waiver that is merged ahead of its flow is not stale yet, so only those whose flow has just ended are named. */
function waiversMadeStale({ shared }: Traces, zones: Zones, { headConfig }: PiiSettings): Issue[] {
  const { config, file } = headConfig;
  if (file === undefined || config.pii.waivers.length === 0) return [];
  const stillUsed = waiversInUse(shared.head, zones);
  const ended = new Set([...waiversInUse(shared.base, zones)].flatMap((own) => (stillUsed.has(own) ? [] : own.column)));
  return config.pii.waivers.filter((waiver) => ended.has(waiver.column)).map((waiver) => staleWaiver(waiver, file));
}

function unmatchedMarks({ unmatched }: Traces, { headConfig, policy }: PiiSettings): Issue[] {
  const lineOf = (id: string): number => headConfig.lineOf(['pii', 'columns', policy.columns.head.indexOf(id)]);
  return unmatched.map((id) => unmatchedMark(id, { file: headConfig.file ?? '', line: lineOf(id) }));
}
