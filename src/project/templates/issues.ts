import type { Issue } from '../../graph/model.js';
import type { TemplateError } from '../jinja/error.js';
import { MOST_RENDERINGS } from '../jinja/render.js';
import type { UnknownOrigin } from '../jinja/unknown.js';

/** `line` is the line of `file` that was being rendered. */
export function faultIssue(error: TemplateError, file: string, line: number): Issue {
  const { place } = error;
  const elsewhere = place && place.file !== file ? ` (${place.file}, line ${place.line})` : '';
  return {
    code: error.kind === 'budget' ? 'template-limit' : 'template-error',
    severity: 'warning',
    message: `This template could not be rendered: ${error.message.slice(0, 400)}${elsewhere}.`,
    file,
    line: place?.file === file ? place.line : line,
    subject: file,
  };
}

export const TOO_MANY_BRANCHES = `it has more than ${MOST_RENDERINGS} branches that depend on unknown values`;

/** None for a value that no setting could supply. */
export function unknownIssue({ kind, name, line }: UnknownOrigin, file: string, harmless: boolean): Issue[] {
  if (kind === 'runtime') return [];
  const place = { file, line, subject: name };
  if (kind === 'macro') {
    const message = `The macro ${name} is not in the repository, so its result is taken to depend on the columns in its arguments.`;
    return [{ code: 'unknown-macro', severity: 'info', message, ...place }];
  }
  const message = `${name} has no value, so a placeholder stands for it. Give it one under variables in lineage-guard.yml.`;
  return [{ code: 'undefined-variable', severity: harmless ? 'info' : 'warning', message, ...place }];
}
