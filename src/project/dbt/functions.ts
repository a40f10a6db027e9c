import { Callable, callable, Members, table } from '../jinja/callable.js';
import type { Given } from '../jinja/callable.js';
import { ValueSet } from '../jinja/collection-methods.js';
import { TemplateError } from '../jinja/error.js';
import { Return } from '../jinja/execute.js';
import { toJson } from '../jinja/json.js';
import type { Run } from '../jinja/run.js';
import { entriesOf, itemsOf, zip } from '../jinja/sequences.js';
import { str } from '../jinja/text.js';
import { Unknown } from '../jinja/unknown.js';
import { Dict, fromData, Instance, isTruthy, sequenceOf, Tuple } from '../jinja/values.js';
import type { Value } from '../jinja/values.js';
import { readYaml } from '../yaml.js';
import { createHash } from 'node:crypto';

/** Something that only a run of dbt would know: the time, a query's result. */
export const atRunTime = (name: string, run: Run): Unknown => new Unknown({ kind: 'runtime', name, line: run.line });

/** A value as plain data, for settings. */
export function toData(value: Value, run: Run): unknown {
  run.budget.step();
  if (typeof value === 'bigint') return Number(value);
  if (value instanceof Instance) return value.type === 'Undefined' ? null : str(value, run);
  if (typeof value !== 'object' || value === null) return value;
  return run.budget.nested(() =>
    value instanceof Dict
      ? Object.fromEntries(entriesOf(value, run).map(([key, item]) => [str(key, run), toData(item, run)]))
      : sequenceOf(value)?.map((item) => toData(item, run)),
  );
}

const quiet = new Callable(() => '');
const raising = new Callable(({ positional: [message = 'it raises an error'] }, run) => {
  throw new TemplateError(str(message, run).trim(), 'raised');
});

/** JSON is YAML too, but the YAML reader is far slower over it. */
function readData(source: string): { readonly value?: unknown; readonly fault?: unknown } {
  try {
    return { value: JSON.parse(source) };
  } catch {
    return readYaml(source);
  }
}

function parsed(run: Run, text: Given, fallback: Given = null): Value {
  if (text instanceof Unknown) return text.derive('|parsed');
  const source = str(text ?? '', run);
  run.budget.step(source.length);
  const { value, fault } = readData(source);
  if (fault) return fallback;
  const charge = (data: unknown): void => {
    run.budget.allocateItems(4);
    if (typeof data === 'object' && data !== null) Object.values(data).forEach(charge);
  };
  charge(value);
  return fromData(value);
}

const written = callable('value default sort_keys', (run, value = null, _fallback, sortKeys = false) =>
  toJson(value, { sortKeys: isTruthy(sortKeys, run) }, run),
);
const asSet = callable('value default', (run, value = []) =>
  value instanceof Unknown ? value : new ValueSet(itemsOf(value, run)),
);
const zipped = new Callable(({ positional }, run) => zip(positional, run));

function product(lists: readonly Value[], run: Run): Value[] {
  return lists.reduce<Tuple[]>(
    (rows, list) => {
      const items = itemsOf(list, run);
      run.budget.allocateItems(rows.length * items.length * (lists.length + 1));
      return rows.flatMap((row) => items.map((item) => new Tuple([...row.items, item])));
    },
    [new Tuple([])],
  );
}

export const ITERTOOLS = new Members(
  'module',
  {
    product: new Callable(({ positional }, run) => product(positional, run)),
    chain: new Callable(({ positional }, run) => positional.flatMap((list) => itemsOf(list, run))),
  },
  (name, run) => atRunTime(`itertools.${name}`, run),
);

/** What dbt gives every template, whatever its project. */
export const FUNCTIONS = table<Value>({
  return: callable('data', (_, value = null) => {
    throw new Return(value);
  }),
  log: quiet,
  print: quiet,
  debug: quiet,
  write: quiet,
  exceptions: new Members('module', { warn: quiet }, () => raising),
  fromjson: callable('string default', parsed),
  fromyaml: callable('value default', parsed),
  tojson: written,
  toyaml: written,
  set: asSet,
  set_strict: asSet,
  zip: zipped,
  zip_strict: zipped,
  local_md5: callable('value', (run, value = '') => createHash('md5').update(str(value, run)).digest('hex')),
  dbt_version: '1.10.0',
});
