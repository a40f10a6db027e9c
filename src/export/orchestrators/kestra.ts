import { Document } from 'yaml';
import type { LineageDocument } from '../../graph/document-model.js';
import { UsageError } from '../../project/usage-error.js';
import { visible } from '../../report/safe-text.js';
import { type Settings, tagPairs } from './options.js';
import type { Task } from './tasks.js';
import { GENERATED, workflowOf, type WorkflowOptions } from './workflow.js';

/** The JDBC schemes whose Kestra plugin has the same name, and a `Queries` task. */
const PLUGINS = 'postgresql duckdb clickhouse db2 mariadb mysql oracle redshift snowflake sqlite sqlserver'.split(' ');

/** Kestra renders properties as Pebble templates, once. A brace that would open a tag is printed by an expression. */
const literal = (value: string): string => value.replace(/\{(?=[{%#])/g, "{{ '{' }}");
const seconds = (count: number): string => `PT${count}S`;

/** A Kestra flow of one `Dag` task. */
export function kestraFlow(document: LineageDocument, options: WorkflowOptions): string {
  const { tasks, settings, description, notes } = workflowOf(document, options, 'kestra');
  const connection = connectionOf(settings);
  const dag = {
    id: 'dag',
    type: 'io.kestra.plugin.core.flow.Dag',
    concurrent: settings.maxWorkers,
    tasks: tasks.map((task) => ({
      task: queries(task, connection, settings),
      dependsOn: task.needs.length > 0 ? task.needs : undefined,
    })),
  };
  const flow = new Document(
    {
      id: settings.name,
      namespace: settings.namespace ?? 'data',
      description,
      labels: settings.tags.length > 0 ? Object.fromEntries(tagPairs(settings.tags, 'true')) : undefined,
      concurrency: { limit: 1 },
      tasks: [
        tasks.length > 0 ? dag : { id: 'nothing', type: 'io.kestra.plugin.core.log.Log', message: 'No SQL was found.' },
      ],
      triggers: settings.schedule
        ? [{ id: 'schedule', type: 'io.kestra.plugin.core.trigger.Schedule', cron: settings.schedule }]
        : undefined,
    },
    // Kestra reads YAML 1.1, where a table called `on` or `no` would be a boolean.
    { version: '1.1', aliasDuplicateObjects: false },
  );
  flow.commentBefore = [GENERATED, ...notes].map((line) => ` ${visible(line)}`).join('\n');
  return flow.toString({ lineWidth: 0, blockQuote: 'literal', directives: false });
}

function queries(task: Task, connection: object, { retries, retryDelay, timeout }: Settings): object {
  return {
    id: task.name,
    ...connection,
    description: `From ${visible(task.files.join(', '))}`,
    transaction: task.atomic,
    timeout: timeout && seconds(timeout),
    retry: retries > 0 ? { type: 'constant', interval: seconds(retryDelay), maxAttempts: retries + 1 } : undefined,
    sql: literal(task.statements.map(({ sql }) => `${sql};\n`).join('')),
  };
}

function connectionOf(settings: Settings): object {
  const { url, user } = jdbcAddress(settings);
  const plugin = url.split(':')[1] ?? '';
  if (!PLUGINS.includes(plugin)) throw new UsageError(`The jdbc: URL must be for one of ${PLUGINS.join(', ')}.`);
  const task = { type: `io.kestra.plugin.jdbc.${plugin}.Queries`, url: literal(url) };
  if (plugin === 'duckdb' || plugin === 'sqlite') return task;
  const username = user ? literal(user) : "{{ secret('DATABASE_USERNAME') }}";
  return { ...task, username, password: "{{ secret('DATABASE_PASSWORD') }}" };
}

function jdbcAddress({ database, engine }: Settings): { url: string; user?: string } {
  if (database.startsWith('jdbc:')) return { url: database };
  if (engine === 'postgres') {
    const [, user, place] = /:\/\/(?:([^/@:]*):?@)?(.*)/s.exec(database) ?? [];
    return { url: `jdbc:postgresql://${place}`, user: user?.replaceAll('%40', '@') };
  }
  if (!database.startsWith('/')) throw new UsageError('Kestra needs the absolute path of a DuckDB file.');
  return { url: `jdbc:duckdb:${database}` };
}
