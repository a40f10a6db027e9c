import type { Expression, Query, Select, Source } from '../../../sql/tree.js';
import {
  columnName,
  type Frame,
  framesBehind,
  newFrame,
  originOf,
  selectFrom,
  type Side,
  STAR,
  tableSource,
  type Traits,
} from './frame.js';

/** A column as a script names it. */
export interface Reference {
  /** Absent for every column. */
  readonly name?: string;
  /** The frame that it was taken from. */
  readonly frame?: Frame;
  /** Spark finds it by name in the frame at hand, and a dot may lead into an alias or a struct. */
  readonly spark?: boolean;
  /** The frame may not have it yet. */
  readonly optional?: boolean;
  readonly start?: number;
}

/** Turns references into expressions of a query over one frame. */
export class Resolver {
  readonly needs: Frame[];
  private readonly sides: readonly Side[];

  constructor(
    readonly frame: Frame,
    sides = frame.join?.sides,
  ) {
    this.sides = sides ?? [];
    this.needs = frame.join ? [...frame.needs] : [frame];
  }

  get source(): Source {
    return this.frame.join?.source ?? tableSource([this.frame.name]);
  }

  column(reference: Reference): Expression {
    const { name, frame: owner, spark, start } = reference;
    if (owner && !spark && !this.holds(owner, name)) return this.fromOther(owner, reference);
    const parts = name === undefined ? [] : spark ? splitName(name) : [name];
    const alias = parts.length > 1 ? parts[0]?.toLowerCase() : undefined;
    const aliased = alias !== undefined && this.frame.aliases?.includes(alias);
    const side = this.sideOf(owner, aliased ? alias : undefined);
    const qualifier = side ? [side.qualifier] : this.sides.length > 0 ? [] : [this.frame.name];
    const [first = '*', ...path] = aliased ? parts.slice(1) : parts;
    if (first === '*') return { kind: 'star', qualifier };
    const holder = side?.frame ?? this.frame;
    const column: Expression = {
      kind: 'column',
      parts: [...qualifier, columnName(holder, first)],
      start,
      ...(reference.optional ? { ifMissing: 'null' } : holder.murky && { ifMissing: 'any' }),
    };
    if (path.at(-1) !== '*') return path.length > 0 ? { kind: 'field', value: column, path } : column;
    return {
      kind: 'star',
      qualifier: [],
      of: path.length > 1 ? { kind: 'field', value: column, path: path.slice(0, -1) } : column,
    };
  }

  sideOf(owner: Frame | undefined, alias?: string): Side | undefined {
    if (alias !== undefined) return this.sides.find(({ frame }) => frame.aliases?.includes(alias));
    if (!owner) return undefined;
    return (
      this.sides.find(({ frame }) => frame.name === owner.name) ??
      this.sides.find(({ frame }) => framesBehind([frame]).some(({ name }) => name === owner.name))
    );
  }

  /** Whether the frame at hand has that very column of another. */
  private holds(owner: Frame, name: string | undefined): boolean {
    if (owner.name === this.frame.name) return true;
    const folded = name === undefined ? undefined : columnName(owner, name);
    return originOf(owner, folded) === originOf(this.frame, folded);
  }

  /** pandas pairs the rows of two frames by their index, which to lineage is a subquery. */
  private fromOther(owner: Frame, reference: Reference): Expression {
    this.needs.push(owner);
    const value = reference.name === undefined ? STAR : new Resolver(owner, []).column(reference);
    return { kind: 'subquery', use: 'value', query: selectFrom(tableSource([owner.name]), { items: [{ value }] }) };
  }
}

function splitName(name: string): string[] {
  return (name.match(/`[^`]*`|[^.]+/g) ?? [name]).map((part) => part.replaceAll('`', ''));
}

type Parts = Partial<Select> & Pick<Query, 'orderBy' | 'limit'>;

/** The next step of a frame: one `SELECT` over it. What `traits` does not say stays as it was. */
export function derive(frame: Frame, build: (resolver: Resolver) => Parts, traits: Traits): Frame {
  const resolver = new Resolver(frame);
  const { orderBy, limit, ...parts } = build(resolver);
  const select = selectFrom(resolver.source, { where: frame.join?.where, ...(frame.empty && { from: [] }), ...parts });
  const { columns, index, order, murky, aliases } = frame;
  const gaps = [...(frame.join ? (frame.gaps ?? []) : []), ...(traits.gaps ?? [])];
  const needs = resolver.needs.filter((need) => !need.empty);
  return newFrame(
    frame.ledger,
    { ...select, orderBy, limit },
    { columns, index, order, murky, aliases, parent: frame, ...traits, needs, gaps },
  );
}
