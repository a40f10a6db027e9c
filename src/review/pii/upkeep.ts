import type { Graph, Issue, Place } from '../../graph/model.js';
import { findMarks } from '../../graph/pii/marks.js';
import { PiiTrace } from '../../graph/pii/trace.js';
import type { Config, Waiver } from '../../project/config/model.js';
import { flowsInto } from './flows.js';
import { Zones } from './zones.js';

/** What the policy of one tree has to say, with no base to compare: bad waivers and ids, and denied flows. */
export function policyIssues(graph: Graph, { pii }: Config, configFile: string, today: string): Issue[] {
  const { marked, unmatched } = findMarks(graph, pii.columns);
  const trace = new PiiTrace(marked);
  const zones = new Zones(pii, today, graph.defaultSchema);
  const issues = unmatched.map((id) => unmatchedMark(id, { file: configFile, line: 1 }));
  for (const column of trace.columns) {
    const [flow] = column.dropped || column.table.dropped ? [] : flowsInto(column, trace);
    if (!flow?.edge || zones.standingWaiver(column)) continue;
    const about = { severity: 'error', subject: column.id } as const;
    const arrives = `${column.id} holds PII from ${flow.source.id}`;
    const [expired] = zones.waiversOf(column);
    const denied = zones.deny.find(column);
    if (expired) {
      const message = `${arrives}, and its waiver expired on ${expired.expires}. End the flow, or renew the waiver.`;
      issues.push({ ...about, code: 'expired-waiver', message, file: configFile, line: expired.line ?? 1 });
    } else if (denied !== undefined) {
      const message = `${arrives}, but pii.deny has "${denied}".`;
      issues.push({ ...about, code: 'denied-pii', message, ...flow.edge.place });
    }
  }
  const live = waiversInUse(trace, zones);
  return [...issues, ...pii.waivers.filter((own) => !live.has(own)).map((own) => staleWaiver(own, configFile))];
}

/** The waivers that name a column which PII reaches, or would but for a `[pii: false]`. */
export function waiversInUse(trace: PiiTrace, zones: Zones): Set<Waiver> {
  const reached = [...trace.columns].flatMap((column) => [
    column,
    ...column.outgoing.filter((edge) => edge.form !== 'none').map((edge) => edge.to),
  ]);
  const standing = [...new Set(reached)].filter((column) => !column.dropped && !column.table.dropped);
  return new Set(standing.flatMap((column) => zones.waiversOf(column)));
}

export function staleWaiver({ column, line = 1 }: Waiver, file: string): Issue {
  const message = `No PII reaches ${column}, so its waiver would only hide a later leak. Remove it.`;
  return { code: 'stale-waiver', severity: 'warning', message, subject: column, file, line };
}

export function unmatchedMark(id: string, place: Place): Issue {
  const message = `pii.columns names ${id}, but its table has no such column, so the entry marks nothing.`;
  return { code: 'unmatched-mark', severity: 'warning', message, subject: id, ...place };
}
