import type { Review } from '../review/model.js';
import type { Tone } from './blocks.js';
import { arrivals, isQuiet, isUnread, newIssues } from './facts.js';
import { count } from './words.js';

type Tally = readonly [value: number, one: string, many: string];

/** What fits on one line of a comment's heading, after the verdict. */
const ROOM_FOR_COUNTS = 68;

function told(tallies: readonly Tally[]): string[] {
  return tallies.filter(([value]) => value > 0).map((tally) => count(...tally));
}

/** What a reviewer must look at, whether or not it fails the check. */
function concerns(review: Review): string[] {
  const flows = arrivals(review).map(({ flow }) => flow);
  const withStatus = (status: string): number => flows.filter((flow) => flow.status === status).length;
  const declassified = review.pii.declassified.filter(({ status }) => status === 'leak');
  const serious = newIssues(review).filter(({ severity }) => severity !== 'info');
  const issues = serious.filter((issue) => !isUnread(issue));
  const warnings = issues.filter(({ severity }) => severity === 'warning');
  return told([
    [withStatus('leak'), 'PII leak', 'PII leaks'],
    [flows.filter(({ cause }) => cause === 'approval').length, 'PII flow', 'PII flows'],
    [declassified.length, 'column declassified', 'columns declassified'],
    [review.impact.broken.length, 'table breaks', 'tables break'],
    [issues.filter(({ severity }) => severity === 'error').length, 'new error', 'new errors'],
    [withStatus('suspected'), 'suspected PII flow', 'suspected PII flows'],
    [review.changes.filter(({ type }) => type?.narrowed).length, 'type narrowed', 'types narrowed'],
    [serious.length - issues.length, 'part not fully read', 'parts not fully read'],
    [warnings.length, 'new warning', 'new warnings'],
  ]);
}

function effects({ columns, tables, impact, pii, edges }: Review): string[] {
  const accepted = new Set(
    pii.flows
      .filter(({ status, cause }) => cause !== 'approval' && !['leak', 'suspected'].includes(status))
      .map((f) => f.column),
  );
  const main = told([
    [accepted.size, 'accepted PII flow', 'accepted PII flows'],
    [columns.changed.length, 'column changed', 'columns changed'],
    [impact.columns.length, 'affected downstream', 'affected downstream'],
    [impact.rows.length, 'table may differ in rows', 'tables may differ in rows'],
    [columns.added.length, 'column added', 'columns added'],
    [columns.removed.length, 'column removed', 'columns removed'],
    [tables.renamed.length, 'table renamed', 'tables renamed'],
    [tables.renamed.length > 0 ? 0 : columns.renamed.length, 'column renamed', 'columns renamed'],
  ]);
  if (main.length > 0) return main;
  return told([
    [pii.classified.length, 'column newly marked as PII', 'columns newly marked as PII'],
    [pii.ended.length, 'PII flow ended', 'PII flows ended'],
    [tables.added.length, 'table added', 'tables added'],
    [tables.removed.length, 'table removed', 'tables removed'],
    [edges.added.length + edges.removed.length, 'column input changed', 'column inputs changed'],
  ]);
}

export function foundNoSql({ scope }: Review): boolean {
  return scope.files === 0 && scope.baseFiles === 0;
}

/** The verdict in one line, with counts. */
export function verdictLine(review: Review): { tone: Tone; text: string } {
  if (isQuiet(review)) {
    return foundNoSql(review)
      ? { tone: 'plain', text: 'No SQL found' }
      : { tone: 'good', text: 'No change to lineage' };
  }
  const urgent = concerns(review);
  const all = [...urgent, ...effects(review)];
  const fitting = all.filter(
    (_, index) => index < urgent.length || all.slice(0, index + 1).join(', ').length <= ROOM_FOR_COUNTS,
  );
  const counts = fitting.join(', ') || 'no column changed';
  if (review.verdict === 'fail') return { tone: 'bad', text: `Lineage check failed: ${counts}` };
  if (review.approvedBy.length > 0) return { tone: 'good', text: `Lineage check approved: ${counts}` };
  return { tone: urgent.length > 0 ? 'warn' : 'good', text: `Lineage check passed: ${counts}` };
}
