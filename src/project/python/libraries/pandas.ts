import { choose, type Column, dataIn, toColumn } from '../frames/column.js';
import { joinFrames, stack } from '../frames/combine.js';
import { emptyFrame, type Frame, frameValue } from '../frames/frame.js';
import { merge } from '../frames/pandas-merge.js';
import { pandasMethod } from '../frames/pandas.js';
import { assignColumns, nameColumns, project, unknownStep } from '../frames/steps.js';
import { callMethod } from '../run/calls.js';
import { itemsOf } from '../run/iteration.js';
import { known, spell } from '../run/text.js';
import {
  argument,
  type Call,
  frameOf,
  listed,
  NONE,
  numberOf,
  callWith,
  type Unknown,
  type Value,
} from '../run/values.js';
import { readFile, readMemory, readTable } from '../sql/places.js';
import { runSql } from './databases.js';
import { frameItem } from '../frames/access.js';
import type { Library } from './index.js';

const FRAME_LIBRARY =
  /^(pandas|pd|polars|dask\.dataframe|modin\.pandas|pyspark\.pandas|geopandas|awswrangler|duckdb|pandas_gbq)\./;

/** The frame that rows, records or columns were taken from, as they now are. */
export function framed(data: Value, call: Call): Frame | undefined {
  if (data.kind === 'frame') return data.state.value;
  if (data.kind === 'native') return data.row;
  const source = dataIn(data)?.frame;
  if (!source) return undefined;
  if (data.kind === 'dict') {
    const columns = [...data.entries.value].map(([name, value]): [string, Column] => [name, toColumn(value)]);
    return assignColumns(emptyFrame(source.ledger), columns, call.span);
  }
  const items = listed(data);
  const [first, ...others] = items.some(({ kind }) => kind === 'column' || kind === 'text')
    ? []
    : items.flatMap((item) => framed(item, call) ?? []);
  if (first) return stack([first, ...others]);
  return project(
    { ...source, index: undefined },
    items
      .map((item) => toColumn(item))
      .map((column, index) => ({ ...column, name: column.name ?? `column${index + 1}` })),
    call.span,
  );
}

/** A frame from data in Python, with the names that the call gives its columns. */
export function construct(data: Value | undefined, names: Value | undefined, call: Call): Frame {
  const frame = data ? framed(data, call) : emptyFrame(call.machine.ledger);
  if (!frame) return readMemory(call);
  if (names?.kind !== 'list' || frame.empty || names.items.value.some((name) => known(name) === undefined))
    return frame;
  const byName =
    (data?.kind === 'frame' && data.flavour !== 'rows') || listed(data).some(({ kind }) => kind === 'dict');
  return byName
    ? (frameOf(frameItem(frameValue(frame, 'pandas'), names, call)) ?? frame)
    : nameColumns(frame, names.items.value);
}

/** A frame that some function gave. If SQL went into that function, the frame may be its result. */
export function unknownFrame({ sql }: Unknown, call: Call): Frame {
  const result = sql && frameOf(runSql(sql, callWith(call), 'pandas'));
  return result ? unknownStep(result, 'a function that is given SQL') : readMemory(call);
}

export const pandas: Library = (callee, call) => {
  const frame = read(callee.label, FRAME_LIBRARY.test(callee.path), call);
  if (frame) return frameValue(call.named.has('chunksize') ? { ...frame, chunked: true } : frame, 'pandas');
  const [first = NONE, second = NONE, third = NONE] = call.args;
  if (/^(numpy|np)\.where$/.test(callee.path) && dataIn(first)) return choose([[first, second]], third);
  if (/^(numpy|np)\.select$/.test(callee.path) && dataIn(first)) {
    return choose(
      listed(first).map((when, index) => [when, listed(second)[index] ?? second]),
      argument(call, 2, 'default') ?? NONE,
    );
  }
  if (callee.label === 'NamedAgg')
    return call.machine.list([argument(call, 0, 'column') ?? NONE, argument(call, 1, 'aggfunc') ?? NONE]);
  // `DataFrame.union(a, b)` and `pd.melt(df)` are methods of their first argument.
  if (first.kind === 'frame' && /DataFrame\.\w+$|^pandas\.(melt|pivot\w*)$/.test(callee.path))
    return callMethod(first, callee.label, { ...call, args: call.args.slice(1) });
  if (/^to_(sql|gbq|csv|parquet|excel)$/.test(callee.label) && first.kind !== 'frame' && !call.named.has('df')) {
    return pandasMethod(frameValue(unknownFrame(callee, call), 'pandas'), callee.label, call);
  }
  return undefined;
};

function read(name: string, ofLibrary: boolean, call: Call): Frame | undefined {
  const [first] = call.args;
  if (/^read_(sql\w*|gbq|database\w*)$/.test(name)) {
    const source = argument(call, 0, 'sql', 'query', 'query_or_table', 'table_name', 'table') ?? NONE;
    const isTable = name.endsWith('table') || (source.kind === 'text' && /^[\w.{}`"-]*[\w`"]$/.test(spell(source)));
    if (!isTable)
      return frameOf(runSql(source, call, 'pandas', name === 'read_gbq' ? 'bigquery' : 'other')) ?? readMemory(call);
    return choosing(readTable([argument(call, name.endsWith('table') ? 2 : undefined, 'schema'), source], call), call);
  }
  if (!ofLibrary) return undefined;
  if (/^(read|scan)_\w+$/.test(name)) {
    const path = argument(call, 0, 'filepath_or_buffer', 'path', 'io', 'path_or_buf', 'source') ?? NONE;
    const frame =
      framed(path, call) ?? (path.kind === 'text' || path.kind === 'unknown' ? readFile(path, call) : readMemory(call));
    return choosing(frame, call);
  }
  if (/^(DataFrame|from_records|from_dict|json_normalize)$/.test(name))
    return construct(argument(call, 0, 'data'), call.named.get('columns'), call);
  if (name === 'concat') return concat(argument(call, 0, 'objs') ?? NONE, call);
  const left = /^merge(_asof|_ordered)?$/.test(name)
    ? (frameOf(argument(call, 0, 'left')) ?? readMemory(call))
    : undefined;
  return left && merge(left, { ...call, args: first ? call.args.slice(1) : [] });
}

function choosing(frame: Frame, call: Call): Frame {
  const chosen = argument(call, undefined, 'columns', 'usecols', 'names');
  const named = chosen?.kind === 'list' && chosen.items.value.every((name) => name.kind === 'text');
  return (named ? frameOf(frameItem(frameValue(frame, 'pandas'), chosen, call)) : undefined) ?? frame;
}

function concat(parts: Value, call: Call): Frame {
  const items = parts.kind === 'frame' ? [parts] : itemsOf(parts, call);
  const [first, ...others] = items.map((item) => framed(item, call) ?? readMemory(call));
  if (!first) return emptyFrame(call.machine.ledger);
  const axis = call.named.get('axis');
  if (numberOf(axis) !== 1 && known(axis) !== 'columns') return stack([first, ...others]);
  const beside = others.reduce(
    (left, right) => joinFrames(left, right, { type: 'full', suffixes: ['', ''], span: call.span }),
    first,
  );
  return items.every(({ kind }) => kind === 'frame') ? beside : unknownStep(beside, 'concat() of series');
}
