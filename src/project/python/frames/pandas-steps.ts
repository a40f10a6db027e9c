import { invoke } from '../run/calls.js';
import { itemsOf } from '../run/iteration.js';
import { eachColumnBut, known, substitute, textOf } from '../run/text.js';
import {
  argument,
  type Call,
  callWith,
  entriesOf,
  frameOf,
  isFalse,
  isTrue,
  listed,
  NONE,
  numberOf,
  type Value,
  words,
} from '../run/values.js';
import { applyFunction, mapValues } from './column-methods.js';
import { type Column, compute, literal, operation, reference, toColumn } from './column.js';
import { stack } from './combine.js';
import { sqlFragment } from './fragments.js';
import { columnName, type Frame, frameValue } from './frame.js';
import { columnNames } from './rows.js';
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
import { columnsOf, onColumns } from './pandas-arguments.js';
import { merge } from './pandas-merge.js';

const UNCHANGED = words(
  'copy sort_index convert_dtypes infer_objects rename_axis compute persist squeeze lazy collect df fetchdf fetch_df to_df to_dataframe to_pandas fetch_pandas_all arrow to_arrow pl',
);
/** They change values, but no column comes to hold another's. */
const IN_PLACE_VALUES = words(
  'fillna replace astype round clip abs ffill bfill interpolate where mask applymap map isna isnull notna notnull explode',
);
export const FILE_WRITER = /^(to|write)_(csv|parquet|json|excel|feather|orc|pickle|hdf|stata|xml|html|delta)$/;

/** The methods that give the next frame. */
export function step(frame: Frame, name: string, call: Call): Frame | undefined {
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
