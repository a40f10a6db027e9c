import type { Join, JoinType, SetOperation, Span } from '../../../sql/tree.js';
import { known } from '../run/text.js';
import type { Value } from '../run/values.js';
import type { Column } from './column.js';
import { byAge, columnName, type Frame, newFrame, originOf, selectFrom, type Side, tableSource } from './frame.js';
import { Resolver } from './resolver.js';

export interface JoinOptions {
  readonly type: JoinType;
  readonly using?: readonly string[];
  readonly on?: Column;
  readonly natural?: boolean;
  /** What pandas adds to the names that both sides have. Without them, it is a Spark join. */
  readonly suffixes?: readonly [string, string];
  readonly span: Span;
}

export function joinType(how: Value | undefined, usual: JoinType): JoinType {
  const name = known(how)?.toLowerCase() ?? usual;
  return (['semi', 'anti', 'left', 'right', 'cross', 'inner'] as const).find((type) => name.includes(type)) ?? 'full';
}

export function joinFrames(left: Frame, right: Frame, { on, span, ...how }: JoinOptions): Frame {
  const open = left.join && !left.join.where ? left.join : undefined;
  const using = how.using?.map((name) => columnName(left, name));
  const leftSides = open?.sides ?? [{ frame: left, qualifier: 'side_1' }];
  const rightSide: Side = { frame: right, qualifier: `side_${leftSides.length + 1}`, merged: using };
  const sides = [...leftSides, rightSide];
  const traits = { murky: left.murky || right.murky, aliases: [...(left.aliases ?? []), ...(right.aliases ?? [])] };
  const resolver = new Resolver({ ...left, ...traits }, sides);
  const source: Join = {
    kind: 'join',
    ...how,
    left: open?.source ?? { ...tableSource([left.name]), alias: { name: 'side_1' } },
    right: { ...tableSource([right.name]), alias: { name: rightSide.qualifier } },
    using,
    on: on?.build(resolver),
    span,
  };
  const needs = [...(open ? [] : [left]), ...resolver.needs, right];
  const filters = how.type === 'semi' || how.type === 'anti';
  const columns = filters ? left.columns : joinedColumns(left, right, source);
  const join = how.suffixes || filters ? undefined : { source, sides };
  return newFrame(left.ledger, selectFrom(source), { ...traits, needs, columns, join });
}

function joinedColumns(
  { columns: left }: Frame,
  { columns: right }: Frame,
  { using = [], natural, suffixes }: Join,
): string[] | undefined {
  if (!left || !right) return undefined;
  const keys = natural ? left.filter((name) => right.includes(name)) : using;
  const own = (names: readonly string[], others: readonly string[], suffix = ''): string[] =>
    names.filter((name) => !keys.includes(name)).map((name) => (others.includes(name) ? name + suffix : name));
  return [...keys, ...own(left, right, suffixes?.[0]), ...own(right, left, suffixes?.[1])];
}

export function setOperation(all: readonly [Frame, ...Frame[]], how: Omit<SetOperation, 'kind' | 'arms'>): Frame {
  const [first = all[0], ...others] = all.filter((frame) => !frame.empty);
  if (others.length === 0) return first;
  const frames = [first, ...others];
  const arms = frames.map(({ name }) => selectFrom(tableSource([name])).body);
  const named = frames.every(({ columns }) => columns)
    ? [...new Set(frames.flatMap(({ columns = [] }) => columns))]
    : undefined;
  const traits = {
    needs: frames,
    columns: how.byName ? named : first.columns,
    index: first.index,
    murky: frames.some(({ murky }) => murky),
  };
  return newFrame(first.ledger, { kind: 'query', body: { kind: 'set', ...how, arms } }, traits);
}

export const stack = (frames: readonly [Frame, ...Frame[]]): Frame =>
  setOperation(frames, { operator: 'union', all: true, byName: true });

/** The frame after a branch that may have left it either way. */
export function mergeFrames(a: Frame, b: Frame): Frame {
  const [earlier, later] = byAge(a, b) < 0 ? [a, b] : [b, a];
  // A filter or a new column under a condition changes none of the other columns.
  const covers = earlier.columns?.every((name) => originOf(earlier, name) === originOf(later, name));
  return (covers && later.columns) || originOf(a) === originOf(b) ? later : stack([a, b]);
}
