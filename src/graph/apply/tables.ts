import { REST, type TableShape } from '../../lineage/model.js';
import { append, unique } from '../collections.js';
import { type ColumnDraft, freeId } from '../draft.js';
import type { ColumnLookup } from '../listings.js';
import type { Binding } from '../plan/binding.js';
import type { Plan } from '../plan/plan.js';
import type { PlannedTable } from '../plan/table.js';
import type { ColumnDeclaration } from '../unit.js';

/** What one name stands for in one statement. */
export interface View {
  readonly shape: TableShape;
  /** Several when the spelling fits several tables. */
  readonly bindings: readonly Binding[];
}

/** Gives planned tables their ids and shapes. */
export class Tables {
  private readonly ids = new Set<string>();
  private readonly privateByName = new Map<string, PlannedTable[]>();
  private counted = 0;

  constructor(
    private readonly plan: Plan,
    private readonly lookup?: ColumnLookup,
  ) {}

  view(spelling: string, bindings: readonly Binding[], use: 'read' | 'write'): View {
    const lists = bindings.map((binding) => this.columnNames(binding, use));
    const [only, second] = bindings;
    if (only && !second) {
      const typeOf = (column: string): string | undefined => only.table.schema.find(column, only.version)?.type;
      return { shape: { id: this.idOf(only.table), columns: lists[0] ?? [REST], typeOf }, bindings };
    }
    for (const { table } of bindings) this.idOf(table);
    const agree = lists.length > 0 && lists.every((list) => list.join('\0') === lists[0]?.join('\0'));
    return { shape: { id: spelling, columns: unique([...lists.flat(), ...(agree ? [] : [REST])]) }, bindings };
  }

  /** A table that no statement creates has the columns that are declared for it. */
  settle(table: PlannedTable): void {
    if (table.creates.length > 0 || table.producers.length > 0 || table.schema.isDescribed) return;
    const listing = this.listing(table);
    if (!listing) return;
    const columns = table.schema.define(listing.map((column) => column.name));
    for (const [index, column] of columns.entries()) {
      const { type, mark, place } = listing[index] ?? {};
      column.type ??= type;
      if (listing === table.listing && mark && place) column.marks.unshift({ ...mark, place });
    }
  }

  idOf(table: PlannedTable): string {
    const { draft, privateTo } = table;
    if (draft.id) return draft.id;
    const shared = privateTo !== undefined && (this.plan.spellings.isTaken(draft.name) || this.hasNamesake(table));
    draft.id = shared ? freeId(`${draft.name}@${privateTo}`, this.ids) : draft.name;
    this.ids.add(draft.id);
    return draft.id;
  }

  private hasNamesake(table: PlannedTable): boolean {
    for (const other of this.plan.timeline.tables.slice(this.counted)) {
      if (other.privateTo !== undefined) append(this.privateByName, other.draft.name, other);
    }
    this.counted = this.plan.timeline.tables.length;
    return this.privateByName.get(table.draft.name)?.some((other) => other !== table) ?? false;
  }

  private listing(table: PlannedTable): readonly ColumnDeclaration[] | undefined {
    const declared = table.declarations.filter((entry) => entry.complete).flatMap((entry) => entry.columns ?? []);
    if (declared.length > 0) return declared;
    if (table.privateTo !== undefined || table.draft.role === 'outside') return undefined;
    table.listing ??= this.lookup?.(table.name) ?? [];
    return table.listing.length > 0 ? table.listing : undefined;
  }

  private columnNames({ table, version, early, own }: Binding, use: 'read' | 'write'): string[] {
    if (!early) return table.schema.names(version, { own, filled: use === 'read' });
    const listing = use === 'read' ? this.listing(table) : undefined;
    return listing ? unique(listing.map((column) => column.name)) : [REST];
  }
}

/** The columns that a read name stands for. Of several tables, only those that may have it count. */
export function columnsRead({ bindings }: View, name: string): ColumnDraft[] {
  const mayHave = ({ table: { schema }, version }: Binding): boolean => schema.open || !!schema.find(name, version);
  return (bindings.length > 1 ? bindings.filter(mayHave) : bindings).map(({ table, version }) => {
    table.used = true;
    return table.schema.column(name, version);
  });
}
