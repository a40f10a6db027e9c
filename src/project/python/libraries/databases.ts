import { type Column, dataIn, reference } from '../frames/column.js';
import { type Frame, frameValue } from '../frames/frame.js';
import { pandasMethod } from '../frames/pandas.js';
import { attribute, beyond } from '../run/access.js';
import { oneOf } from '../run/choices.js';
import { itemsOf } from '../run/iteration.js';
import { asText, joinTexts, known, quoted, spell, textOf } from '../run/text.js';
import {
  argument,
  type Call,
  entriesOf,
  type Flavour,
  frameOf,
  listed,
  NONE,
  optionsOf,
  type Text,
  type Unknown,
  unknown,
  type Value,
} from '../run/values.js';
import { execute } from '../sql/execute.js';
import type { Ledger } from '../sql/ledger.js';
import { readUnknown, writeTable } from '../sql/places.js';
import { type Binder, placeholder } from '../sql/render.js';
import type { Library } from './index.js';
import { SESSION } from './spark.js';
import { stringMethod } from './strings.js';

type Engine = Parameters<Ledger['engines']['add']>[0];

const SQL_START =
  /^(?:\s|\(|--.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(select|with|insert|update|delete|merge|create|alter|drop|truncate|copy|unload|export|replace|begin|declare|set|use|from|comment|do(?=\s+\$)|lock(?=\s+table))\s/i;

export function isSql(value: Value | undefined): value is Text {
  return value?.kind === 'text' && SQL_START.test(spell(value));
}

/** Drivers, hooks and a project's own wrappers have such names. They count only when they are given SQL. */
const RUNS_SQL =
  /exec|query|sql|^run|^scalars?$|fetch|^read|^get_(records|first|df|pandas_df\w*)$|^command$|^copy(_expert)?$/i;
const ONLY_HANDLES_SQL =
  /^(sqlglot|sqlparse|re|logging|subprocess)\.|parse|format|valid|dry|write|render|Error|Exception/;
const FETCHES = /^(fetch\w*|df|pl|arrow)$/;

/** The frame that the SQL gives, if it is a query. */
export function runSql(
  sql: Value,
  call: Call,
  flavour: Flavour,
  engine: Engine = 'other',
  parameters?: Value,
): Value | undefined {
  const { ledger } = call.machine;
  const given = parameters ?? argument(call, undefined, 'params', 'parameters', 'vars', 'args');
  const frameNamed = (name: string): Frame | undefined =>
    engine === 'duckdb' ? frameOf(call.scope.find(name)) : undefined;
  const results = optionsOf(sql).flatMap((option) => {
    if (option.kind === 'native') {
      const frame = option.relation?.run?.(given, call);
      return frame ? frameValue(frame, flavour) : [];
    }
    const text = (option.kind === 'unknown' && option.sql) || option;
    if (text.kind === 'text' && SQL_START.test(spell(text))) {
      if (!ledger.isMuted) ledger.engines.add(engine);
      const frame = execute(text, call, { bind: given && binder(given, call), frameNamed });
      return frame ? frameValue(frame, flavour) : [];
    }
    const unread =
      text.kind === 'unknown'
        ? !text.excused && !/sqlalchemy|sqlmodel/.test(text.path)
        : text.kind === 'text' && /^\s*\{/.test(spell(text));
    // A function that nothing calls may be given any text, but an unknown that is no argument stays unknown.
    if (!unread || (call.machine.speculating && text.kind === 'text')) return [];
    if (flavour !== 'pandas')
      ledger.warn(
        'dynamic-sql',
        'The SQL that runs here is only known at run time, so what it reads and writes is not followed.',
      );
    return flavour === 'pandas'
      ? frameValue(readUnknown(text.kind === 'unknown' ? placeholder(text) : 'query', call), flavour)
      : [];
  });
  return results.length > 0 ? oneOf(results) : undefined;
}

function binder(parameters: Value, call: Call): Binder {
  const part = (value: Value): string | Column =>
    dataIn(value) ??
    (value.kind === 'constant' ? String(value.value) : `'${known(value)?.replace(/['\\]/g, '') ?? '?'}'`);
  // Of many rows of parameters, one with data stands for them all.
  const many =
    parameters.kind === 'frame' ||
    (parameters.kind === 'list' && listed(parameters).every(({ kind }) => /list|dict|native/.test(kind)));
  const row = (many ? itemsOf(parameters, call).find(dataIn) : undefined) ?? parameters;
  const whole = row.kind === 'native' ? row.row : undefined;
  const values =
    whole && !whole.columns ? [reference({ frame: whole })] : row.kind === 'dict' ? [] : itemsOf(row, call);
  return (key, wholeRow) => {
    if (wholeRow && many) return values.map(part);
    if (typeof key === 'string' && !/^\d+$/.test(key))
      return listed(whole ? attribute(row, key, call) : entriesOf(row).get(key)).map(part);
    return listed(whole && !whole.columns ? values[0] : values[typeof key === 'string' ? Number(key) - 1 : key]).map(
      part,
    );
  };
}

function engineOf({ path, label }: Unknown): Engine {
  if (/duckdb/i.test(path)) return 'duckdb';
  if (/bigquery|\bbq/i.test(path)) return 'bigquery';
  return label === 'sql' && SESSION.test(path) && !/snowpark/.test(path) ? 'spark' : 'other';
}

export const databases: Library = (callee, call) => {
  const { machine } = call;
  const { label, path, owner } = callee;
  const [first = NONE, second] = call.args;
  if (/^(text|SQL|Template|from_string|mogrify)$/.test(label) && first.kind === 'text') return first;
  if (/\bsql\.(Identifier|Literal|Placeholder)$/.test(path)) {
    return label === 'Identifier'
      ? joinTexts(
          textOf('.', 0),
          call.args.map((part) => asText(part, 0)),
        )
      : label === 'Literal'
        ? quoted(first, 0)
        : textOf('%s', call.span.start);
  }
  if (label === 'register' && second?.kind === 'frame') {
    machine.ledger.views.set(machine.ledger.dialect.foldTable(known(first) ?? ''), second.state.value);
    return NONE;
  }
  if (label === 'QueryJobConfig') return machine.dict(call.named);
  const position = call.args.findIndex((value) => isSql(value) || (value.kind === 'native' && value.relation));
  const sql =
    call.args[position] ??
    argument(call, undefined, 'sql', 'query', 'statement', 'operation', 'query_string', 'QueryString');
  if (!sql && FETCHES.test(label)) {
    const result = (owner && machine.results.get(owner)) ?? machine.lastResult;
    return result && pandasMethod(frameValue(result, 'rows'), label, call);
  }
  if (!RUNS_SQL.test(label) || ONLY_HANDLES_SQL.test(path)) return undefined;
  const engine = engineOf(callee);
  const surely =
    (/^execute(many|script)?$/.test(label) && /cur|conn|engine/i.test(path)) ||
    (engine !== 'other' && /^(sql|query)$/.test(label));
  const given = sql ?? (surely ? first : first.kind === 'list' && label === 'run' ? first : undefined);
  if (!given || (!surely && given.kind === 'unknown')) return undefined;
  const isFrameApi = label === 'sql' && engine !== 'duckdb';
  const results = listed(given).map((each) => {
    const text = isFrameApi && each.kind === 'text' && call.named.size > 0 ? withViews(each, call) : each;
    return runSql(
      text,
      call,
      isFrameApi ? 'spark' : /pandas|df|frame/i.test(label) ? 'pandas' : 'rows',
      engine,
      call.args[position + 1 || 1],
    );
  });
  const result = results.at(-1);
  const frame = frameOf(result);
  const destination = entriesOf(call.named.get('job_config')).get('destination');
  if (frame && destination) writeTable(frame, [destination], 'create', call);
  machine.lastResult = frame;
  if (frame && owner) machine.results.set(owner, frame);
  return result ?? beyond(unknown('result', true), '()', 'value');
};

/** `spark.sql("… FROM {users}", users=frame)`. */
function withViews(text: Text, call: Call): Value {
  const named = [...call.named].map(([name, value]): [string, Value] => {
    if (value.kind !== 'frame') return [name, quoted(value, call.span.start)];
    call.machine.ledger.views.set(name.toLowerCase(), value.state.value);
    return [name, textOf(name, call.span.start)];
  });
  return stringMethod(text, 'format', { ...call, named: new Map(named) }) ?? text;
}
