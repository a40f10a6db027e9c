import { isSqlFile } from '../../files/paths.js';
import type { Frame } from '../frames/frame.js';
import { invoke } from '../run/calls.js';
import { across, oneOf } from '../run/choices.js';
import { itemsOf } from '../run/iteration.js';
import { known, spell, textOf } from '../run/text.js';
import {
  argument,
  type Call,
  callWith,
  entriesOf,
  frameOf,
  listed,
  NONE,
  optionsOf,
  unknown,
  type Value,
} from '../run/values.js';
import { readFile, readTable, writeFile, writeTable } from '../sql/places.js';
import { runSql } from './databases.js';
import { contentOf } from './files.js';
import type { Library } from './index.js';
import { objectUrl } from './loaders.js';
import { renderTemplate } from './templates.js';

const TARGET_TABLES = [
  'destination_dataset_table',
  'destination_project_dataset_table',
  'destination_table',
  'hive_table',
  'mysql_table',
  'target_table_name',
];

const OPERATOR = /(Operator|Sensor|Transfer)(Async)?$/;

export const airflow: Library = ({ label, owner }, call) => {
  if (label === 'partial' && owner && OPERATOR.test(owner.label)) return mapped(owner, call.named);
  const { handedOn } = call.machine;
  if (label === 'xcom_push') {
    const [key, value] = [known(argument(call, 0, 'key')) ?? '', argument(call, 1, 'value') ?? NONE];
    handedOn.set(`key ${key}`, oneOf([handedOn.get(`key ${key}`) ?? value, value]));
    return NONE;
  }
  if (label === 'xcom_pull') {
    return (
      handedOn.get(`key ${known(call.named.get('key'))}`) ??
      handedOn.get(`task ${known(argument(call, 0, 'task_ids'))}`) ??
      unknown('value', true)
    );
  }
  if (!OPERATOR.test(label)) return undefined;
  const callable = call.named.get('python_callable');
  if (callable) {
    const named = new Map([...entriesOf(call.named.get('op_kwargs')), ['**', NONE] as const]);
    const result = call.machine.ledger.apart(() =>
      invoke(callable, { ...call, args: listed(call.named.get('op_args')), named }),
    );
    handedOn.set(`task ${known(call.named.get('task_id'))}`, result);
  } else transfer(label, call);
  return unknown('task');
};

/** `Operator.partial(…).expand(…)` is one task for each of the values. */
function mapped(operator: Value, fixed: Call['named']): Value {
  return {
    kind: 'native',
    method(_, call) {
      const each = [...call.named].flatMap(([name, values]) =>
        itemsOf(values, call).map((value) => new Map([[name, value]])),
      );
      const common = [...call.named].map(([name, values]) => [name, itemsOf(values, call)[0] ?? NONE] as const);
      for (const own of [...each, ...call.args.flatMap(listed).map(entriesOf)])
        invoke(operator, { ...call, args: [], named: new Map([...fixed, ...common, ...own]) });
      return unknown('task');
    },
  };
}

/** An operator runs SQL or reads a source, and may put the result somewhere. */
function transfer(operator: string, call: Call): void {
  const job = entriesOf(entriesOf(call.named.get('configuration')).get('query'));
  const names = new Map([['params', call.named.get('params') ?? unknown('params')]]);
  const given = (...keys: string[]): Value | undefined => {
    const [value] = listed(argument(call, undefined, ...keys));
    return value?.kind === 'text' ? optionsOf(renderTemplate(value, names, call))[0] : value;
  };
  const stored = (): Value | undefined => {
    const bucket = given('s3_bucket', 'bucket', 'bucket_name');
    const key = given('s3_key', 'filename', 'source_objects', 'object_name');
    return (
      given('destination_cloud_storage_uris') ??
      (bucket && key && objectUrl(operator.includes('S3') ? 's3' : 'gs', bucket, key))
    );
  };
  const table = given('table', 'table_name') && [given('schema'), given('table', 'table_name')];
  const file = stored();
  const fromFile = !/To(S3|GCS|GoogleCloudStorage)/.test(operator);
  const sourceTable = given('source_project_dataset_tables', 'source_project_dataset_table');

  const statements = listed(
    job.get('query') ?? argument(call, undefined, 'sql', 'bql', 'hql', 'query', 'select_query', 'sql_query'),
  );
  let frame: Frame | undefined = statements.map((sql) => runTemplate(sql, names, operator, call)).at(-1);
  if (statements.length === 0 && file && fromFile) frame = readFile(file, call);
  else if (statements.length === 0 && (sourceTable ?? (file && table)))
    frame = readTable(sourceTable ? [sourceTable] : (table ?? []), call);
  if (!frame) return;

  const described = entriesOf(job.get('destinationTable'));
  const target =
    described.size > 0
      ? ['projectId', 'datasetId', 'tableId'].map((key) => described.get(key))
      : given(...TARGET_TABLES) && [given(...TARGET_TABLES)];
  const destination = target ?? (fromFile ? table : undefined);
  if (destination) writeTable(frame, destination, 'append', call);
  else if (file && !fromFile) writeFile(frame, file, call);
}

function runTemplate(sql: Value, names: ReadonlyMap<string, Value>, operator: string, call: Call): Frame | undefined {
  const path = sql.kind === 'text' ? (/^\s*\{% include ["'](.+)["'] %\}\s*$/.exec(spell(sql))?.[1] ?? spell(sql)) : '';
  const text = isSqlFile(path) && !/\s/.test(path) ? contentOf(textOf(path, 0), call) : sql;
  const parameters = call.named.get('parameters');
  // A file that takes nothing from the task is as well read by itself, with the whole of Jinja.
  const verbatim = text.kind === 'text' && !/\bparams\b/.test(spell(text)) ? text.verbatim : undefined;
  const rendered = across([text], ([one = NONE]) => (one.kind === 'text' ? renderTemplate(one, names, call) : one));
  const options = optionsOf(rendered).flatMap((one) => {
    if (verbatim === undefined) return one;
    return one.kind === 'text' ? { ...one, verbatim } : [];
  });
  return frameOf(
    runSql(
      { kind: 'choice', options },
      callWith(call),
      'rows',
      operator.startsWith('BigQuery') ? 'bigquery' : 'other',
      parameters,
    ),
  );
}
