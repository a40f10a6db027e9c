import { isSql, runSql } from '../libraries/databases.js';
import { invoke } from '../run/calls.js';
import { known, spell } from '../run/text.js';
import {
  argument,
  type Call,
  callWith,
  entriesOf,
  frameOf,
  type FrameValue,
  isFalse,
  listed,
  type Native,
  NONE,
  unknown,
  type Value,
  words,
} from '../run/values.js';
import { readFile, readMemory, readTable, writeFile, writeTable } from '../sql/places.js';
import { compute, operation, toColumn } from './column.js';
import { joinFrames, joinType, setOperation, stack } from './combine.js';
import { sqlFragment } from './fragments.js';
import { type Frame, frameValue } from './frame.js';
import { sparkGroups } from './grouping.js';
import { changeValues } from './pandas-steps.js';
import { pandasMethod } from './pandas.js';
import { rowOf } from './rows.js';
import {
  assignColumn,
  assignColumns,
  distinctRows,
  dropColumns,
  filterRows,
  limitRows,
  nameColumns,
  project,
  renameColumns,
  unknownStep,
} from './steps.js';
import { sparkColumns } from './window.js';

type Options = ReadonlyMap<string, Value>;

const UNCHANGED = words(
  'cache persist unpersist repartition repartitionbyrange coalesce checkpoint localcheckpoint hint withwatermark sortwithinpartitions cacheresult',
);
const NO_DATA = words('show printschema explain count isempty display');
const FORMATS = words('load save start csv parquet json orc text avro delta');

/** Snowpark spells Spark's methods with underscores. */
const plain = (name: string): string => name.replaceAll('_', '').toLowerCase();

export function sparkMethod(value: FrameValue, written: string, call: Call): Value {
  const frame = value.state.value;
  const name = plain(written);
  const [first = NONE, ...rest] = call.args;
  if (NO_DATA.has(name)) return unknown(name);
  if (/^(create(orreplace)?(global)?tempview|registertemptable)$/.test(name)) {
    const { ledger } = frame;
    if (name.includes('global'))
      writeTable(frame, [{ kind: 'text', pieces: [{ text: 'global_temp', at: 0 }] }, first], 'create', call);
    else if (first.kind === 'text')
      ledger.views.set(ledger.dialect.foldTable(spell(first, ({ label }) => label)), frame);
    return NONE;
  }
  switch (name) {
    case 'groupby':
    case 'rollup':
    case 'cube':
      return sparkGroups(frame, sparkColumns(call.args, call));
    case 'agg':
      return sparkGroups(frame, []).method?.(name, call) ?? NONE;
    case 'transform':
      return invoke(first, { ...call, args: [value, ...rest] });
    case 'writeto':
      return sparkWriter(frame, new Map([['table', first]]));
    case 'df':
    case 'topandas':
    case 'pandasapi':
      return frameValue(frame, 'pandas');
    case 'collect':
    case 'take':
    case 'tolocaliterator':
      return frameValue(frame, 'rows');
    case 'first':
    case 'head':
      return rowOf(frame, call);
    case 'dropna':
      return frameValue(frameOf(pandasMethod(value, 'dropna', call)) ?? frame, 'spark');
    default:
      return frameValue(
        step(frame, name, call) ??
          unknownStep(stack([frame, ...call.args.flatMap((other) => frameOf(other) ?? [])]), `the step ${written}()`),
        'spark',
      );
  }
}

function step(frame: Frame, name: string, call: Call): Frame | undefined {
  const { span } = call;
  const [first = NONE, second = NONE] = call.args;
  const other = frameOf(argument(call, 0, 'other'));
  if (UNCHANGED.has(name)) return frame;
  switch (name) {
    case 'select':
      return project(frame, sparkColumns(call.args, call), span);
    case 'selectexpr':
      return project(
        frame,
        call.args.flatMap(listed).map((each) => sqlFragment(each, call)),
        span,
      );
    case 'filter':
    case 'where':
      return filterRows(frame, sqlFragment(argument(call, 0, 'condition') ?? NONE, call), span);
    case 'withcolumn':
      return assignColumn(frame, argument(call, 0, 'colName') ?? NONE, argument(call, 1, 'col') ?? NONE, span);
    case 'withcolumns':
      return first.kind === 'dict'
        ? assignColumns(
            frame,
            [...entriesOf(first)].flatMap(([key, each]) => (key === '*' ? [] : [[key, toColumn(each)] as const])),
            span,
          )
        : undefined;
    case 'withcolumnrenamed': {
      const from = known(argument(call, 0, 'existing'));
      return from === undefined
        ? { ...frame, murky: true }
        : renameColumns(frame, [[from, argument(call, 1, 'new') ?? second]], span);
    }
    case 'withcolumnsrenamed':
      return first.kind === 'dict' ? renameColumns(frame, entriesOf(first), span) : undefined;
    case 'todf':
      return call.args.length > 0 ? nameColumns(frame, call.args.flatMap(listed)) : frame;
    case 'drop':
      return dropColumns(frame, call.args.flatMap(listed), span);
    case 'distinct':
    case 'dropduplicates':
      return distinctRows(frame, sparkColumns([...call.args, ...call.named.values()], call));
    case 'orderby':
    case 'sort':
      return {
        ...frame,
        order: sparkColumns(call.args, call).map((key) =>
          isFalse(call.named.get('ascending')) ? { ...key, descending: true } : key,
        ),
      };
    case 'limit':
      return limitRows(frame, toColumn(first), span);
    case 'sample':
      return limitRows(frame, compute(name, [...call.args, ...call.named.values()]), span);
    case 'alias':
      return { ...frame, join: undefined, aliases: [known(first)?.toLowerCase() ?? ''] };
    case 'fillna':
    case 'replace':
      return changeValues(frame, name, call);
    case 'join':
    case 'crossjoin':
      return other && join(frame, other, name === 'join' ? 'inner' : 'cross', call);
    case 'union':
    case 'unionall':
    case 'unionbyname':
      return other && setOperation([frame, other], { operator: 'union', all: true, byName: name === 'unionbyname' });
    case 'intersect':
    case 'intersectall':
    case 'subtract':
    case 'exceptall':
      return (
        other &&
        setOperation([frame, other], {
          operator: name.startsWith('i') ? 'intersect' : 'except',
          all: name.endsWith('all'),
        })
      );
    default:
      return undefined;
  }
}

function join(left: Frame, right: Frame, usual: 'inner' | 'cross', call: Call): Frame {
  const keys = listed(argument(call, 1, 'on'));
  const terms = keys.filter((key) => key.kind === 'column');
  const on = terms.length > 1 ? operation('and', terms) : terms[0];
  return joinFrames(left, right, {
    type: joinType(argument(call, 2, 'how'), usual),
    using: keys.flatMap((key) => known(key) ?? []),
    on,
    span: call.span,
  });
}

function withOptions(options: Options, name: string, call: Call): Options {
  const [first = NONE, second = NONE] = call.args;
  const added: (readonly [string, Value])[] =
    name === 'option' ? [[known(first) ?? '', second]] : FORMATS.has(name) || name === 'options' ? [] : [[name, first]];
  return new Map([...options, ...[...added, ...call.named].map(([key, value]) => [key.toLowerCase(), value] as const)]);
}

export function sparkReader(earlier: Options): Native {
  const read = (name: string, call: Call, options: Options): Frame | undefined => {
    const table =
      name === 'table' ? argument(call, 0, 'tableName') : name === 'jdbc' ? argument(call, 1, 'table') : undefined;
    if (!table && !FORMATS.has(name)) return undefined;
    const source = table ?? options.get('query') ?? options.get('dbtable') ?? options.get('table');
    if (isSql(source)) {
      const from = { text: spell(source).trimStart().startsWith('(') ? 'select * from ' : '', at: call.span.start };
      return (
        frameOf(runSql({ ...source, pieces: [from, ...source.pieces] }, callWith(call), 'spark')) ?? readMemory(call)
      );
    }
    const [path, ...paths] = listed(argument(call, 0, 'path') ?? options.get('path') ?? options.get('subscribe'));
    if (source ?? (path && known(options.get('format')) === 'bigquery')) return readTable([source ?? path], call);
    return path ? stack([readFile(path, call), ...paths.map((each) => readFile(each, call))]) : readMemory(call);
  };
  return {
    kind: 'native',
    method(name, call) {
      const options = withOptions(earlier, name, call);
      const frame = read(name, call, options);
      return frame ? frameValue(frame, 'spark') : sparkReader(options);
    },
  };
}

export function sparkWriter(frame: Frame, earlier: Options): Native {
  return {
    kind: 'native',
    method(written, call) {
      const name = plain(written);
      const options = withOptions(earlier, name, call);
      const mode =
        known(options.get('mode')) === 'append' || /^(append|overwrite(partitions)?|totable)$/.test(name)
          ? 'append'
          : 'create';
      const table = options.get('dbtable') ?? options.get('table');
      const path = argument(call, 0, 'path') ?? options.get('path') ?? options.get('topic');
      if (/^(saveastable|totable|table|insertinto)$/.test(name)) {
        writeTable(
          frame,
          listed(argument(call, 0, 'name', 'tableName')),
          name === 'insertinto' ? 'position' : mode,
          call,
        );
      } else if (name === 'jdbc')
        writeTable(frame, [argument(call, 1, 'table')], known(call.args[2]) === 'append' ? 'append' : mode, call);
      else if (name === 'foreachbatch')
        invoke(call.args[0] ?? NONE, callWith(call, frameValue(frame, 'spark'), unknown('batch')));
      else if (!FORMATS.has(name) && !/^(create|replace|createorreplace|append|overwrite(partitions)?)$/.test(name))
        return sparkWriter(frame, options);
      else if (table ?? (path && known(options.get('format')) === 'bigquery'))
        writeTable(frame, [table ?? path], mode, call);
      else if (path) writeFile(frame, path, call);
      return unknown('writer');
    },
  };
}
