import type { Catalog, ColumnName, TableShape } from '../../lineage/model.js';
import type { CreateFunction, TableName } from '../../sql/tree.js';
import { ensure, unique } from '../collections.js';
import type { ColumnDraft, TableDraft } from '../draft.js';
import { bind, type Binding, finalBinding } from '../plan/binding.js';
import { keyOf, type Step } from '../plan/model.js';
import type { Plan } from '../plan/plan.js';
import { columnsRead, type Tables, type View } from './tables.js';

export interface Surroundings {
  readonly plan: Plan;
  readonly tables: Tables;
  /** Analyses whatever must go before, if planning did not foresee that the step would meet this table. */
  prepare(binding: Binding, step: Step): void;
}

/** The catalog as one statement sees it. It remembers what it handed out, so that ids lead back to tables. */
export class StepCatalog implements Catalog {
  private readonly bySpelling = new Map<string, View>();
  private readonly byId = { read: new Map<string, View>(), write: new Map<string, View>() };

  constructor(
    private readonly step: Step,
    private readonly around: Surroundings,
  ) {}

  table(name: TableName, outside?: boolean): TableShape {
    return this.view(name, 'read', outside).shape;
  }

  target(name: TableName, outside?: boolean): TableShape {
    return this.view(name, 'write', outside).shape;
  }

  function(name: string): CreateFunction | undefined {
    return this.around.plan.functions.find(this.step, name);
  }

  read(id: string): View | undefined {
    return this.byId.read.get(id) ?? this.byId.write.get(id);
  }

  written(id: string): View | undefined {
    return this.byId.write.get(id) ?? this.byId.read.get(id);
  }

  /** The real tables behind the ids that the resolver gave. */
  tables(ids: readonly string[]): TableDraft[] {
    const tables = ids.flatMap((id) => this.read(id)?.bindings.map((binding) => binding.table) ?? []);
    for (const table of tables) table.used = true;
    return unique(tables).map((table) => table.draft);
  }

  /** As `columns`, for when the graph is finished: it makes no column, and keeps nothing of the plan alive. */
  finder(): (name: ColumnName) => ColumnDraft[] {
    const views = new Map([...this.byId.write, ...this.byId.read]);
    return finderOf([...views].flatMap(([id, view]) => view.bindings.map(({ table }) => ({ id, table: table.draft }))));
  }

  columns({ table, column }: ColumnName): ColumnDraft[] {
    const view = this.read(table);
    return view ? columnsRead(view, column) : [];
  }

  view(name: TableName, use: 'read' | 'write', outside = false): View {
    const { plan, tables, prepare } = this.around;
    return ensure(this.bySpelling, `${use} ${outside} ${keyOf(name)}`, () => {
      const bindings = outside ? [finalBinding(plan.outsideTable(name))] : bind(plan, this.step, name, use);
      for (const binding of bindings) {
        if (use === 'read' || binding.table !== this.step.creates?.table) prepare(binding, this.step);
      }
      const view = tables.view(keyOf(name), bindings, use);
      this.byId[use].set(view.shape.id, view);
      return view;
    });
  }
}

function finderOf(tables: readonly { id: string; table: TableDraft }[]): (name: ColumnName) => ColumnDraft[] {
  return ({ table: wanted, column }) =>
    tables.filter(({ id }) => id === wanted).flatMap(({ table }) => table.everCalled(column) ?? []);
}
