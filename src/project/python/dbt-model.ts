import type { CatalogSoFar, Production } from '../../graph/unit.js';
import type { Dialect } from '../../sql/dialect.js';
import { DIALECTS } from '../../sql/dialects/index.js';
import type { TableName } from '../../sql/tree.js';
import { type Frame, frameValue, selectFrom, sourceFrame, tableSource } from './frames/frame.js';
import { keyOf } from './run/access.js';
import { callClosure } from './run/calls.js';
import { known, textOf } from './run/text.js';
import { argument, type Call, frameOf, type Native, NONE, unknown, type Value } from './run/values.js';
import { blindCall, follow, type Outcome, production } from './script.js';
import { Sources } from './sources.js';
import { readMemory } from './sql/places.js';

export interface DbtModelOptions {
  readonly dialect: Dialect;
  readonly result: TableName;
  ref(args: string[], version?: string): TableName;
  source(source: string, table: string): TableName;
}

export interface DbtPythonModel {
  readonly refs: { args: string[]; version?: string }[];
  readonly sources: [string, string][];
  /** The constant arguments of `dbt.config()`. */
  readonly config: Record<string, unknown>;
  produce(catalog: CatalogSoFar, options: DbtModelOptions): Production;
}

/** The frame that `model(dbt, session)` returns is the model's table. */
export function readDbtModel(source: string, file: string): DbtPythonModel {
  const sources = new Sources([]);
  sources.add([file], new Map([[file, source]]));
  const config = new Map<string, Value>();
  const run = (options: DbtModelOptions, read?: CatalogSoFar['read']): Outcome =>
    follow({ file, dialect: options.dialect, read }, { sources, variables: {}, masks: new Set() }, (machine, scope) => {
      const model = scope.own('model');
      if (model?.kind !== 'closure')
        return machine.ledger.warn('unread-script', 'This Python model has no function model(dbt, session).');
      const call = { ...blindCall(machine, model), args: [dbtObject(options, config), unknown('session')] };
      const frame: Frame = frameOf(callClosure(model, call)) ?? readMemory(call);
      const tree = selectFrom(tableSource([frame.name]));
      machine.ledger.record({ tree, reader: 'python', span: call.span }, [frame], file);
      // The model is the script's only query, so other reads must not be taken for its result.
      machine.ledger.isMuted = true;
    });

  const found: Pick<DbtPythonModel, 'refs' | 'sources'> = { refs: [], sources: [] };
  run({
    dialect: DIALECTS.generic,
    result: [],
    ref: (args, version) => (found.refs.push({ args, version }), args),
    source: (...names) => (found.sources.push(names), names),
  });
  return {
    ...found,
    config: Object.fromEntries([...config].map(([key, value]) => [key, plainValue(value)])),
    produce(catalog, options) {
      const outcome = run(options, (sql) => catalog.read(sql));
      outcome.machine.ledger.isMuted = false;
      const produced = production(outcome, true);
      return { ...produced, scripts: produced.scripts.map((script) => ({ ...script, result: options.result })) };
    },
  };
}

function dbtObject(options: DbtModelOptions, config: Map<string, Value>): Native {
  const table = (call: Call, name: TableName): Value =>
    frameValue(sourceFrame(call.machine.ledger, name, call.span), 'spark');
  const settings: Native = {
    kind: 'native',
    method: (_, { args: [key] }) => config.get(known(key) ?? '') ?? unknown(known(key) ?? 'value'),
  };
  return {
    kind: 'native',
    attribute: (name) =>
      name === 'this' ? textOf(options.result.join('.'), 0) : name === 'config' ? settings : undefined,
    method(name, call) {
      const names = call.args.map((each) => known(each) ?? '');
      if (name === 'ref') return table(call, options.ref(names, keyOf(argument(call, undefined, 'v', 'version'))));
      if (name === 'source') return table(call, options.source(names[0] ?? '', names[1] ?? ''));
      if (name === 'config') for (const [key, value] of call.named) config.set(key, value);
      return name === 'config' ? NONE : undefined;
    },
  };
}

function plainValue(value: Value, depth = 0): unknown {
  if (depth > 5) return undefined;
  if (value.kind === 'list') return value.items.value.map((item) => plainValue(item, depth + 1));
  if (value.kind === 'dict')
    return Object.fromEntries([...value.entries.value].map(([key, item]) => [key, plainValue(item, depth + 1)]));
  return value.kind === 'constant' ? value.value : known(value);
}
