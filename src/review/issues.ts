import { ensure } from '../graph/collections.js';
import type { Graph, Issue } from '../graph/model.js';
import { Links, type Pairing } from './diff/pairing.js';
import { findingId } from './finding-id.js';
import type { ReviewIssue } from './model.js';
import { onBothSides, type Side, type Sides } from './sides.js';

export interface IssueChanges {
  readonly fresh: readonly Issue[];
  readonly fixed: readonly Issue[];
}

/** Matches the issues of the two sides by what they are about, wherever their lines and files have moved. */
export function compareIssues(pairing: Pairing): IssueChanges {
  const { graphs } = pairing;
  const issues = onBothSides((side) => graphs[side].issues);
  const texts = onBothSides((side) => unreadTexts(graphs[side]));
  const identity = (issue: Issue, side: Side): string => {
    const table = issue.table === undefined ? undefined : graphs[side].tables.get(issue.table);
    const subject = issue.subject === issue.table ? '' : (issue.subject ?? issue.message);
    // A temporary table's name means nothing outside its script.
    const owner = table && table.role !== 'temporary' ? pairing.tableKey(table) : '';
    // The subject of an issue about a whole file is its path, which a move changes.
    return [issue.code, owner, subject === issue.file ? '' : subject].join('\0');
  };
  const exact = (issue: Issue, side: Side): string => `${identity(issue, side)}\0${texts[side].get(issue) ?? ''}`;
  const links = new Links<Issue>();
  links.match(issues, (issue, side) => `${exact(issue, side)}\0${issue.file}`);
  links.match(issues, exact);

  const known = onBothSides((side) => new Set(issues[side].map((issue) => exact(issue, side))));
  const stillThere = new Set(issues.head.map((issue) => identity(issue, 'head')));
  // Naming a table's unknown column once more, or once less, is the same fault.
  const repeats = (issue: Issue, side: Side, others: Sides<Set<string>>[Side]): boolean =>
    issue.table !== undefined && others.has(exact(issue, side));
  const edited = (issue: Issue): boolean => texts.base.has(issue) && stillThere.has(identity(issue, 'base'));
  return {
    fresh: issues.head.filter((issue) => !links.other(issue) && !repeats(issue, 'head', known.base)),
    fixed: issues.base.filter((issue) => !links.other(issue) && !repeats(issue, 'base', known.head) && !edited(issue)),
  };
}

/** An unread statement that is edited is reported again, since nobody can tell what the edit did. */
function unreadTexts(graph: Graph): Map<Issue, string> {
  const texts = new Map<Issue, string>();
  for (const { issues, tokens } of graph.statements) {
    for (const issue of issues) if (tokens !== undefined && issue.code === 'unread-statement') texts.set(issue, tokens);
  }
  return texts;
}

export function describeIssues(issues: readonly Issue[]): ReviewIssue[] {
  const seen = new Map<string, { count: number }>();
  return issues.map(({ code, severity, message, file, line, table, subject }) => {
    const about = [code, table ?? file, subject ?? message].join('\0');
    const count = ++ensure(seen, about, () => ({ count: 0 })).count;
    return { id: findingId('issue', about, String(count)), code, severity, message, file, line };
  });
}
