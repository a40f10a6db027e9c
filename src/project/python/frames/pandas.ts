import { invoke } from '../run/calls.js';
import { known, textOf } from '../run/text.js';
import {
  argument,
  type Call,
  callWith,
  type FrameValue,
  isFalse,
  isTrue,
  listed,
  NONE,
  unknown,
  type Value,
  words,
} from '../run/values.js';
import { writeFile, writeTable } from '../sql/places.js';
import { applyFunction } from './column-methods.js';
import { type Column, columnNamed, compute, dataIn, reference } from './column.js';
import { type Frame, frameValue } from './frame.js';
import { pandasGroups } from './grouping.js';
import { columnNames, rowOf } from './rows.js';
import { dropColumns, project, renameColumns, unknownStep } from './steps.js';
import { columnsOf, onColumns } from './pandas-arguments.js';
import { FILE_WRITER, step } from './pandas-steps.js';

const AS_ROWS = words(
  'fetchall fetchmany all mappings result itertuples to_records to_numpy tolist to_list to_dict scalars cursor',
);
const ONE_ROW = words('fetchone one one_or_none');
const NO_DATA = words('info close commit show plot hist memory_usage');
const SERIES_AS_FRAME = words(
  'to_frame reset_index value_counts drop_duplicates to_sql to_csv to_excel to_json to_pickle',
);

/** What a series does as a table of one column. */
export function seriesMethod(column: Column, name: string, call: Call): Value | undefined {
  if (!column.frame || !SERIES_AS_FRAME.has(name)) return undefined;
  const named = { ...column, name: column.name ?? 'value' };
  if (name !== 'value_counts')
    return pandasMethod(frameValue(project(column.frame, [named], call.span), 'series'), name, call);
  return pandasGroups(column.frame, [named], true).method?.('size', call) as Value | undefined;
}

export function pandasMethod(value: FrameValue, name: string, call: Call): Value {
  const frame = value.state.value;
  const result = leave(value, name, call);
  if (result) return result;
  const relabelled =
    value.flavour === 'series' && /^(reset_index|to_frame|rename)$/.test(name)
      ? argument(call, name === 'reset_index' ? undefined : 0, 'name')
      : undefined;
  const last = frame.columns?.at(-1);
  const start =
    relabelled?.kind === 'text' && last !== undefined ? renameColumns(frame, [[last, relabelled]], call.span) : frame;
  const next =
    (start !== frame && name === 'rename' ? start : step(start, name, call)) ??
    unknownStep(frame, `the step ${name}()`);
  if (!isTrue(call.named.get('inplace')) && name !== 'insert') {
    return frameValue(next, value.flavour === 'series' && !/^(reset_index|to_frame)$/.test(name) ? 'series' : 'pandas');
  }
  value.state.set(next);
  return NONE;
}

/** The methods that give something other than the next frame. */
function leave(value: FrameValue, name: string, call: Call): Value | undefined {
  const frame = value.state.value;
  const [first = NONE, ...rest] = call.args;
  if (write(frame, name, call) || NO_DATA.has(name)) return NONE;
  if (AS_ROWS.has(name)) return frameValue(frame, 'rows');
  if (ONE_ROW.has(name) || (name === 'first' && value.flavour === 'rows')) return rowOf(frame, call);
  switch (name) {
    case 'keys':
      return call.machine.list(columnNames(frame, call));
    case 'iterrows':
      return call.machine.list([call.machine.list([unknown('index'), rowOf(frame, call)])], true);
    case 'groupby': {
      const keys = argument(call, 0, 'by');
      return pandasGroups(
        frame,
        keys ? columnsOf(keys, call, frame) : (frame.index ?? []).map((key) => reference({ name: key })),
        !isFalse(call.named.get('as_index')),
      );
    }
    case 'pipe':
      return invoke(first, { ...call, args: [value, ...rest] });
    case 'get':
      return columnNamed(first, { frame }, call.span);
    case 'pop':
      value.state.set(dropColumns(frame, [first], call.span));
      return columnNamed(first, { frame }, call.span);
    case 'duplicated':
      return applyFunction(
        name,
        argument(call, 0, 'subset') ? columnsOf(argument(call, 0, 'subset'), call, frame) : [value],
      );
    case 'apply':
    case 'agg': {
      if (!onColumns(call)) return undefined;
      const row = rowOf(frame, call);
      return dataIn(invoke(first, callWith(call, row, ...listed(call.named.get('args'))))) ?? compute(name, [row]);
    }
    default:
      return onColumns(call) && /^(sum|mean|min|max|any|all|count)$/.test(name)
        ? compute(`row_${name}`, [value])
        : undefined;
  }
}

function write(frame: Frame, name: string, call: Call): boolean {
  const written = (): Frame => {
    const chosen = argument(call, undefined, 'columns');
    const kept = chosen ? project(frame, columnsOf(chosen, call), call.span) : frame;
    const index = (kept.index ?? []).map((key) => textOf(key, call.span.start));
    return index.length > 0 && isFalse(call.named.get('index')) ? dropColumns(kept, index, call.span) : kept;
  };
  if (/^(to_sql|to_gbq|to_table|write_database|create|insert_into)$/.test(name)) {
    const table = argument(call, 0, 'name', 'destination_table', 'table_name');
    const schema = argument(call, name === 'to_sql' ? 2 : undefined, 'schema');
    const appends = name === 'insert_into' || known(argument(call, 3, 'if_exists', 'if_table_exists')) === 'append';
    writeTable(written(), [schema, table], appends ? 'append' : 'create', call);
    return true;
  }
  const path = FILE_WRITER.test(name)
    ? argument(call, 0, 'path', 'path_or_buf', 'excel_writer', 'file', 'file_name')
    : undefined;
  if (path?.kind === 'native') path.store?.(NONE, frameValue(written(), 'pandas'), call);
  else if (path) writeFile(written(), path, call);
  return path !== undefined;
}
