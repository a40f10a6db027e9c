import type { Expression } from '../../../sql/tree.js';
import { invoke } from '../run/calls.js';
import { known } from '../run/text.js';
import { argument, type Call, callWith, listed, NONE, type Value, words } from '../run/values.js';
import { choose, type Column, combine, compute, dataIn, operation } from './column.js';
import { seriesMethod } from './pandas.js';
import { orderings } from './steps.js';

const UNCHANGED = words(
  'str dt cat values array iloc loc iat at encode decode hexdigest digest copy tolist to_list to_numpy item rename asc asc_nulls_first asc_nulls_last',
);

/** The SQL names of functions, where pandas, NumPy, Python or Spark has another. Lineage goes by these. */
const SQL_NAMES = new Map(
  Object.entries({
    strip: 'trim',
    lstrip: 'ltrim',
    rstrip: 'rtrim',
    title: 'initcap',
    capitalize: 'initcap',
    casefold: 'lower',
    zfill: 'lpad',
    len: 'length',
    mean: 'avg',
    std: 'stddev',
    size: 'count',
    nunique: 'count_distinct',
    countDistinct: 'count_distinct',
    fillna: 'coalesce',
    combine_first: 'coalesce',
    shift: 'lag',
    to_datetime: 'to_timestamp',
    str: 'text',
    join: 'string_agg',
    unique: 'collect_set',
    set: 'collect_set',
    dumps: 'to_json',
    loads: 'parse_json',
    cat: 'concat',
    b64encode: 'base64',
    blake2b: 'hash',
    blake2s: 'hash',
    sha3_256: 'hash',
    sha3_512: 'hash',
    pbkdf2_hmac: 'hash',
    scrypt: 'hash',
    hashpw: 'hash',
    hash_pandas_object: 'hash',
    hash_array: 'hash',
    uuid5: 'hash',
    uuid3: 'hash',
    duplicated: 'count',
    cumcount: 'count',
  }),
);

const NULL_TESTS = new Map([
  ...['isnull', 'isna', 'isNull'].map((name) => [name, 'is null'] as const),
  ...['notnull', 'notna', 'isNotNull'].map((name) => [name, 'is not null'] as const),
]);

const COMPARISONS = new Map(
  Object.entries({
    eq: '=',
    ne: '<>',
    lt: '<',
    le: '<=',
    gt: '>',
    ge: '>=',
    add: '+',
    sub: '-',
    mul: '*',
    div: '/',
    between: 'between',
    like: 'like',
  }),
);

/** A function over columns, under the name that SQL has for it. */
export function applyFunction(name: string, values: readonly Value[]): Column {
  const test = NULL_TESTS.get(name);
  if (test) return operation(test, values);
  const sqlName = SQL_NAMES.get(name) ?? name;
  return sqlName === 'count_distinct' ? compute('count', values, true) : compute(sqlName, values);
}

export function columnAttribute(column: Column, name: string): Value {
  if (column.spark) return field(column, name);
  return UNCHANGED.has(name) ? column : applyFunction(name, [column]);
}

const field = (column: Column, name: string): Column => ({
  ...combine([column], ([value]) => ({ kind: 'field', value: value as Expression, path: [name] })),
  name,
});

export function columnItem(column: Column, key: Value): Value {
  const name = known(key);
  if (name !== undefined) return field(column, name);
  return key.kind === 'unknown' && key.bounds
    ? compute('substring', [column, ...key.bounds])
    : operation('index', [column, key]);
}

/** Applies a function, or a mapping, to each value. */
export function mapValues(column: Column, mapper: Value, call: Call): Column {
  const name = known(mapper);
  if (name !== undefined) return applyFunction(name, [column]);
  const callable = ['closure', 'unknown', 'native'].includes(mapper.kind);
  const result = callable ? invoke(mapper, callWith(call, column, ...listed(call.named.get('args')))) : undefined;
  if (result?.kind === 'text' && known(result) !== undefined)
    return { ...compute('coalesce', [result]), name: column.name };
  return {
    ...((result && dataIn(result)) ?? compute('map_values', callable ? [column] : [column, mapper])),
    name: column.name,
  };
}

function extendCase(column: Column, values: readonly Value[]): Column {
  return combine([column, ...values], ([start, first, then]) => {
    if (start?.kind !== 'case' || !first)
      return { kind: 'call', name: 'coalesce', args: [start, first, then].filter((part) => part !== undefined) };
    return then ? { ...start, branches: [...start.branches, { when: first, then }] } : { ...start, otherwise: first };
  });
}

function over(column: Column, spec: Value | undefined): Column {
  const { partitionBy = [], orderBy = [] } = (spec?.kind === 'native' ? spec.window : undefined) ?? {};
  return combine([column], ([value], resolver) => ({
    ...(value?.kind === 'call' ? value : { kind: 'call', name: 'any_value', args: value ? [value] : [] }),
    over: { partitionBy: partitionBy.map((key) => key.build(resolver)), orderBy: orderings(resolver, orderBy) },
  }));
}

export function columnMethod(column: Column, name: string, call: Call): Value {
  const [first = NONE, second = NONE] = call.args;
  const all = [column, ...call.args, ...[...call.named].flatMap(([key, value]) => (key === 'inplace' ? [] : value))];
  const whole = column.spark ? undefined : seriesMethod(column, name, call);
  if (whole) return whole;
  const comparison = COMPARISONS.get(name);
  if (comparison) return operation(comparison, all);
  if (name.startsWith('desc')) return { ...column, descending: true };
  switch (name) {
    case 'alias':
    case 'name':
    case 'as_':
    case 'label':
    case 'rename':
      return { ...column, name: known(first) ?? column.name };
    case 'cast':
    case 'astype':
      return {
        ...combine([column], (args) => ({
          kind: 'operation',
          operator: 'cast',
          args: [...args, { kind: 'literal', text: known(first) ?? (first.kind === 'unknown' ? first.label : 'type') }],
        })),
        name: column.name,
      };
    case 'isin':
      return operation('in', [column, ...call.args.flatMap(listed)]);
    case 'when':
    case 'otherwise':
      return extendCase(column, call.args);
    case 'over':
      return over(column, first);
    case 'getField':
    case 'getItem':
    case 'get':
      return columnItem(column, first);
    case 'apply':
    case 'map':
    case 'transform':
    case 'agg':
    case 'pipe':
    case 'progress_apply':
      return mapValues(column, argument(call, 0, 'func', 'arg') ?? NONE, call);
    case 'where':
      return choose([[first, column]], argument(call, 1, 'other') ?? second);
    case 'mask':
      return choose([[first, argument(call, 1, 'other') ?? second]], column);
    default:
      return UNCHANGED.has(name) ? column : applyFunction(name, all);
  }
}
