import picocolors from 'picocolors';
import type { DocumentIssue } from '../../graph/document-model.js';
import type { Severity } from '../../lineage/model.js';
import { visible } from '../safe-text.js';
import { count } from '../words.js';

/** What `check --format json` prints. */
export interface CheckResult {
  readonly formatVersion: 1;
  readonly verdict: 'pass' | 'fail';
  readonly dialect: string;
  readonly dialectDetected: boolean;
  readonly files: number;
  readonly statements: number;
  /** By file and line. */
  readonly issues: readonly DocumentIssue[];
}

/** One `file:line` to a line, as compilers print them, so that editors and terminals link it. */
export function checkText(
  result: CheckResult,
  options: { readonly colour: boolean; readonly notes?: boolean },
): string {
  const { bold, dim, red, green, yellow, blue } = picocolors.createColors(options.colour);
  const labels: Record<Severity, string> = { error: red('error'), warning: yellow('warning'), info: blue('note') };
  const lines = result.issues
    .filter(({ severity }) => severity !== 'info' || options.notes)
    .map(({ file, line, severity, message, code }) => {
      return `${visible(file)}:${line}: ${bold(labels[severity])}: ${visible(message)} ${dim(`[${code}]`)}`;
    });
  const total = (severity: Severity): number => result.issues.filter((issue) => issue.severity === severity).length;
  const found = (['error', 'warning'] as const).filter(total).map((severity) => count(total(severity), severity));
  const verdict = `${found.join(' and ') || 'No problems'} in ${count(result.files, 'file')}`;
  const scope = [
    count(result.statements, 'statement'),
    `${result.dialect}${result.dialectDetected ? ' (detected)' : ''}`,
    ...(total('info') > 0 && !options.notes ? [`--notes shows ${count(total('info'), 'note')}`] : []),
  ];
  const summary = result.verdict === 'fail' ? red(`✖ ${verdict}`) : (found.length > 0 ? yellow : green)(`✔ ${verdict}`);
  return `${[...lines, ...(lines.length > 0 ? [''] : []), bold(summary), dim(scope.join(' · '))].join('\n')}\n`;
}
