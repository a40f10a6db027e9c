import type { Issue } from '../../graph/model.js';
import type { Script } from '../../graph/unit.js';
import type { Assumptions } from '../jinja/choices.js';
import { TemplateError } from '../jinja/error.js';
import { explore } from '../jinja/render.js';
import type { Run } from '../jinja/run.js';
import { faultIssue, TOO_MANY_BRANCHES, unknownIssue } from './issues.js';
import type { Filled } from './placeholders.js';

export interface Renderings {
  /** Those of the usual rendering first. No two have the same text. */
  readonly scripts: readonly Script[];
  readonly issues: readonly Issue[];
  /** Some rendering failed, so the template has to count as unread too. */
  readonly failed: boolean;
  /** A rendering ran into a limit. What it would have printed may show in no name, so its file counts as not scanned. */
  readonly pastLimit: boolean;
}

/** Renders a template in every way that its unknown conditions allow. */
export function allRenderings(
  start: (assumed: Assumptions) => Run,
  work: (run: Run) => readonly { readonly script: Script; readonly used: Filled['used'] }[],
): Renderings {
  const scripts = new Map<string, Script>();
  const issues: Issue[] = [];
  let exhausted = false;
  const { outcomes, incomplete } = explore<{ run: Run; error?: TemplateError }>((assumed) => {
    const run = start(assumed);
    try {
      for (const { script, used } of exhausted ? [] : work(run)) {
        for (const { unknown, constant } of used) issues.push(...unknownIssue(unknown.origin, run.file, constant));
        const key = script.text.replace(/[ \t]+/g, ' ').trim();
        if (!scripts.has(key)) scripts.set(key, { ...script, alternative: scripts.size > 0 });
      }
      return { run, outcome: { run } };
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      exhausted = error.kind === 'budget';
      return { run, outcome: { run, error } };
    }
  });
  // A branch in which the template refuses on purpose is never built.
  const rendered = outcomes.some(({ error }) => !error);
  const failure = outcomes.find(({ error }) => error && !(rendered && error.kind === 'raised'));
  const error = failure?.error ?? (incomplete ? new TemplateError(TOO_MANY_BRANCHES, 'budget') : undefined);
  const run = (failure ?? outcomes[0])?.run;
  const fault = error && run ? [faultIssue(error, run.file, run.line)] : [];
  return {
    scripts: [...scripts.values()],
    issues: [...issues, ...fault],
    failed: fault.length > 0,
    pastLimit: exhausted,
  };
}

/** A Jinja comment that holds a mark becomes a SQL comment, so that the mark is not lost. */
export function markComment(text: string): string {
  const isMark =
    text.length < 1000 && /\[\s*pii\b[^[\]]*\]|\[[^[\]]*\bpii\s*:/i.test(text) && !/--|\/\*|\*\/|\n/.test(text);
  return isMark ? `/*${text.replaceAll("'", '’')} */` : '';
}
