import { ensure, reachable } from '../../graph/collections.js';
import type { GraphColumn, GraphTable } from '../../graph/model.js';
import { REST } from '../../lineage/model.js';
import { isLive, isPresent, isUnread } from '../presence.js';
import type { Side, Sides } from '../sides.js';
import { areSpellings, type Pairing } from './pairing.js';
import { type Printer, Signatures } from './signatures.js';
import { sameType } from './types.js';

/** One side is missing for a table that the project only updates, and that the other side never names. */
export type Pair<T> = Partial<Sides<T>>;

export interface ChangedRows extends Pair<GraphTable> {
  readonly print: Printer;
}

/** What differs between the two graphs. Removed things are base's, and the others head's. */
export interface Structure {
  readonly tables: { added: GraphTable[]; removed: GraphTable[]; renamed: Sides<GraphTable>[] };
  readonly columns: { added: GraphColumn[]; removed: GraphColumn[]; renamed: Sides<GraphColumn>[] };
  readonly changed: (Pair<GraphColumn> & { readonly logic: boolean })[];
  readonly rows: ChangedRows[];
}

export function compareStructure(pairing: Pairing): Structure {
  return new Comparison(pairing).run();
}

class Comparison {
  private readonly signatures: Signatures;
  private readonly learnt: ReadonlySet<GraphColumn>;
  private readonly altered = new Map<GraphTable, boolean>();
  private readonly result: Structure = {
    tables: { added: [], removed: [], renamed: [] },
    columns: { added: [], removed: [], renamed: [] },
    changed: [],
    rows: [],
  };

  constructor(private readonly pairing: Pairing) {
    this.signatures = new Signatures(pairing);
    this.signatures.inlineUnpairedTemporaries();
    this.learnt = behindNewlyListedTables(pairing);
  }

  run(): Structure {
    const { graphs, tables } = this.pairing;
    for (const head of graphs.head.tables.values()) this.compareTables({ base: tables.other(head), head });
    for (const base of graphs.base.tables.values()) if (!tables.other(base)) this.compareTables({ base });
    return this.result;
  }

  private compareTables({ base, head }: Pair<GraphTable>): void {
    if (head?.role === 'temporary' || base?.role === 'temporary') {
      if (base && head) this.compareLogic({ base, head });
    } else if (base && head && isLive(base) && isLive(head)) {
      const renamed = isRenamed(base, head) && !this.pairing.repointed.has(base) && !this.pairing.repointed.has(head);
      if (renamed) this.result.tables.renamed.push({ base, head });
      this.compareColumnLists({ base, head }, renamed);
      this.compareLogic({ base, head });
    } else if (head && isLive(head)) {
      this.result.tables.added.push(head);
      for (const column of head.columns.filter(isListed)) this.result.columns.added.push(column);
    } else if (base && isLive(base)) {
      this.result.tables.removed.push(base);
      for (const column of base.columns.filter(isListed)) this.result.columns.removed.push(column);
    } else if (!base?.defined && !head?.defined) {
      this.compareLogic({ base, head });
    }
  }

  private compareColumnLists(tables: Sides<GraphTable>, tableRenamed: boolean): void {
    const { added, removed, renamed } = this.result.columns;
    const onlyOn = (side: Side, other: GraphTable): GraphColumn[] => {
      const unread = isUnread(other);
      return tables[side].columns.filter((column) => {
        const partner = this.pairing.columns.other(column);
        if (!isPresent(column) || (partner && isPresent(partner)) || this.learnt.has(column)) return false;
        // An unread statement may well make the column, and a `*` on both sides may well pass it on.
        return !unread && !(column.implied && column.name !== REST && other.open && !partner);
      });
    };
    for (const column of onlyOn('head', tables.base)) added.push(column);
    for (const column of onlyOn('base', tables.head)) removed.push(column);
    for (const head of tables.head.columns.filter(isListed)) {
      const base = this.pairing.columns.other(head);
      if (base && isPresent(base) && (tableRenamed || base.name !== head.name)) renamed.push({ base, head });
    }
  }

  private compareLogic(tables: Pair<GraphTable>): void {
    const { signatures } = this;
    const both = [tables.base ?? [], tables.head ?? []].flat();
    let settling: Printer | undefined;
    const differ = <T>({ base, head }: Pair<T>, sign: (item: T, print?: Printer) => string): boolean => {
      const by = (print?: Printer): boolean => (base ? sign(base, print) : '') !== (head ? sign(head, print) : '');
      return by() && by((settling ??= signatures.settling(both)));
    };
    const steady = this.isSteady(tables);
    const rowsDiffer = !steady && differ(tables, (table, print) => signatures.ofRows(table, print));
    if (rowsDiffer && settling) this.result.rows.push({ ...tables, print: settling });
    const [was, is = 0] = both.map((table) => table.writes.filter((write) => write.rows).length);
    const several = !rowsDiffer && was === is && is > 1;
    for (const columns of this.columnPairs(tables)) {
      const { base, head } = columns;
      const logic =
        !(steady && shareLogic(columns)) &&
        differ(columns, (column, print) =>
          several ? signatures.ofColumnByStep(column, print) : signatures.ofColumn(column, print),
        );
      if (logic || !sameType(base?.type, head?.type)) this.result.changed.push({ ...columns, logic });
    }
  }

  /**
   * The sides share the logic of a statement that neither edits. Where it also reads the same tables, that logic
   * is equal with no need to look into it, which is so for nearly all of a large project.
   */
  private isSteady({ base, head }: Pair<GraphTable>): boolean {
    const isSame = (a: GraphTable, b: GraphTable): boolean =>
      this.pairing.tables.other(a) === b && !ensure(this.altered, b, () => b.columns.some(hasFormerName));
    if (!base || !head || !isSame(base, head)) return false;
    return pairwise(
      base.writes,
      head.writes,
      (a, b) =>
        a.rows === b.rows &&
        a.mode === b.mode &&
        a.statement.file === b.statement.file &&
        pairwise(a.statement.reads, b.statement.reads, isSame),
    );
  }

  /** The columns that exist on both sides. Those of a table that is defined elsewhere always do. */
  private columnPairs({ base, head }: Pair<GraphTable>): Pair<GraphColumn>[] {
    const links = this.pairing.columns;
    const pairs = (head?.columns ?? []).map((column) => ({ base: links.other(column), head: column }));
    if (head?.defined) return pairs.filter((pair) => pair.base && isPresent(pair.base) && isPresent(pair.head));
    const unnamed = (base?.columns ?? []).filter((column) => !links.other(column));
    return [...pairs, ...unnamed.map((column) => ({ base: column }))];
  }
}

function pairwise<T>(base: readonly T[], head: readonly T[], same: (a: T, b: T) => boolean): boolean {
  return base.length === head.length && base.every((item, index) => same(item, head[index] as T));
}

function hasFormerName(column: GraphColumn): boolean {
  return column.formerNames.length > 0;
}

function shareLogic({ base, head }: Pair<GraphColumn>): boolean {
  return pairwise(base?.definitions ?? [], head?.definitions ?? [], (a, b) => a.logic === b.logic);
}

/** Of a whole table, the columns behind a `*` are not listed one by one. */
function isListed(column: GraphColumn): boolean {
  return isPresent(column) && (!column.implied || column.name === REST);
}

/** Another spelling of the same name is no rename, nor is a move of the file that stands in for an unread target. */
function isRenamed(base: GraphTable, head: GraphTable): boolean {
  return head.role !== 'outside' && !areSpellings(base.id, head.id);
}

/** Listing the columns of an outside table takes away the `*` of its readers, but changes none of them. */
function behindNewlyListedTables({ graphs, tables }: Pairing): Set<GraphColumn> {
  const listedOpposite = [...graphs.base.tables.values(), ...graphs.head.tables.values()].filter(
    (table) => table.open && !table.defined && tables.other(table)?.open === false,
  );
  return reachable(
    listedOpposite.flatMap((table) => table.columns),
    (column) => column.outgoing.map((edge) => edge.to).filter((next) => next.implied || next.name === REST),
  );
}
