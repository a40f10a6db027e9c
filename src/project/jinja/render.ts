import type { Constant, Template } from './ast.js';
import { Budget } from './budget.js';
import type { Allowance } from './budget.js';
import { Choices } from './choices.js';
import type { Assumptions } from './choices.js';
import { TemplateError } from './error.js';
import { executeTemplate, Return } from './execute.js';
import { Output } from './output.js';
import type { MappedText } from './output.js';
import { Run } from './run.js';
import type { Host } from './run.js';
import { Scope } from './scope.js';
import { str } from './text.js';

/** Stated in docs/security.md. */
export const MOST_RENDERINGS = 32;

export function startRun(file: string, host: Host, allowance?: Allowance, assumed?: Assumptions): Run {
  return new Run(file, host, new Budget(allowance), new Choices(assumed));
}

/** Renders within a run, which may have begun with another template. Any failure is a `TemplateError`. */
export function render(template: Template, run: Run): MappedText {
  const output = new Output(run);
  try {
    run.budget.nested(() => executeTemplate(template, new Scope(template.file), output, run));
  } catch (thrown) {
    if (thrown instanceof RangeError) throw new TemplateError('it is too deep or too large', 'budget');
    if (!(thrown instanceof Return)) throw thrown;
    output.value(str(thrown.value, run));
  }
  run.budget.keep(output.text.length);
  return output.mapped();
}

export interface Explored<T> {
  readonly outcomes: readonly T[];
  /** Some answers were never tried, since there were too many. */
  readonly incomplete: boolean;
}

/**
 * Renders with the usual answers, and again until every question that came up has had each of its
 * answers once. A last rendering takes the unusual answers together.
 */
export function explore<T>(attempt: (assumed: Assumptions) => { readonly outcome: T; readonly run: Run }): Explored<T> {
  const queue: Assumptions[] = [new Map()];
  const tried = new Map<string, Set<Constant>>();
  const together = new Map<string, Constant>();
  const outcomes: T[] = [];
  for (const assumed of queue) {
    if (outcomes.length === MOST_RENDERINGS) return { outcomes, incomplete: true };
    const { outcome, run } = attempt(assumed);
    outcomes.push(outcome);
    for (const [name, answers] of run.choices.alternatives) {
      const known = tried.get(name) ?? new Set();
      tried.set(name, known);
      for (const answer of answers) {
        if (known.has(answer) || queue.length > MOST_RENDERINGS) continue;
        known.add(answer);
        if (!together.has(name)) together.set(name, answer);
        queue.push(new Map(assumed).set(name, answer));
      }
    }
    if (outcomes.length === queue.length && together.size > 1 && !queue.includes(together)) queue.push(together);
  }
  return { outcomes, incomplete: false };
}
