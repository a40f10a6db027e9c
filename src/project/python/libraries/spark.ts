import { applyFunction } from '../frames/column-methods.js';
import { choose, type Column, columnNamed, combine, compute, dataIn, literal, toColumn } from '../frames/column.js';
import { sqlFragment } from '../frames/fragments.js';
import { frameValue } from '../frames/frame.js';
import { sparkReader, sparkWriter } from '../frames/spark.js';
import { windowSpec } from '../frames/window.js';
import { invoke } from '../run/calls.js';
import { known } from '../run/text.js';
import { argument, type Call, callWith, listed, type Native, NONE, type Value, words } from '../run/values.js';
import { readTable } from '../sql/places.js';
import type { Library } from './index.js';
import { construct, unknownFrame } from './pandas.js';

/** Every string that these are given names a column. Other functions take a column first, and then constants. */
const ALL_COLUMNS = words(`
  concat coalesce array struct greatest least hash xxhash64 create_map countDistinct count_distinct datediff date_diff
  months_between corr covar_pop covar_samp arrays_zip array_union array_intersect array_except max_by min_by nvl ifnull
  nanvl levenshtein pow map_from_arrays`);
/** These take a constant first. */
const CONSTANT_FIRST = words('concat_ws format_string date_trunc locate');

export const SESSION = /spark|sql_?context|hive_?context|snowpark|glue_?context/i;

export const spark: Library = (callee, call) => {
  const { path, label } = callee;
  const [first = NONE] = call.args;
  if (/^(pyspark\.sql|snowflake\.snowpark)\.functions\.\w+$|^F\.\w+$/.test(path)) return sparkFunction(label, call);
  if (/\bWindow(\(\))?\.\w+$/.test(path)) return windowSpec({}).method?.(label, call);
  if (/\.read(Stream)?\.\w+$/.test(path)) return sparkReader(new Map()).method?.(label, call);
  if (/\.write(Stream)?\.\w+$/.test(path))
    return sparkWriter(unknownFrame(callee, call), new Map()).method?.(label, call);
  const owner = callee.owner?.path ?? '';
  if (label === 'table' && (SESSION.test(owner) || /^session$/.test(owner)))
    return frameValue(readTable([first], call), 'spark');
  if (/^dlt\.read(_stream)?$/.test(path)) return frameValue(readTable([first], call), 'spark');
  if (/^create_?[dD]ata[fF]rame$/.test(label))
    return frameValue(construct(argument(call, 0, 'data'), argument(call, 1, 'schema'), call), 'spark');
  return undefined;
};

/** A Python function as a function over columns. */
export function userFunction(body: Value): Native {
  return {
    kind: 'native',
    call(call) {
      const columns = call.args.map((value) => columnNamed(value, { spark: true }, call.span));
      const result = dataIn(invoke(body, callWith(call, ...columns.map((column) => ({ ...column, spark: false })))));
      return { ...(result ?? compute('udf', columns)), spark: true, name: undefined };
    },
  };
}

function sparkFunction(name: string, call: Call): Value {
  const [first = NONE, second = NONE] = call.args;
  const column = (value: Value): Column => columnNamed(value, { spark: true }, call.span);
  const result = (value: Column): Column => ({ ...value, spark: true });
  switch (name) {
    case 'col':
    case 'column':
    case 'asc':
      return column(first);
    case 'desc':
      return { ...column(first), descending: true };
    case 'lit':
      return result(toColumn(first));
    case 'expr':
      return sqlFragment(first, call);
    case 'broadcast':
      return first;
    case 'when':
      return result(choose([[first, second]], NONE));
    case 'udf':
    case 'pandas_udf':
      return userFunction(argument(call, 0, 'f') ?? NONE);
    case 'struct': {
      const fields = call.args.flatMap(listed).map(column);
      return result(
        combine(fields, (values) => ({
          kind: 'struct',
          fields: values.map((value, index) => ({ name: fields[index]?.name, value })),
        })),
      );
    }
  }
  if (name === 'count' && known(first) === '*') return result(compute(name, [literal('1')]));
  const isColumn = (index: number): boolean =>
    ALL_COLUMNS.has(name) || (CONSTANT_FIRST.has(name) ? index > 0 : index === 0);
  const args = [...call.args.flatMap(listed), ...call.named.values()].map((value, index) =>
    (value.kind === 'text' || value.kind === 'unknown') && isColumn(index) ? column(value) : value,
  );
  return result(name === 'size' ? compute(name, args) : applyFunction(name, args));
}
