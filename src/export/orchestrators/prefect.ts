import type { LineageDocument } from '../../graph/document-model.js';
import { bracketed, call, INDENT, list, named, pythonModule, taskFunction, text, workflowFunction } from './python.js';
import type { Task } from './tasks.js';
import { workflowOf, type WorkflowOptions } from './workflow.js';

/** A Prefect 3 flow, and a deployment that running the file serves. */
export function prefectFlow(document: LineageDocument, options: WorkflowOptions): string {
  const workflow = workflowOf(document, options, 'prefect');
  const { tasks, settings } = workflow;
  const shared = [
    `"retries": ${settings.retries}`,
    `"retry_delay_seconds": ${settings.retryDelay}`,
    settings.timeout !== undefined && `"timeout_seconds": ${settings.timeout}`,
  ];
  const decorator = call('@flow', [
    `name=${text(settings.name)}`,
    `description=${text(workflow.description)}`,
    `task_runner=ThreadPoolTaskRunner(max_workers=${settings.maxWorkers})`,
  ]);
  const name = workflowFunction(workflow);
  const deployment = call(`deployment = ${name}.to_deployment`, [
    `name=${text(settings.deployment ?? settings.name)}`,
    named('cron', settings.schedule, text),
    named('interval', settings.interval),
    named('tags', settings.tags.map(text), list),
    'concurrency_limit=1',
  ]);
  const others = [
    'from prefect import flow, serve, task',
    'from prefect.futures import wait',
    'from prefect.task_runners import ThreadPoolTaskRunner',
  ];
  return pythonModule(workflow, { others }, [
    bracketed('SHARED = {', shared, '}'),
    ...tasks.map((task) => taskFunction(task, '@task(**SHARED)', workflow)),
    `${decorator}
def ${name}() -> None:
    tasks = {}
${tasks.map(submission).join('')}
    # Let all that can finish do so, and then fail with the first task that failed.
    wait(list(tasks.values()))
    for future in tasks.values():
        future.result()`,
    `${deployment}\n\nif __name__ == "__main__":\n    serve(deployment)`,
  ]);
}

function submission({ name, needs }: Task): string {
  const futures = needs.map((need) => `tasks[${text(need)}]`);
  const waits = needs.length > 0 && bracketed('wait_for=[', futures, ']', INDENT + INDENT);
  return `${INDENT}${call(`tasks[${text(name)}] = ${name}.submit`, [waits], INDENT)}\n`;
}
