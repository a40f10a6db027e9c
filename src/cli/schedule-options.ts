import { type Command, InvalidArgumentError } from 'commander';

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const wholeNumber =
  (least: number) =>
  (text: string): number => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It takes a whole number from ${least}.`);
  };

/** Adds the options of the formats `airflow`, `dagster`, `prefect` and `kestra`, under their names in the library. */
export function addScheduleOptions(command: Command): Command {
  return command
    .optionsGroup('For airflow, dagster, prefect and kestra:')
    .option('--name <name>', 'of the DAG, job or flow (default: sql_pipeline)')
    .option('--description <text>', 'what it is for')
    .option('--schedule <cron>', 'such as "0 6 * * *" or @daily (default: started by hand)')
    .option('--interval <seconds>', 'airflow, prefect: the time between runs', wholeNumber(1))
    .option('--start-date <day>', 'airflow: the first day, as 2026-01-31')
    .option('--catchup', 'airflow: also run for the days since the start date')
    .option('--retries <count>', 'how often a failed task is tried again (default: 2)', wholeNumber(0))
    .option('--retry-delay <seconds>', 'the wait before that (default: 60)', wholeNumber(1))
    .option('--timeout <seconds>', 'the longest that a task, or in dagster a run, may take', wholeNumber(1))
    .option('--max-workers <count>', 'how many tasks may run at once (default: 4; 1 on DuckDB)', wholeNumber(1))
    .option('--database <file-or-url>', 'DuckDB file or postgres:// URL, with no password; kestra: or a jdbc: URL')
    .option('--connection-id <id>', 'airflow: the connection to use')
    .option('--executor <module:function>', 'your Python function that runs a list of statements')
    .option('--tags <list>', 'such as daily,team=finance', (text) => text.split(',').filter(Boolean))
    .option('--owner <name>', 'airflow, dagster: who looks after it')
    .option('--group <name>', "dagster: the assets' group")
    .option('--key-prefix <a/b>', "dagster: the start of the assets' keys", (text) => text.split('/'))
    .option('--deployment <name>', "prefect: the deployment's name")
    .option('--replace', 'drop each view, and each table that the SQL fills, before creating it');
}
