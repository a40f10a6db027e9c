import type { TableName } from '../../sql/tree.js';
import { type Change, renamed, type ScriptEvents } from './locals.js';
import { FROM_THE_START, isMigration, keyOf, type LocalTable, type Slot, type Step } from './model.js';
import type { Spellings } from './spellings.js';
import { PlannedTable } from './table.js';

/** Decides which table holds each name at each point, by playing `CREATE`, `ALTER` and `DROP` in order. */
export class Timeline {
  readonly tables: PlannedTable[] = [];

  constructor(private readonly spellings: Spellings) {}

  make(name: TableName): PlannedTable {
    const table = new PlannedTable(name);
    this.tables.push(table);
    return table;
  }

  /** Who holds a name in the end. A table that nothing defines is made on first use. */
  holder(slot: Slot): PlannedTable {
    if (slot.tenures.length === 0) slot.tenures.push({ since: FROM_THE_START, holder: this.make(slot.name) });
    return slot.tenures.at(-1)?.holder ?? this.ghost(slot);
  }

  ghost(slot: Slot): PlannedTable {
    return (slot.ghost ??= this.make(slot.name));
  }

  /** Definitions outside migrations hold from the start. Then come the migrations, then all other changes. */
  play(scripts: readonly ScriptEvents[]): void {
    const later: { step: Step; apply(): void }[] = [];
    for (const { script, tables, changes } of scripts) {
      const renamedAway = new Set(
        changes.filter((change) => change.renameTo).flatMap((change) => this.slotsOf(change)),
      );
      for (const local of tables) {
        if (local.table) continue;
        const slot = this.spellings.define(local.name);
        const step = local.namedBy;
        if (!script.unit.migration && !renamedAway.has(slot)) this.publish(local, slot, FROM_THE_START);
        else later.push({ step, apply: () => this.publish(local, slot, step.position) });
      }
      const recreated = new Map(tables.map((local) => [keyOf(local.name), local]));
      for (const change of changes) later.push({ step: change.step, apply: () => this.change(change, recreated) });
    }
    later.sort(
      (a, b) => Number(isMigration(b.step)) - Number(isMigration(a.step)) || a.step.position - b.step.position,
    );
    for (const event of later) event.apply();
  }

  /** Gives a table that only its own script can reach a place outside all names. */
  keepPrivate(local: LocalTable): PlannedTable {
    const table = this.make(local.name);
    table.privateTo = local.namedBy.script.unit.file;
    adopt(table, local);
    return table;
  }

  private publish(local: LocalTable, slot: Slot, since: number): void {
    const step = local.namedBy;
    const current = slot.tenures.at(-1)?.holder;
    const supersedes = current && (local.replaces || current.draft.dropped) && onlyMigrations(current, step);
    const table = current && !supersedes ? current : this.make(slot.name);
    if (table !== current) this.takeOver(slot, table, step, since);
    if (local.replaces) step.script.lastChange.set(slot, step.position);
    table.draft.dropped = false;
    adopt(table, local);
  }

  private change(change: Change, recreated: ReadonlyMap<string, LocalTable>): void {
    const { step } = change;
    const slots = this.slotsOf(change);
    // A name that fits several tables must not drop or rename them all.
    if (slots.length > 1 && (change.kind === 'drop' || change.renameTo)) return;
    for (const slot of slots) {
      step.script.lastChange.set(slot, Math.max(step.position, step.script.lastChange.get(slot) ?? 0));
      if (change.kind === 'drop') this.drop(step, slot, recreated.get(slot.key));
      else this.alter(step, slot, change.renameTo);
    }
  }

  private drop(step: Step, slot: Slot, recreated: LocalTable | undefined): void {
    if (recreated && recreated.namedBy.position > step.position) return void recreated.drops.push(step);
    const table = slot.tenures.length === 0 && dropsForGood(step) ? this.holder(slot) : slot.tenures.at(-1)?.holder;
    if (!table) return;
    step.changes.push(table);
    const precedes = table.creates.some((create) => create.position > step.position) || table.producers.length > 0;
    if (!precedes && !step.parsed.within) table.draft.dropped = true;
  }

  private alter(step: Step, slot: Slot, renameTo?: TableName): void {
    const table = this.holder(slot);
    addAlter(table, step);
    if (!renameTo) return;
    const target = this.spellings.define(renamed(slot.name, renameTo));
    if (target === slot) return;
    slot.tenures.push({ since: step.position, by: step });
    table.rename(target.name);
    table.successor = undefined;
    this.takeOver(target, table, step, step.position);
  }

  private takeOver(slot: Slot, table: PlannedTable, step: Step, since: number): void {
    const current = slot.tenures.at(-1)?.holder;
    const former = slot.tenures.findLast((tenure) => tenure.holder)?.holder;
    slot.tenures.push({ since, holder: table, by: step });
    if (former && former !== table) former.successor = table;
    if (!current) return;
    current.replaced = true;
    current.privateTo = (current.creates[0] ?? step).script.unit.file;
    // Between unrelated files, nothing proves that the older one is gone for good.
    if (onlyMigrations(current, step)) current.draft.role = 'temporary';
    else current.draft.dropped = true;
  }

  private slotsOf({ step, name, kind }: Change): readonly Slot[] {
    const full = this.spellings.spell(name, step.scope);
    return kind === 'drop' && !dropsForGood(step) ? this.spellings.match(full) : this.spellings.resolve(full);
  }
}

/** An ordinary script, or an `IF EXISTS`, may only be clearing the way for a table that something else then makes. */
function dropsForGood(step: Step): boolean {
  const { tree } = step.parsed;
  return isMigration(step) && tree.kind === 'drop' && !tree.ifExists;
}

function onlyMigrations(table: PlannedTable, step: Step): boolean {
  return isMigration(step) && table.creates.every(isMigration) && table.producers.length === 0;
}

function adopt(table: PlannedTable, local: LocalTable): void {
  local.table = table;
  for (const name of local.formerNames) table.draft.formerIds.push(keyOf(name));
  for (const step of local.creates) table.creates.push(step);
  for (const step of local.alters) addAlter(table, step);
}

function addAlter(table: PlannedTable, step: Step): void {
  table.alters.push(step);
  step.changes.push(table);
  step.script.lastChange.set(table, step.position);
}
