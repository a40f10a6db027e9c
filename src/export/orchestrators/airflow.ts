import type { LineageDocument } from '../../graph/document-model.js';
import { bracketed, call, INDENT, list, named, pythonModule, taskFunction, text, workflowFunction } from './python.js';
import type { Task } from './tasks.js';
import { workflowOf, type WorkflowOptions } from './workflow.js';

const seconds = (count: number): string => `timedelta(seconds=${count})`;
const day = (date: string): string => `datetime(${date.split('-').map(Number).join(', ')}, tzinfo=timezone.utc)`;

/** An Airflow 3 DAG. The SQL stands inside Python tasks, since an operator would render it as a Jinja template. */
export function airflowDag(document: LineageDocument, options: WorkflowOptions): string {
  const workflow = workflowOf(document, options, 'airflow');
  const { tasks, settings } = workflow;
  const { owner, timeout, interval, schedule, startDate } = settings;
  const defaults = [
    owner !== undefined && `"owner": ${text(owner)}`,
    `"retries": ${settings.retries}`,
    `"retry_delay": ${seconds(settings.retryDelay)}`,
    timeout !== undefined && `"execution_timeout": ${seconds(timeout)}`,
  ];
  const decorator = call('@dag', [
    `dag_id=${text(settings.name)}`,
    `description=${text(workflow.description)}`,
    `schedule=${interval ? seconds(interval) : schedule ? text(schedule) : 'None'}`,
    named('start_date', startDate, day),
    `catchup=${settings.catchup ? 'True' : 'False'}`,
    'max_active_runs=1',
    `max_active_tasks=${settings.maxWorkers}`,
    bracketed('default_args={', defaults, '}', INDENT),
    named('tags', settings.tags.map(text), list),
  ]);
  const name = workflowFunction(workflow);
  const imports = {
    standard: [`from datetime import ${startDate ? 'datetime, timedelta, timezone' : 'timedelta'}`],
    others: ['from airflow.sdk import dag, task'],
  };
  return pythonModule(workflow, imports, [
    ...tasks.map((task) => taskFunction(task, '@task', workflow)),
    `${decorator}\ndef ${name}() -> None:\n${wiring(tasks)}`,
    `${name}()`,
  ]);
}

function wiring(tasks: readonly Task[]): string {
  if (tasks.length === 0) return `${INDENT}pass`;
  const variable = (name: string): string => `tasks[${text(name)}]`;
  const made = tasks.map(({ name }) => `${text(name)}: ${name}()`);
  const arrows = tasks.flatMap(({ name, needs }) => needs.map((need) => `${variable(need)} >> ${variable(name)}`));
  const lines =
    arrows.length > 0 ? [bracketed('tasks = {', made, '}', INDENT), ...arrows] : tasks.map(({ name }) => `${name}()`);
  return lines.map((line) => INDENT + line).join('\n');
}
