import type { Expression, Ordering, Select, SelectItem, Span, Star } from '../../../sql/tree.js';
import { eachColumnBut, known, spell } from '../run/text.js';
import type { Value } from '../run/values.js';
import { type Column, reference, toColumn } from './column.js';
import { columnName, emptyFrame, type Frame, newFrame, selectFrom, tableSource } from './frame.js';
import { derive, type Resolver } from './resolver.js';

/** Columns by their new names. */
export type Assignments = readonly (readonly [string, Column])[];

const star = (changes: Partial<Star>, span?: Span): SelectItem => ({
  value: { kind: 'star', qualifier: [], optional: true, ...changes },
  span,
});

export const withGap = (frame: Frame, gap: string): Frame => derive(frame, () => ({}), { gaps: [gap] });

/** Passes every column on, and lets later steps name columns that it may have made of them. */
export function unknownStep(frame: Frame, what: string): Frame {
  if (frame.empty) return frame;
  return derive(frame, () => ({}), { gaps: [`${what}, which is taken to pass every column on`], murky: true });
}

export function selectItems(resolver: Resolver, columns: readonly Column[], span: Span): SelectItem[] {
  const { frame } = resolver;
  const items = columns.map((column): SelectItem => {
    const place = column.span ?? span;
    if (column.eachBut) return star({ except: [...column.eachBut].map((name) => columnName(frame, name)) }, place);
    const value = column.build(resolver);
    const aliases = value.kind === 'star' || column.name === undefined ? undefined : [columnName(frame, column.name)];
    return { value, aliases, span: place };
  });
  return frame.ledger.text.withMarks(items);
}

/** The names of the columns, if each has one. */
export function namesOf(frame: Frame, columns: readonly Column[]): string[] | undefined {
  const names: string[] = [];
  for (const { name, eachBut, reference: plain } of columns) {
    if (plain?.name === '*' && frame.columns && !frame.join) names.push(...frame.columns);
    else if (eachBut || name === undefined || name === '*') return undefined;
    else names.push(columnName(frame, name));
  }
  return names;
}

export function project(frame: Frame, wanted: readonly Column[], span: Span): Frame {
  const missing = frame.index?.filter(
    (key) => !wanted.some(({ name, eachBut }) => eachBut ?? (name && columnName(frame, name) === key)),
  );
  const columns = [...(missing ?? []).map((name) => reference({ name })), ...wanted];
  if (columns.length === 0) return emptyFrame(frame.ledger);
  const names = namesOf(frame, columns);
  const copied = new Set(
    columns.flatMap(({ reference: plain, name }) => (name && plain?.name === name ? columnName(frame, name) : [])),
  );
  const vague = columns.some((column) => column.eachBut && (column.size > 2 || column.eachBut.size === 0));
  return derive(frame, (resolver) => ({ items: selectItems(resolver, columns, span) }), {
    columns: names,
    murky: names ? false : frame.murky || vague,
    ...(names ? { changes: names.filter((name) => !copied.has(name)), keeps: names } : { parent: undefined }),
    gaps: vague ? ['columns that are only chosen at run time, which are taken to be all'] : [],
  });
}

export function assignColumns(start: Frame, assignments: Assignments, span: Span): Frame {
  // The first series that is put into an empty frame brings its rows.
  const lender = start.empty ? assignments.find(([, column]) => column.frame)?.[1].frame : undefined;
  const named = assignments.map(([name, column]): Column => ({
    ...column,
    name,
    eachBut: undefined,
    span: column.span ?? span,
  }));
  if (start.empty) return project(lender ?? start, named, span);
  const changes = assignments.map(([name]) => columnName(start, name));
  const columns = start.columns && [...new Set([...start.columns, ...changes])];
  return derive(start, (resolver) => ({ items: [star({ replace: selectItems(resolver, named, span) }, span)] }), {
    columns,
    changes,
  });
}

/** Assigns to the column that a value names. */
export function assignColumn(frame: Frame, name: Value, value: Value, span: Span): Frame {
  if (eachColumnBut(name)) return withGap(frame, 'a change to each column, which is taken to keep it as it is');
  const label = name.kind === 'text' ? spell(name) : name.kind === 'unknown' ? `{${name.label}}` : '{column}';
  const assigned = assignColumns(frame, [[label, { ...toColumn(value), span }]], span);
  return known(name) === undefined ? unknownStep(assigned, 'a column whose name is only known at run time') : assigned;
}

export function dropColumns(frame: Frame, dropped: readonly Value[], span: Span): Frame {
  const but = dropped.map(eachColumnBut).find((names) => names);
  const references = dropped.flatMap((value) =>
    value.kind === 'column' ? (value.reference ?? []) : { name: known(value) },
  );
  const names = references.flatMap(({ name }) => (name === undefined ? [] : columnName(frame, name)));
  if (but?.size)
    return project(
      frame,
      [...but].filter((name) => !names.includes(columnName(frame, name))).map((name) => reference({ name })),
      span,
    );
  const gaps =
    names.length < dropped.length
      ? ['dropped columns whose names are only known at run time, which are taken to stay']
      : [];
  const sided =
    frame.join && references.some((target) => 'frame' in target && (target.frame ?? target.name?.includes('.')));
  if (sided)
    return derive(frame, (resolver) => ({ items: withoutSided(resolver, references, span) }), {
      columns: undefined,
      parent: undefined,
      gaps,
    });
  const columns = frame.columns?.filter((name) => !names.includes(name));
  const index = frame.index?.filter((name) => !names.includes(name));
  return derive(frame, () => ({ items: [star({ except: names }, span)] }), { columns, index, changes: names, gaps });
}

/** `joined.drop(right.id)` leaves the other side's column of that name. */
function withoutSided(
  resolver: Resolver,
  references: readonly NonNullable<Column['reference']>[],
  span: Span,
): SelectItem[] {
  const dropped = references
    .map((target) => resolver.column(target))
    .flatMap((value) => (value.kind === 'column' ? [value.parts] : []));
  return (resolver.frame.join?.sides ?? []).map(({ qualifier, merged = [] }) => {
    const own = dropped
      .filter((parts) => parts.length === 1 || parts[0] === qualifier)
      .map((parts) => parts.at(-1) ?? '');
    return star({ qualifier: [qualifier], except: [...merged, ...own] }, span);
  });
}

export function renameColumns(frame: Frame, pairs: Iterable<readonly [string, Value]>, span: Span): Frame {
  const all = [...pairs].map(([from, to]) => ({
    from: columnName(frame, from),
    to: known(to),
    span: to.kind === 'text' ? to.span : undefined,
  }));
  const named = all.flatMap(({ to, ...rest }) =>
    to === undefined ? [] : { ...rest, to: frame.ledger.dialect.foldColumn(to) },
  );
  const rename = named.filter(({ from, to }) => from !== to && (frame.columns?.includes(from) ?? true));
  const renamed = (name: string): string => rename.find(({ from }) => from === name)?.to ?? name;
  const traits = {
    columns: frame.columns?.map(renamed),
    index: frame.index?.map(renamed),
    changes: rename.flatMap(({ from, to }) => [from, to]),
  };
  const result = derive(
    frame,
    () => ({ items: [star({ rename: rename.map(({ from, to }) => ({ from, to })) }, span)] }),
    { ...traits, order: undefined },
  );
  const marked = rename.filter((pair) => frame.ledger.text.marksOn(pair.span ?? span).length > 0);
  const described =
    marked.length > 0
      ? assignColumns(
          result,
          marked.map((pair) => [pair.to, reference({ name: pair.to }, pair.span)]),
          span,
        )
      : result;
  return named.length < all.length ? unknownStep(described, 'new names that are only known at run time') : described;
}

/** Gives the columns new names by position. */
export function nameColumns(frame: Frame, values: readonly Value[]): Frame {
  const names = values.flatMap((value) => known(value) ?? []).map((name) => frame.ledger.dialect.foldColumn(name));
  // Tidying every name, as with `lower()`, leaves the names that we know.
  if (values.some(eachColumnBut)) return { ...frame, murky: true };
  if (names.length < values.length) return unknownStep(frame, 'new names that are only known at run time');
  const columns = [...(frame.index ?? []), ...names];
  const query = selectFrom({ ...tableSource([frame.name]), alias: { name: frame.name, columns } });
  return newFrame(frame.ledger, query, { needs: [frame], columns, index: frame.index });
}

export function filterRows(frame: Frame, condition: Column, span: Span): Frame {
  const earlier = frame.join?.where;
  let where = earlier;
  const filtered = derive(
    frame,
    (resolver) => {
      const value = condition.build(resolver);
      where = {
        value: earlier ? { kind: 'operation', operator: 'and', args: [earlier.value, value] } : value,
        span: condition.span ?? span,
      };
      return { where };
    },
    {},
  );
  return frame.join ? { ...filtered, join: { ...frame.join, where } } : filtered;
}

export function orderings(resolver: Resolver, columns: readonly Column[] = []): Ordering[] {
  return columns.map((column) => ({ value: column.build(resolver), ...(column.descending && { direction: 'desc' }) }));
}

/** The order, if it names only columns that the frame still has. */
function orderOf(resolver: Resolver): Ordering[] | undefined {
  const { frame } = resolver;
  const usable = frame.order?.every(
    ({ name }) => name === undefined || (frame.columns?.includes(columnName(frame, name)) ?? true),
  );
  return usable ? orderings(resolver, frame.order) : undefined;
}

export function distinctRows(frame: Frame, keys: readonly Column[]): Frame {
  const on = (resolver: Resolver): Expression[] => keys.map((key) => key.build(resolver));
  return derive(
    frame,
    (resolver) => (keys.length > 0 ? { distinctOn: on(resolver), orderBy: orderOf(resolver) } : { distinct: true }),
    {},
  );
}

export function limitRows(frame: Frame, count: Column, span: Span): Frame {
  return derive(
    frame,
    (resolver) => ({ orderBy: orderOf(resolver), limit: { value: count.build(resolver), span } }),
    {},
  );
}

export function aggregate(frame: Frame, keys: readonly Column[], results: readonly Column[], span: Span): Frame {
  const columns = [...keys, ...results];
  const build = (resolver: Resolver): Partial<Select> => ({
    items: selectItems(resolver, columns, span),
    ...(keys.length > 0 && { groupBy: { keys: keys.map((key) => key.build(resolver)), span } }),
  });
  const names = namesOf(frame, columns);
  return derive(frame, build, { columns: names, index: undefined, order: undefined, parent: undefined, murky: !names });
}
