import type { LineageDocument } from '../../graph/document-model.js';
import { parseChoice } from '../../project/config/choices.js';
import { logSafe } from '../../report/safe-text.js';
import type { Issue, IssueFilter } from './model.js';

const HEADINGS = { error: 'Errors', warning: 'Warnings', info: 'Notes' } as const;
const SEVERITIES = Object.keys(HEADINGS) as (keyof typeof HEADINGS)[];

export function filterIssues({ issues, statements }: LineageDocument, filter: IssueFilter): Issue[] {
  const { category, queryId } = filter;
  const severity = filter.severity && parseChoice('severity', filter.severity, SEVERITIES);
  // A script's id is that of its first statement, and stands for the whole script.
  const isScript = queryId !== undefined && !/#\d+$/.test(queryId);
  const scriptFile = isScript ? (statements.find(({ id }) => id === queryId)?.file ?? queryId) : undefined;
  return issues.filter(
    (issue) =>
      (severity === undefined || issue.severity === severity) &&
      (category === undefined || issue.code === category) &&
      (queryId === undefined || issue.statement === queryId || issue.file === scriptFile),
  );
}

export function issueReport(issues: readonly Issue[]): string {
  const sections = SEVERITIES.flatMap((severity) => {
    const lines = issues
      .filter((issue) => issue.severity === severity)
      .map(({ file, line, code, message }) => logSafe(`${file}:${line} ${message} (${code})`));
    return lines.length > 0 ? [`${HEADINGS[severity]}: ${lines.length}`, ...lines].join('\n  ') : [];
  });
  return sections.join('\n') || 'No issues.';
}
