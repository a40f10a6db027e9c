import { FAIL_ON } from '../project/config/model.js';
import type { Approval, FailOn, Findings, Review } from './model.js';
import { inOrder } from './order.js';
import type { Policy } from './policy.js';

export const NO_FINDINGS: Findings = {
  tables: { added: [], removed: [], renamed: [] },
  columns: { added: [], removed: [], changed: [], renamed: [] },
  changes: [],
  edges: { added: [], removed: [] },
  impact: { columns: [], rows: [], broken: [], exposures: [] },
  pii: { flows: [], ended: [], classified: [], declassified: [] },
  issues: { new: [], fixed: [] },
  facts: { columns: {}, tables: {} },
};

/** The code of the issue that fails the gate though it names no flow. */
export const UNSCANNED = 'unscanned-change';

const isLeak = ({ status }: { readonly status: string }): boolean => status === 'leak';

const CONDITIONS: Record<FailOn, (findings: Findings) => boolean> = {
  pii: ({ pii, issues }) =>
    pii.flows.some(isLeak) || pii.declassified.some(isLeak) || issues.new.some(({ code }) => code === UNSCANNED),
  breaking: ({ impact }) => impact.broken.length > 0,
  error: ({ issues }) => issues.new.some(({ severity }) => severity === 'error'),
  warning: ({ issues }) => issues.new.some(({ severity }) => severity !== 'info'),
  suspected: ({ pii }) => pii.flows.some(({ status }) => status === 'suspected'),
};

/** Adds to the findings what fails the gate when the head is read in another way. */
export function withFailuresOf(other: Findings, findings: Findings): Findings {
  const merged = <T extends { readonly id: string }>(own: readonly T[], more: readonly T[]): T[] => [
    ...new Map([...own, ...more].map((finding) => [finding.id, finding])).values(),
  ];
  const { pii, impact, issues, facts } = findings;
  const unscanned = other.issues.new.filter(({ code }) => code === UNSCANNED);
  return {
    ...findings,
    impact: { ...impact, broken: merged(impact.broken, other.impact.broken) },
    pii: {
      ...pii,
      flows: inOrder(merged(pii.flows, other.pii.flows.filter(isLeak))),
      declassified: merged(pii.declassified, other.pii.declassified.filter(isLeak)),
    },
    issues: { ...issues, new: merged(issues.new, unscanned) },
    facts: {
      columns: { ...other.facts.columns, ...facts.columns },
      tables: { ...other.facts.tables, ...facts.tables },
    },
  };
}

/** Holds the findings against the policy. An approval that counts passes any failure. */
export function judge(
  findings: Findings,
  policy: Policy,
  scope: Review['scope'],
  approvals: readonly Approval[],
): Review {
  const failedOn = FAIL_ON.filter((condition) => policy.failOn.includes(condition) && CONDITIONS[condition](findings));
  const approvedBy = approvals.filter((own) => counts(own, policy.approvers)).map(({ login, url }) => ({ login, url }));
  const approved = approvedBy.length > 0;
  const review: Review = {
    formatVersion: 1,
    verdict: failedOn.length > 0 && !approved ? 'fail' : 'pass',
    failedOn,
    approvedBy,
    approvers: policy.approvers,
    scope,
    ...findings,
    pii: approved ? waiveLeaks(findings.pii) : findings.pii,
  };
  // A key with no value is left out, so that the value is the same as its JSON.
  return JSON.parse(JSON.stringify(review)) as Review;
}

function counts({ login, canWrite, teams = [] }: Approval, approvers: readonly string[]): boolean {
  const names = new Set([login, ...teams].map((name) => name.toLowerCase()));
  return approvers.length === 0 ? canWrite : approvers.some((name) => names.has(name.toLowerCase()));
}

function waiveLeaks(pii: Review['pii']): Review['pii'] {
  return {
    ...pii,
    flows: pii.flows.map((flow) =>
      isLeak(flow) ? { ...flow, status: 'waived', cause: 'approval', detail: undefined } : flow,
    ),
    declassified: pii.declassified.map((own) => (isLeak(own) ? { ...own, status: 'waived' } : own)),
  };
}
