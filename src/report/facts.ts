import { groupBy } from '../graph/collections.js';
import type { Place } from '../graph/model.js';
import type {
  ColumnFacts,
  Declassification,
  Flow,
  FlowStatus,
  Review,
  ReviewIssue,
  TableFacts,
} from '../review/model.js';

export function columnFacts(review: Review, id: string): ColumnFacts {
  const known = Object.hasOwn(review.facts.columns, id) ? review.facts.columns[id] : undefined;
  const dot = id.lastIndexOf('.');
  return known ?? { table: dot < 0 ? id : id.slice(0, dot), name: id.slice(dot + 1), pii: false };
}

export function tableFacts(review: Review, id: string): TableFacts {
  return (Object.hasOwn(review.facts.tables, id) ? review.facts.tables[id] : undefined) ?? {};
}

export function placeOf({ file, line }: Partial<Place>): Place | undefined {
  return file ? { file, line: Math.max(line ?? 1, 1) } : undefined;
}

/** The source with the struct or JSON field that flows. */
export function sourceOf(flow: Flow): string {
  return [flow.source, ...(flow.sourcePath ?? [])].join('.');
}

/** The flows that end in one column with one status. They share a fix, so they are told as one finding. */
export interface Arrival {
  readonly flow: Flow;
  readonly others: readonly Flow[];
}

const BY_URGENCY: readonly FlowStatus[] = ['leak', 'suspected', 'waived', 'declared', 'allowed'];

/** Most urgent first; among equals the nearest to its source, since mending that one may mend the rest. */
export function arrivals(review: Review): Arrival[] {
  const sorted = review.pii.flows.toSorted(
    (a, b) => BY_URGENCY.indexOf(a.status) - BY_URGENCY.indexOf(b.status) || a.path.length - b.path.length,
  );
  return [...groupBy(sorted, (flow) => `${flow.status} ${flow.column}`).values()].flatMap(([flow, ...others]) =>
    flow ? [{ flow, others }] : [],
  );
}

/** Each declassification that has a cause of its own, failing ones first, with the columns that merely follow it. */
export function declassifications({ pii }: Review): { finding: Declassification; followers: string[] }[] {
  const key = (status: string, column: string | undefined): string => `${status} ${column}`;
  const roots = new Set(
    pii.declassified.flatMap(({ status, column, through }) => (through ? [] : key(status, column))),
  );
  const followers = groupBy(pii.declassified, ({ status, through }) => key(status, through));
  return pii.declassified
    .filter(({ status, through }) => !through || !roots.has(key(status, through)))
    .sort((a, b) => Number(b.status === 'leak') - Number(a.status === 'leak'))
    .map((finding) => ({
      finding,
      followers: finding.through
        ? []
        : (followers.get(key(finding.status, finding.column)) ?? []).map(({ column }) => column),
    }));
}

/** The new issues, less the errors that only repeat a break, unless errors are what fails the check. */
export function newIssues({ issues, impact, failedOn }: Review): readonly ReviewIssue[] {
  if (failedOn.includes('error') || failedOn.includes('warning')) return issues.new;
  const breaks = new Set(impact.broken.map(({ file, line }) => `${file}:${line}`));
  return issues.new.filter(
    (issue) => issue.severity !== 'error' || isUnread(issue) || !breaks.has(`${issue.file}:${issue.line}`),
  );
}

/** Whether the issue says that something could not be read, rather than that it is wrong. */
export function isUnread(issue: ReviewIssue): boolean {
  return /^(unread|partial|unscanned)/.test(issue.code);
}

/** Whether the review has nothing to tell a reviewer. */
export function isQuiet(review: Review): boolean {
  const lists = [review.tables, review.columns, review.edges, review.impact, review.pii].flatMap(
    (part): (readonly unknown[])[] => Object.values(part),
  );
  return review.verdict === 'pass' && [...lists, review.issues.new].every((list) => list.length === 0);
}
