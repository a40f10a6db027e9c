import type { LineageDocument } from '../../graph/document-model.js';
import { type Settings, tagPairs } from './options.js';
import { bracketed, call, dict, INDENT, list, named, pythonModule, taskFunction, text } from './python.js';
import type { Task } from './tasks.js';
import { workflowOf, type WorkflowOptions } from './workflow.js';

/** Dagster's names take no hyphen. */
const nameText = (name: string): string => text(name.replaceAll('-', '_'));
const tagsOf = (tags: readonly string[]): [string, string][] =>
  tagPairs(tags, '').map(([key, value]) => [key, text(value)]);

/** Dagster assets, a job that builds them all, and its schedule. */
export function dagsterDefinitions(document: LineageDocument, options: WorkflowOptions): string {
  const workflow = workflowOf(document, options, 'dagster');
  const { tasks, settings } = workflow;
  const { schedule, timeout, maxWorkers } = settings;
  const tags = [
    ...tagsOf(settings.tags),
    ...(timeout ? [['dagster/max_runtime', text(String(timeout))] as const] : []),
  ];
  const job = call('job = dg.define_asset_job', [
    nameText(settings.name),
    'selection=ASSETS',
    `description=${text(workflow.description)}`,
    named('tags', tags, dict),
    `executor_def=dg.${maxWorkers === 1 ? 'in_process_executor' : `multiprocess_executor.configured({"max_concurrent": ${maxWorkers}})`}`,
  ]);
  const definitions = call('defs = dg.Definitions', [
    'assets=ASSETS',
    'jobs=[job]',
    named('schedules', schedule, (cron) => `[dg.ScheduleDefinition(job=job, cron_schedule=${text(cron)})]`),
    maxWorkers === 1 && 'executor=dg.in_process_executor',
  ]);
  const assets = bracketed(
    'ASSETS = [',
    tasks.map(({ name }) => name),
    ']',
  );
  return pythonModule(workflow, { others: ['import dagster as dg'] }, [
    sharedArguments(settings),
    ...tasks.map((task) => taskFunction(task, decorator(task), workflow)),
    [assets, job, definitions].join('\n\n'),
  ]);
}

function sharedArguments({ group, name, keyPrefix = [], owner, tags, retries, retryDelay }: Settings): string {
  const owners = owner && (owner.includes('@') ? owner : `team:${owner.replace(/^team:/, '').replace(/\W/g, '_')}`);
  const entries = [
    `"group_name": ${nameText(group ?? name)}`,
    keyPrefix.length > 0 && `"key_prefix": ${list(keyPrefix.map(nameText))}`,
    '"kinds": {"sql"}',
    owners ? `"owners": [${text(owners)}]` : undefined,
    tags.length > 0 && `"tags": ${dict(tagsOf(tags))}`,
    `"retry_policy": dg.RetryPolicy(max_retries=${retries}, delay=${retryDelay})`,
  ];
  return bracketed('SHARED = {', entries, '}');
}

function decorator({ needs }: Task): string {
  return call('@dg.asset', [needs.length > 0 && bracketed('deps=[', needs, ']', INDENT), '**SHARED']);
}
