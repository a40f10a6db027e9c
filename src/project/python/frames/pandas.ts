import { invoke } from '../run/calls.js';
import { itemsOf } from '../run/iteration.js';
import { eachColumnBut, known, substitute, textOf } from '../run/text.js';
import {
  argument,
  type Call,
  callWith,
  entriesOf,
  frameOf,
  type FrameValue,
  isFalse,
  isTrue,
  listed,
  NONE,
  numberOf,
  unknown,
  type Value,
  words,
} from '../run/values.js';
import { writeFile, writeTable } from '../sql/places.js';
import { applyFunction, mapValues } from './column-methods.js';
import { type Column, columnNamed, compute, dataIn, literal, operation, reference, toColumn } from './column.js';
import { joinFrames, joinType, stack } from './combine.js';
import { sqlFragment } from './fragments.js';
import { columnName, type Frame, frameValue } from './frame.js';
import { pandasGroups } from './grouping.js';
import { columnNames, rowOf } from './rows.js';
import {
  aggregate,
  assignColumn,
  assignColumns,
  distinctRows,
  dropColumns,
  filterRows,
  limitRows,
  namesOf,
  project,
  renameColumns,
  unknownStep,
} from './steps.js';

const UNCHANGED = words(
  'copy sort_index convert_dtypes infer_objects rename_axis compute persist squeeze lazy collect df fetchdf fetch_df to_df to_dataframe to_pandas fetch_pandas_all arrow to_arrow pl',
);
const AS_ROWS = words(
  'fetchall fetchmany all mappings result itertuples to_records to_numpy tolist to_list to_dict scalars cursor',
);
const ONE_ROW = words('fetchone one one_or_none');
const NO_DATA = words('info close commit show plot hist memory_usage');
/** They change values, but no column comes to hold another's. */
const IN_PLACE_VALUES = words(
  'fillna replace astype round clip abs ffill bfill interpolate where mask applymap map isna isnull notna notnull explode',
);
const FILE_WRITER = /^(to|write)_(csv|parquet|json|excel|feather|orc|pickle|hdf|stata|xml|html|delta)$/;
const SERIES_AS_FRAME = words(
  'to_frame reset_index value_counts drop_duplicates to_sql to_csv to_excel to_json to_pickle',
);

const columnsOf = (value: Value | undefined, call: Call, frame?: Frame): Column[] =>
  listed(value).map((name) => columnNamed(name, { frame }, call.span));

const onColumns = (call: Call): boolean =>
  numberOf(call.named.get('axis')) === 1 || known(call.named.get('axis')) === 'columns';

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

function step(frame: Frame, name: string, call: Call): Frame | undefined {
  const { span } = call;
  const [first] = call.args;
  if (UNCHANGED.has(name) || name === 'to_frame' || FILE_WRITER.test(name)) return frame;
  if (IN_PLACE_VALUES.has(name)) return changeValues(frame, name, call);
  switch (name) {
    case 'rename': {
      const mapper = argument(call, onColumns(call) ? 0 : undefined, 'columns', 'mapper');
      return mapper ? rename(frame, mapper, call) : frame;
    }
    case 'add_prefix':
    case 'add_suffix': {
      const affix = known(first) ?? '';
      const renamed = (old: string): Value => textOf(name === 'add_prefix' ? affix + old : old + affix, span.start);
      return (
        frame.columns &&
        renameColumns(
          frame,
          frame.columns.map((old) => [old, renamed(old)]),
          span,
        )
      );
    }
    case 'drop': {
      const dropped =
        call.named.get('columns') ??
        (onColumns(call) || numberOf(call.args[1]) === 1 ? argument(call, 0, 'labels') : undefined);
      return dropped
        ? dropColumns(frame, listed(dropped), span)
        : filterRows(frame, compute('drop', [...call.args, ...call.named.values()]), span);
    }
    case 'filter':
    case 'select':
    case 'reindex': {
      const items =
        name === 'select'
          ? call.machine.list(call.args.flatMap(listed))
          : argument(call, name === 'filter' ? 0 : undefined, 'items', 'columns');
      return items?.kind === 'list' ? project(frame, columnsOf(items, call), span) : undefined;
    }
    case 'assign':
      if (call.named.has('**')) return undefined;
      return [...call.named].reduce((current, [column, given]) => {
        const result = given.kind === 'closure' ? invoke(given, callWith(call, frameValue(current, 'pandas'))) : given;
        return assignColumns(current, [[column, toColumn(result)]], span);
      }, frame);
    case 'insert':
      return assignColumn(frame, argument(call, 1, 'column') ?? NONE, argument(call, 2, 'value') ?? NONE, span);
    case 'query':
      return first?.kind === 'text'
        ? filterRows(
            frame,
            sqlFragment(
              substitute(first, /==|&|\||~|@[\w.]+|[[\]"]/g, ([token], at) =>
                textOf(QUERY_SYNTAX[token] ?? "('?')", at),
              ),
              call,
            ),
            span,
          )
        : undefined;
    case 'dropna': {
      const subset = columnsOf(argument(call, undefined, 'subset'), call).map((column) =>
        operation('is not null', [column]),
      );
      return filterRows(frame, subset.length > 1 ? operation('and', subset) : (subset[0] ?? literal('no nulls')), span);
    }
    case 'drop_duplicates':
      return distinctRows(frame, columnsOf(argument(call, 0, 'subset'), call));
    case 'sort_values':
      return {
        ...frame,
        order: columnsOf(argument(call, 0, 'by'), call).map((key) => ({
          ...key,
          descending: isFalse(call.named.get('ascending')),
        })),
      };
    case 'nlargest':
    case 'nsmallest':
      return limitRows(
        { ...frame, order: columnsOf(argument(call, 1, 'columns'), call) },
        toColumn(first ?? NONE),
        span,
      );
    case 'head':
    case 'tail':
    case 'sample':
      return limitRows(
        frame,
        name === 'head' && first ? toColumn(first) : compute(name, [...call.args, ...call.named.values()]),
        span,
      );
    case 'set_index':
      return { ...frame, index: namesOf(frame, columnsOf(argument(call, 0, 'keys'), call)) };
    case 'reset_index':
      if (isTrue(call.named.get('drop')))
        return frame.index
          ? dropColumns(
              frame,
              frame.index.map((key) => textOf(key, span.start)),
              span,
            )
          : frame;
      return frame.index ? { ...frame, index: undefined } : { ...frame, murky: true };
    case 'value_counts':
      return {
        ...aggregate(frame, columnsOf(first, call), [{ ...compute('count', [literal('1')]), name: 'count' }], span),
      };
    case 'merge':
    case 'join':
      return merge(frame, call, name === 'join');
    case 'append':
    case '_append':
    case 'combine_first':
      return stack([frame, ...listed(first).flatMap((other) => frameOf(other) ?? [])]);
    default: {
      const others = call.args.flatMap((other) => frameOf(other) ?? []);
      return others.length > 0
        ? unknownStep(stack([frame, ...others]), `the step ${name}()`)
        : reshape(frame, name, call);
    }
  }
}

const QUERY_SYNTAX: Readonly<Record<string, string>> = {
  '==': '=',
  '&': ' and ',
  '|': ' or ',
  '~': ' not ',
  '[': '(',
  ']': ')',
  '"': "'",
};

/** Pivots and melts keep only the columns that they name. */
function reshape(frame: Frame, name: string, call: Call): Frame | undefined {
  const named = (...keys: string[]): Column[] => keys.flatMap((key) => columnsOf(argument(call, undefined, key), call));
  if (/^pivot(_table)?$/.test(name) && call.named.has('values')) {
    const how = call.named.get('aggfunc') ?? textOf('first', 0);
    return unknownStep(
      aggregate(
        frame,
        named('index', 'columns'),
        named('values').map((column) => mapValues(column, how, call)),
        call.span,
      ),
      `${name}()`,
    );
  }
  const ids = name === 'melt' ? named('id_vars') : [];
  if (ids.length === 0) return undefined;
  const values = named('value_vars');
  const rest = values.length > 0 ? values : [toColumn(frameValue(dropColumns(frame, ids, call.span), 'pandas'))];
  const label = (key: string, usual: string): string => known(call.named.get(key)) ?? usual;
  return project(
    frame,
    [
      ...ids,
      { ...literal('name'), name: label('var_name', 'variable') },
      { ...compute('coalesce', rest), name: label('value_name', 'value') },
    ],
    call.span,
  );
}

function rename(frame: Frame, mapper: Value, call: Call): Frame | undefined {
  if (mapper.kind === 'dict') {
    const renamed = renameColumns(
      frame,
      [...entriesOf(mapper)].filter(([from]) => from !== '*'),
      call.span,
    );
    return mapper.inexact ? { ...renamed, murky: true } : renamed;
  }
  const names = columnNames(frame, call);
  if (names.some(eachColumnBut)) return { ...frame, murky: true };
  return renameColumns(
    frame,
    names.map((name) => [known(name) ?? '', invoke(mapper, callWith(call, name))]),
    call.span,
  );
}

export function changeValues(frame: Frame, name: string, call: Call): Frame {
  const [first = NONE] = call.args;
  const subset = argument(call, undefined, 'subset') ?? (name === 'explode' ? first : undefined);
  const byColumn =
    first.kind === 'dict' &&
    (name !== 'replace' || [...entriesOf(first).values()].every(({ kind }) => kind === 'dict'));
  const names = (byColumn ? itemsOf(first, call) : subset ? listed(subset) : columnNames(frame, call)).flatMap(
    (each) => known(each) ?? [],
  );
  const present = names.filter((each) => frame.columns?.includes(columnName(frame, each)) ?? true);
  const changed = present.map((each): [string, Column] => {
    const column = reference({ name: each });
    const detail = byColumn ? [entriesOf(first).get(each) ?? NONE] : name === 'explode' ? [] : call.args;
    return [
      each,
      /map$/.test(name)
        ? mapValues(column, first, call)
        : applyFunction(name === 'astype' ? 'convert' : name, [column, ...detail]),
    ];
  });
  // A blanket `fillna` or `replace` would make every column look computed, and rename none of them.
  return changed.length > 0 && (byColumn || subset || !/^(fillna|replace|where)$/.test(name))
    ? assignColumns(frame, changed, call.span)
    : frame;
}

export function merge(left: Frame, call: Call, onIndex = false): Frame {
  const other = argument(call, 0, 'right', 'other') ?? NONE;
  const right =
    frameOf(other) ?? (other.kind === 'column' && other.frame ? project(other.frame, [other], call.span) : undefined);
  if (!right) return unknownStep(left, 'a join with a frame whose source is not known');
  const keys = (...names: string[]): string[] | undefined => {
    const given = argument(call, undefined, ...names);
    return given && namesOf(left, columnsOf(given, call));
  };
  const indexed = (frame: Frame, flag: string): readonly string[] | undefined =>
    onIndex || isTrue(call.named.get(flag)) ? (frame.index ?? []) : undefined;
  const shared = keys('on') ?? (call.args[2] && namesOf(left, columnsOf(call.args[2], call)));
  const leftKeys = keys('left_on') ?? shared ?? indexed(left, 'left_index');
  const rightKeys = keys('right_on') ?? indexed(right, 'right_index') ?? shared;
  const pairs = (leftKeys ?? []).flatMap((key, index) =>
    rightKeys?.[index] === undefined ? [] : [[key, rightKeys[index]] as const],
  );
  const terms = pairs
    .filter(([a, b]) => a !== b)
    .map(([a, b]) =>
      operation('=', [
        reference({ frame: left, name: a, spark: true }),
        reference({ frame: right, name: b, spark: true }),
      ]),
    );
  const type = joinType(argument(call, onIndex ? undefined : 1, 'how'), onIndex ? 'left' : 'inner');
  const [a, b] = onIndex ? [call.named.get('lsuffix'), call.named.get('rsuffix')] : listed(call.named.get('suffixes'));
  const suffix = (given: Value | undefined, usual: string): string =>
    given ? (known(given)?.toLowerCase() ?? '') : onIndex ? '' : usual;
  return joinFrames(left, right, {
    type,
    using: pairs.filter(([x, y]) => x === y).map(([key]) => key),
    on: terms.length > 1 ? operation('and', terms) : terms[0],
    natural: type !== 'cross' && !leftKeys && !rightKeys && !call.named.has('on'),
    suffixes: [suffix(a, '_x'), suffix(b, '_y')],
    span: call.span,
  });
}
