import { itemsOf } from '../run/iteration.js';
import { eachColumnBut, known } from '../run/text.js';
import { type Call, entriesOf, listed, type Native, NONE, type Site, type Value, words } from '../run/values.js';
import { applyFunction, mapValues } from './column-methods.js';
import { type Column, columnNamed, combine, compute, fixed, literal, reference } from './column.js';
import { type Frame, frameValue } from './frame.js';
import { columnNames } from './rows.js';
import { aggregate, namesOf, project, unknownStep } from './steps.js';
import { sparkColumns } from './window.js';

const REDUCTIONS = words('sum mean avg median min max count nunique first last std var prod any all unique quantile');
const PER_ROW = words('transform cumsum cumcount cummax cummin rank shift diff ffill bfill pct_change ngroup');

const countRows = (name: string): Column => ({ ...compute('count', [literal('1')]), name });

/** A reduction of each column that is no key. */
function ofEach(name: string, frame: Frame, keys: readonly Column[], chosen: readonly Value[], call: Call): Column[] {
  const except = namesOf(frame, keys) ?? [];
  return chosen.flatMap((value) => {
    if (eachColumnBut(value))
      return applyFunction(name, [fixed({ kind: 'star', qualifier: [], except, optional: true, repeats: true })]);
    return except.includes(known(value) ?? '') ? [] : applyFunction(name, [columnNamed(value, {}, call.span)]);
  });
}

export function pandasGroups(frame: Frame, keys: readonly Column[], asIndex: boolean, selection?: Value): Native {
  const chosen = (site: Site): readonly Value[] => (selection ? listed(selection) : columnNames(frame, site));
  const isSeries = selection?.kind === 'text';
  const finish = (results: readonly Column[], call: Call, series: boolean): Value => {
    const grouped = aggregate(frame, keys, results, call.span);
    return frameValue(
      { ...grouped, index: asIndex ? namesOf(frame, keys) : undefined },
      series && asIndex ? 'series' : 'pandas',
    );
  };
  return {
    kind: 'native',
    index: (key) => pandasGroups(frame, keys, asIndex, key),
    attribute: (name) => pandasGroups(frame, keys, asIndex, { kind: 'text', pieces: [{ text: name, at: 0 }] }),
    items: () => [{ kind: 'native', items: () => [compute('key', keys), frameValue(frame, 'pandas')] }],
    method(name, call) {
      const [first] = call.args;
      if (name === 'size') return finish([countRows(asIndex ? '0' : 'size')], call, true);
      if (REDUCTIONS.has(name)) return finish(ofEach(name, frame, keys, chosen(call), call), call, isSeries);
      if (PER_ROW.has(name) && (isSeries || /^(cumcount|ngroup)$/.test(name))) {
        const column = selection ? columnNamed(selection, { frame }) : literal('1');
        const value = first && name === 'transform' ? mapValues(column, first, call) : applyFunction(name, [column]);
        return combine([value, ...keys], ([inner, ...partitionBy]) => ({
          ...(inner?.kind === 'call' ? inner : { kind: 'call', name: 'any_value', args: inner ? [inner] : [] }),
          over: { partitionBy, orderBy: [] },
        }));
      }
      if (name === 'agg' || name === 'aggregate' || (name === 'apply' && isSeries)) {
        return finish(
          aggregations(chosen(call), isSeries, call),
          call,
          isSeries && first !== undefined && first.kind !== 'list',
        );
      }
      const kept = selection
        ? project(frame, [...keys, ...chosen(call).map((each) => columnNamed(each, {}))], call.span)
        : frame;
      return frameValue(unknownStep(kept, `${name}() over groups`), 'pandas');
    },
  };
}

/** The forms of pandas' `agg`: a function, a list or dictionary of them, or named pairs. */
function aggregations(chosen: readonly Value[], isSeries: boolean, call: Call): Column[] {
  const [first] = call.args;
  const one = (column: Value, how: Value, name?: string): Column => {
    const result = mapValues({ ...columnNamed(column, {}, call.span), eachBut: undefined }, how, call);
    return { ...result, name: name ?? result.name, span: (how.kind === 'text' && how.span) || call.span };
  };
  const several = (column: Value, how: Value): Column[] => {
    if (how.kind !== 'list') return [one(column, how)];
    return how.items.value.map((each) =>
      one(column, each, [...(isSeries ? [] : [known(column)]), known(each) ?? 'value'].join('_')),
    );
  };
  if (first?.kind === 'dict')
    return itemsOf(first, call).flatMap((column) =>
      several(column, entriesOf(first).get(known(column) ?? '*') ?? NONE),
    );
  if (first) return chosen.flatMap((column) => several(column, first));
  return [...call.named].map(([name, pair]) => {
    const [column = NONE, how = NONE] = pair.kind === 'list' ? pair.items.value : [chosen[0], pair];
    return one(column, how, name);
  });
}

export function sparkGroups(frame: Frame, keys: readonly Column[], pivot?: Column): Native {
  const named = (name: string, column: Column): Column => ({
    ...applyFunction(name, [column]),
    name: `${name}(${column.name})`,
  });
  const results = (name: string, call: Call): Column[] | undefined => {
    const [first] = call.args;
    if (name === 'count') return [countRows('count')];
    if (first?.kind === 'dict')
      return [...entriesOf(first)].map(([column, how]) =>
        named(known(how) ?? 'aggregate', reference({ name: column, spark: true })),
      );
    if (name === 'agg') return sparkColumns(call.args, call);
    if (!REDUCTIONS.has(name)) return undefined;
    return first
      ? sparkColumns(call.args, call).map((column) => named(name, column))
      : ofEach(name, frame, keys, columnNames(frame, call), call);
  };
  return {
    kind: 'native',
    method(name, call) {
      if (name === 'pivot') return sparkGroups(frame, keys, sparkColumns(call.args, call)[0]);
      const columns = results(name, call);
      if (!columns) return frameValue(unknownStep(frame, `${name}() over groups`), 'spark');
      const grouped = aggregate(frame, pivot ? [...keys, pivot] : keys, columns, call.span);
      return frameValue(pivot ? unknownStep(grouped, 'pivot()') : grouped, 'spark');
    },
  };
}
