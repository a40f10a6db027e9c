import { groupBy } from '../../graph/collections.js';
import type { Graph, GraphColumn, GraphTable } from '../../graph/model.js';
import { TableIndex } from '../../graph/pii/table-index.js';
import { onBothSides, type Side, type Sides } from '../sides.js';

/** One-to-one links between things on base and on head, which can be followed either way. */
export class Links<T> {
  private readonly others = new Map<T, T>();

  other(item: T): T | undefined {
    return this.others.get(item);
  }

  /** Links the unlinked items whose keys are equal, in order. An item with no key is left out. */
  match({ base, head }: Sides<readonly T[]>, keyOf: (item: T, side: Side) => string | undefined): void {
    const free = (items: readonly T[]): T[] => items.filter((item) => !this.others.has(item));
    const wanted = free(head);
    if (wanted.length === 0) return;
    const waiting = groupBy(free(base).reverse(), (item) => keyOf(item, 'base'));
    waiting.delete(undefined);
    if (waiting.size === 0) return;
    for (const item of wanted) {
      const partner = waiting.get(keyOf(item, 'head'))?.pop();
      if (partner) this.link(partner, item);
    }
  }

  link(base: T, head: T): void {
    if (!this.others.has(base) && !this.others.has(head)) this.others.set(base, head).set(head, base);
  }
}

/** Which table and column on head is which on base. */
export class Pairing {
  readonly tables = new Links<GraphTable>();
  readonly columns = new Links<GraphColumn>();
  /** The dbt sources that now point at another table, each with its name in the warehouse. */
  readonly repointed: ReadonlyMap<GraphTable, string>;
  private readonly fullNames: ReadonlyMap<string, string>;
  private byKey?: Sides<Map<string, GraphColumn[]>>;

  constructor(readonly graphs: Sides<Graph>) {
    this.repointed = repointedSources(graphs);
    this.fullNames = fullNames([...graphs.base.tables.values(), ...graphs.head.tables.values()]);
  }

  sideOf(table: GraphTable): Side {
    return this.graphs.base.tables.get(table.id) === table ? 'base' : 'head';
  }

  /** The same on both sides for one table, however it was renamed or respelled. */
  tableKey(table: GraphTable): string {
    const other = this.tables.other(table);
    const first = other && this.sideOf(table) === 'head' ? other : table;
    // An older version of a table, which a new migration has replaced, is still that table to its old readers.
    const name = first.role === 'temporary' && other ? first.id : (this.repointed.get(first) ?? first.name);
    return this.fullNames.get(name) ?? name;
  }

  /** The same on both sides for one column of a table. */
  nameKey(column: GraphColumn): string {
    if (this.sideOf(column.table) === 'base') return baseName(column);
    const base = this.columns.other(column);
    if (base) return baseName(base);
    const isNew = column.table.defined && this.tables.other(column.table) && !column.implied && !column.dropped;
    return isNew ? `${column.name}\0new` : column.name;
  }

  key(column: GraphColumn): string {
    return `${this.tableKey(column.table)}\0${this.nameKey(column)}`;
  }

  /** The columns on the other side that hold the same data: its partner, and other spellings of it. */
  namesakes(column: GraphColumn): readonly GraphColumn[] {
    this.byKey ??= onBothSides((side) => groupBy(this.graphs[side].columns.values(), (own) => this.key(own)));
    return this.byKey[this.sideOf(column.table) === 'base' ? 'head' : 'base'].get(this.key(column)) ?? [];
  }
}

/** A dropped column is not the one that has since taken its name, and with it the plain id. */
function baseName({ id, name, dropped }: GraphColumn): string {
  return dropped && !id.endsWith(name) ? id.slice(id.lastIndexOf(name)) : name;
}

/** Among tables that nobody defines, `users` is `public.users` when no other name ends in it. */
function fullNames(tables: readonly GraphTable[]): Map<string, string> {
  const external = tables.filter((table) => !table.defined && table.role === 'table');
  const index = new TableIndex(external);
  const names = new Map<string, string>();
  for (const { name } of external) {
    const longer = index.alike(name).flatMap((other) => (other.name.endsWith(`.${name}`) ? other.name : []));
    const [longest] = longer.sort((a, b) => b.length - a.length);
    if (longest && longer.every((other) => `.${longest}`.endsWith(`.${other}`))) names.set(name, longest);
  }
  // A name that is defined on either side is that table, whatever else ends in it.
  for (const table of tables) if (table.defined) names.delete(table.name);
  return names;
}

/** A source that only moves to another schema is taken to be the same table, unless DDL says what each one holds. */
function repointedSources({ base, head }: Sides<Graph>): Map<GraphTable, string> {
  const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
  const inWarehouse = ({ name, aliases }: GraphTable): string =>
    aliases.find((alias) => !areSpellings(alias, name)) ?? name;
  const names = new Map<GraphTable, string>();
  for (const now of head.tables.values()) {
    const old = base.tables.get(now.id);
    if (!old || old.dbtNode || now.dbtNode || old.aliases.join() === now.aliases.join()) continue;
    const [was, is] = [inWarehouse(old), inWarehouse(now)];
    const differs = old.defined || now.defined ? !areSpellings(was, is) : lastPart(was) !== lastPart(is);
    if (differs) names.set(old, was).set(now, is);
  }
  return names;
}

/** One name ends in the other, as `public.users` does in `users`. */
export function areSpellings(a: string, b: string): boolean {
  const [one, other] = [`.${a}`.toLowerCase(), `.${b}`.toLowerCase()];
  return one.endsWith(other) || other.endsWith(one);
}
