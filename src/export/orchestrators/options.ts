import { UsageError } from '../../project/usage-error.js';
import { parseAddress } from '../../run/address.js';

/** For the formats `airflow`, `dagster`, `prefect` and `kestra`. */
export interface ScheduleOptions {
  /** Of the DAG, job or flow. Default: `sql_pipeline`. */
  readonly name?: string;
  readonly description?: string;
  /** Five cron fields, or `@hourly`, `@daily`, `@weekly`, `@monthly`, `@yearly`. Default: it is started by hand. */
  readonly schedule?: string;
  /** Airflow and Prefect: seconds between runs, in place of `schedule`. */
  readonly interval?: number;
  /** Airflow: the first day, as `2026-01-31`. */
  readonly startDate?: string;
  /** Airflow: also run for the days since `startDate`. */
  readonly catchup?: boolean;
  /** How often a failed task is tried again. Default: 2. */
  readonly retries?: number;
  /** Seconds before that. Default: 60. */
  readonly retryDelay?: number;
  /** The most seconds that a task, or in Dagster a run, may take. */
  readonly timeout?: number;
  /** How many tasks may run at once. Default: 4; on DuckDB, 1. */
  readonly maxWorkers?: number;
  /** A DuckDB file or a `postgres://` URL without its password; for Kestra also a `jdbc:` URL. Default: `NAME.duckdb`. */
  readonly database?: string;
  /** Airflow: the connection to use, in place of `database`. */
  readonly connectionId?: string;
  /** `module:function` of your own Python function that runs a list of statements, in place of `database`. */
  readonly executor?: string;
  /** Each a word, or `key=value`. */
  readonly tags?: readonly string[];
  /** Airflow: a name. Dagster: an email address or a team's name. */
  readonly owner?: string;
  /** Dagster: the assets' group. Default: `name`. */
  readonly group?: string;
  /** Dagster: the first parts of each asset's key. */
  readonly keyPrefix?: readonly string[];
  /** Prefect: the deployment's name. Default: `name`. */
  readonly deployment?: string;
  /** Kestra: the flow's namespace. Default: `data`. */
  readonly namespace?: string;
  /** Drops each view, and each table that the SQL fills, before creating it, so that a run can be repeated. */
  readonly replace?: boolean;
}

export type Orchestrator = 'airflow' | 'dagster' | 'prefect' | 'kestra';

export interface Settings extends ScheduleOptions {
  readonly name: string;
  readonly retries: number;
  readonly retryDelay: number;
  readonly maxWorkers: number;
  readonly database: string;
  readonly tags: readonly string[];
  /** `other` is reached through `connectionId`, `executor` or JDBC. */
  readonly engine: 'duckdb' | 'postgres' | 'other';
}

const PRESETS: ReadonlyMap<string, string> = new Map([
  ['@hourly', '0 * * * *'],
  ['@daily', '0 0 * * *'],
  ['@weekly', '0 0 * * 0'],
  ['@monthly', '0 0 1 * *'],
  ['@yearly', '0 0 1 1 *'],
]);

const NAME = [/^[a-z][\w-]{0,99}$/i, 'a letter, then letters, digits, _ and -'] as const;
const FORMS = {
  name: NAME,
  group: NAME,
  deployment: NAME,
  keyPrefix: NAME,
  namespace: [/^[a-z\d][a-z\d._-]{0,149}$/, 'lower-case letters, digits, . _ and -'],
  schedule: [/^(?:[\d*?a-z][\w*?,/#-]*(?: +|$)){5}$/i, `five cron fields, or ${[...PRESETS.keys()].join(', ')}`],
  startDate: [/^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/, 'a day, as 2026-01-31'],
  executor: [/^[a-z_]\w*(?:\.[a-z_]\w*)*:[a-z_]\w*$/i, 'module:function'],
  tags: [/^[a-z][\w.-]{0,48}(?:=[\w.-]{1,49})?$/i, 'a word or key=value, of letters, digits, . _ and -'],
} as const;
const LEAST = { retries: 0, retryDelay: 1, timeout: 1, interval: 1, maxWorkers: 1 };

/** Checks the options, so that the orchestrator does not refuse the file later, and fills in the defaults. */
export function settingsOf(given: ScheduleOptions, orchestrator: Orchestrator): Settings {
  const options = { ...given, schedule: PRESETS.get(given.schedule ?? '') ?? given.schedule?.trim() };
  checkForms(options);
  checkPairs(options, orchestrator);
  const { name = 'sql_pipeline', retries = 2, retryDelay = 60, tags = [] } = options;
  const database = options.database ?? `${orchestrator === 'kestra' ? '/data/' : ''}${name}.duckdb`;
  const engine = (options.connectionId ?? options.executor) ? 'other' : engineOf(database, orchestrator);
  const maxWorkers = options.maxWorkers ?? (engine === 'duckdb' ? 1 : 4);
  if (engine === 'duckdb' && maxWorkers > 1)
    throw new UsageError('Only one process may write to a DuckDB file, so maxWorkers must be 1.');
  return { ...options, name, retries, retryDelay, tags, database, engine, maxWorkers };
}

function checkForms(options: ScheduleOptions): void {
  for (const [key, [form, wanted]] of Object.entries(FORMS)) {
    const wrong = [options[key as keyof typeof FORMS] ?? []].flat().find((value) => !form.test(value));
    if (wrong !== undefined) throw new UsageError(`${key} must be ${wanted}, not "${wrong}".`);
  }
  for (const [key, least] of Object.entries(LEAST)) {
    const value = options[key as keyof typeof LEAST] ?? least;
    if (!Number.isSafeInteger(value) || value < least)
      throw new UsageError(`${key} must be a whole number from ${least}, not "${value}".`);
  }
  const { startDate } = options;
  if (startDate && !new Date(startDate).toISOString().startsWith(startDate))
    throw new UsageError(`startDate must be a day that exists, not "${startDate}".`);
}

/** To ignore one of these would run the pipeline at another time, or on another database, than was asked for. */
function checkPairs(options: ScheduleOptions, orchestrator: Orchestrator): void {
  const { schedule, interval, database, connectionId, executor, catchup, startDate } = options;
  const faults: readonly (readonly [unknown, string])[] = [
    [schedule && interval, 'Give a schedule or an interval, not both.'],
    [interval && ['dagster', 'kestra'].includes(orchestrator), `${orchestrator} takes a schedule, not an interval.`],
    [catchup && !startDate, 'catchup needs a startDate.'],
    [[database, connectionId, executor].filter(Boolean)[1], 'Give only one of database, connectionId and executor.'],
    [connectionId && orchestrator !== 'airflow', 'connectionId is for airflow. Give a database instead.'],
    [executor && orchestrator === 'kestra', 'kestra runs no Python executor. Give a database instead.'],
  ];
  const [, fault] = faults.find(([holds]) => holds) ?? [];
  if (fault) throw new UsageError(fault);
}

function engineOf(database: string, orchestrator: Orchestrator): Settings['engine'] {
  const isJdbc = orchestrator === 'kestra' && database.startsWith('jdbc:');
  const address = isJdbc ? undefined : parseAddress(database);
  if (address ? address.secrets.length > 0 : /password|pwd=|token=|secret=|\/\/[^/@]*:[^/@]*@/i.test(database)) {
    throw new UsageError(
      'A password is never written into an export. Leave it out of the database: the file says where it is read from.',
    );
  }
  if (database === ':memory:') throw new UsageError('Tasks cannot share a database in memory. Name a file.');
  return address?.engine ?? (database.startsWith('jdbc:duckdb:') ? 'duckdb' : 'other');
}

export function tagPairs(tags: readonly string[], bare: string): [key: string, value: string][] {
  return tags.map((tag) => {
    const [key = tag, value = bare] = tag.split('=');
    return [key, value];
  });
}
