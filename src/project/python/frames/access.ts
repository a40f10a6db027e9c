import { getItem, keyOf } from '../run/access.js';
import { invoke } from '../run/calls.js';
import { itemsOf } from '../run/iteration.js';
import { eachColumnBut, known } from '../run/text.js';
import {
  type Call,
  callWith,
  type FrameValue,
  listed,
  type Native,
  NONE,
  numberOf,
  type Site,
  unknown,
  type Value,
  words,
} from '../run/values.js';
import { choose, columnNamed, fixed, reference, toColumn } from './column.js';
import { columnName, frameValue } from './frame.js';
import { pandasMethod } from './pandas.js';
import { columnNames, rowOf } from './rows.js';
import { sparkMethod, sparkWriter } from './spark.js';
import { assignColumn, filterRows, limitRows, nameColumns, project, unknownStep, withGap } from './steps.js';

/** They tell of the frame's shape, and hold none of its data. */
const ABOUT_THE_FRAME = words(
  'shape size empty dtypes ndim rowcount schema description total_rows num_rows isStreaming',
);

export function frameMethod(value: FrameValue, name: string, call: Call): Value {
  return value.flavour === 'spark' ? sparkMethod(value, name, call) : pandasMethod(value, name, call);
}

export function frameAttribute(value: FrameValue, name: string, site: Site): Value {
  const frame = value.state.value;
  const spark = value.flavour === 'spark';
  if (name === 'columns') return site.machine.list(columnNames(frame, site));
  if (name === 'write' || name === 'writeStream') return sparkWriter(frame, new Map());
  if (frame.columns?.includes(columnName(frame, name))) return reference({ frame, name, spark }, site.span);
  if (ABOUT_THE_FRAME.has(name)) return unknown(name);
  if (/^(loc|at|iloc|iat)$/.test(name)) return locator(value, name.startsWith('i'));
  if (name === 'values' || name === 'rdd') return frameValue(frame, spark ? 'spark' : 'rows');
  if (name === 'index')
    return frame.index?.[0] === undefined
      ? fixed({ kind: 'literal', text: 'index' })
      : reference({ frame, name: frame.index[0] });
  if (name === 'T') return frameValue(unknownStep(frame, 'a transposition'), value.flavour);
  if (name === 'na')
    return {
      kind: 'native',
      method: (method, call) => sparkMethod(value, method === 'replace' ? method : `${method}na`, call),
    };
  return value.flavour === 'series' ? toColumn(value) : reference({ frame, name, spark }, site.span);
}

export function setFrameAttribute(target: FrameValue, name: string, value: Value, site: Site): void {
  const frame = target.state.value;
  if (name === 'columns') target.state.set(nameColumns(frame, itemsOf(value, site)));
  else if (name !== 'index' && value.kind === 'column')
    setFrameItem(target, { kind: 'text', pieces: [{ text: name, at: 0 }] }, value, site);
}

export function frameItem(value: FrameValue, key: Value, site: Site): Value {
  const frame = value.state.value;
  const { span } = site;
  const spark = value.flavour === 'spark';
  const next = (changed: typeof frame): Value => frameValue(changed, value.flavour);
  if (key.kind === 'column') return next(filterRows(frame, key, span));
  if (key.kind === 'list')
    return next(
      project(
        frame,
        key.items.value.map((name) => columnNamed(name, { spark }, span)),
        span,
      ),
    );
  if (key.kind === 'unknown' && key.bounds)
    return next(limitRows(frame, toColumn(site.machine.list(key.bounds)), span));
  if (value.flavour === 'rows' && numberOf(key) !== undefined) return rowOf(frame, site);
  if (key.kind === 'text' || spark) return columnNamed(key, { frame, spark }, span);
  return next(withGap(frame, 'a selection that is only known at run time, which is taken to keep every column'));
}

export function setFrameItem(target: FrameValue, key: Value, value: Value, site: Site): void {
  const names = listed(key);
  const before = target.state.value;
  const given = value.kind === 'frame' && key.kind === 'list' ? columnNames(value.state.value, site) : [];
  const part = (index: number): Value => {
    const name = given.length === names.length ? given[index] : undefined;
    if (value.kind === 'frame' && name && !eachColumnBut(name)) return columnNamed(name, { frame: value.state.value });
    return (key.kind === 'list' && value.kind === 'list' ? value.items.value[index] : undefined) ?? value;
  };
  if (key.kind === 'column') target.state.set(withGap(before, 'an assignment to whole rows'));
  else
    target.state.set(names.reduce((frame, name, index) => assignColumn(frame, name, part(index), site.span), before));
}

/** `df.loc[rows, columns]` and `df.iloc[rows, columns]`. */
function locator(value: FrameValue, byPosition: boolean): Native {
  const split = (key: Value, site: Site): [Value, Value | undefined] => {
    const [rows = NONE, columns] = key.kind === 'list' ? key.items.value : [key];
    const mask = rows.kind === 'closure' ? invoke(rows, callWith(site, value)) : rows;
    if (!columns || (columns.kind === 'unknown' && columns.bounds?.every((bound) => keyOf(bound) === 'null')))
      return [mask, undefined];
    if (!byPosition) return [mask, columns];
    const names = site.machine.list(columnNames(value.state.value, site));
    const at = (position: Value): Value => getItem(names, position, site);
    if (!value.state.value.columns) return [mask, unknown('columns')];
    return [mask, columns.kind === 'list' ? site.machine.list(columns.items.value.map(at)) : at(columns)];
  };
  return {
    kind: 'native',
    index(key, site) {
      const [rows, columns] = split(key, site);
      const frame = value.state.value;
      const kept = frameValue(rows.kind === 'column' ? filterRows(frame, rows, site.span) : frame, value.flavour);
      if (columns) return frameItem(kept, columns, site);
      return numberOf(rows) === undefined ? kept : rowOf(frame, site);
    },
    store(key, assigned, site) {
      const [rows, columns] = split(key, site);
      const frame = value.state.value;
      for (const name of listed(columns)) {
        const isNew = frame.columns?.includes(columnName(frame, known(name) ?? '')) === false;
        const before = isNew ? NONE : columnNamed(name, { frame, optional: true });
        const everyRow = rows.kind === 'unknown' && rows.bounds?.every((bound) => keyOf(bound) === 'null');
        setFrameItem(value, name, everyRow ? assigned : choose([[rows, assigned]], before), site);
      }
    },
  };
}
