import type { LineageDocument } from '../../graph/document-model.js';
import { count } from '../../report/words.js';
import type { PlanOptions } from '../../run/model.js';
import { planRun } from '../../run/plan.js';
import type { Dialect } from '../../sql/dialect.js';
import { DIALECTS } from '../../sql/dialects/index.js';
import { type Orchestrator, type ScheduleOptions, type Settings, settingsOf } from './options.js';
import { type Task, tasksOf } from './tasks.js';

export type WorkflowOptions = ScheduleOptions & Pick<PlanOptions, 'targets'>;

/** What every orchestrator's file is written from. */
export interface Workflow {
  readonly tasks: readonly Task[];
  readonly settings: Settings;
  readonly description: string;
  readonly dialect: Dialect;
  readonly notes: readonly string[];
}

export const GENERATED = 'Written by lineage-guard. Change the SQL and export again, rather than editing this file.';

/** Nothing runs yet, so an unread statement is a note at the top of the file rather than a refusal. */
export function workflowOf(document: LineageDocument, options: WorkflowOptions, orchestrator: Orchestrator): Workflow {
  const settings = settingsOf(options, orchestrator);
  const dialect = DIALECTS[document.dialect];
  const plan = planRun(document, { targets: options.targets, replace: options.replace, allowUnread: true });
  const tables = new Set(plan.steps.filter(({ builds }) => builds).map(({ table }) => table));
  const description = settings.description ?? `Builds ${count(tables.size, 'table')} in dependency order.`;
  return { tasks: tasksOf(plan, dialect), settings, description, dialect, notes: plan.notes };
}
