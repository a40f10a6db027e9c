import type { TableName } from '../../sql/tree.js';
import { ensure } from '../collections.js';
import type { TableDeclaration, Unit } from '../unit.js';
import { Functions } from './functions.js';
import { findLocal, renamed, scriptEvents, type ScriptEvents } from './locals.js';
import { keyOf, type LocalTable, type PlannedScript, type Scope, type Slot, type Step } from './model.js';
import { Spellings } from './spellings.js';
import type { PlannedTable } from './table.js';
import { Timeline } from './timeline.js';

/** What can be known by syntax alone: which tables there are, and which of them each name means. */
export class Plan {
  readonly spellings = new Spellings();
  readonly timeline = new Timeline(this.spellings);
  readonly functions = new Functions();
  private readonly outside = new Map<string, PlannedTable>();

  constructor(readonly scope: Scope) {}

  /** Takes in scripts: first those of all ordinary units, then each deferred unit's when it is produced. */
  add(scripts: readonly PlannedScript[], declarations: readonly TableDeclaration[], deferred: readonly Unit[]): void {
    const firm = declarations.filter(isFirm).map((declaration) => [declaration, this.fix(declaration)] as const);
    for (const unit of deferred) this.promise(unit);
    const steps = scripts.flatMap((script) => script.steps);
    this.addFunctions(steps);
    const events = scripts.map((script) => scriptEvents(script, (name) => this.spellings.isFirm(name)));
    this.nameDefinitions(events);
    this.noteSources(steps, (step) => step.creates !== undefined);
    const loose = declarations.filter((entry) => !isFirm(entry)).map((entry) => [entry, this.describe(entry)] as const);
    this.nameWrites(steps);
    this.nameRenames(events);
    this.timeline.play(events);
    for (const local of events.flatMap((event) => event.tables)) linkLocal(local);
    for (const [declaration, slots] of [...firm, ...loose]) {
      for (const slot of slots) this.declared(slot).declarations.push(declaration);
    }
  }

  slotsOf(name: TableName, scope: Scope = this.scope): readonly Slot[] {
    return this.spellings.resolve(this.spellings.spell(name, scope));
  }

  /** The tables that a name means to a reader that stands in no script. */
  tablesOf(name: TableName): PlannedTable[] {
    return this.slotsOf(name).map((slot) => this.timeline.holder(slot));
  }

  /** A file, URL or stage. */
  outsideTable(name: TableName): PlannedTable {
    return ensure(this.outside, keyOf(name), () => {
      const table = this.timeline.make(name);
      table.draft.role = 'outside';
      return table;
    });
  }

  /** A declaration follows its table through a rename, unless another table has taken the name. */
  private declared(slot: Slot): PlannedTable {
    return slot.tenures.findLast((tenure) => tenure.holder)?.holder ?? this.timeline.holder(slot);
  }

  private fix({ name, aliases = [], handle }: TableDeclaration): Slot[] {
    const slot = this.spellings.know(name);
    slot.firm = true;
    for (const alias of aliases) this.spellings.alias(slot, alias);
    if (handle) this.spellings.handle(slot, handle);
    return [slot];
  }

  private describe(declaration: TableDeclaration): readonly Slot[] {
    const name = this.spellings.spell(declaration.name, this.scope);
    const fits = this.spellings.match(name, (slot) => !slot.firm && !slot.described);
    if (fits.length > 0) return fits;
    return [Object.assign(this.spellings.know(name), { described: true })];
  }

  private promise({ deferred }: Unit): void {
    for (const name of deferred?.builds ?? []) {
      const slot = this.spellings.define(this.spellings.spell(name, this.scope));
      for (const source of deferred?.dependsOn ?? []) this.spellings.builtFrom(slot.key, keyOf(source));
    }
  }

  /** A caller reads whatever the functions that it calls read. */
  private addFunctions(steps: readonly Step[]): void {
    for (const step of steps) this.functions.add(step);
    for (const step of steps) {
      if (step.parsed.tree.kind === 'function') continue;
      const called = (step.callees = this.functions.calledBy(step));
      if (called.length > 0) step.reads = [...step.reads, ...called.flatMap((definition) => definition.reads)];
    }
  }

  private nameDefinitions(events: readonly ScriptEvents[]): void {
    const locals = events.flatMap((event) => event.tables);
    for (const local of locals.filter((table) => !isResult(table))) {
      if (local.temporary || local.successor) this.timeline.keepPrivate(local).draft.role = 'temporary';
      else this.spellings.define(local.name);
    }
    for (const local of locals.filter(isResult)) {
      if (this.onlyBorrowsItsName(local)) this.timeline.keepPrivate(local);
      else this.spellings.define(local.name);
    }
  }

  /** `users.sql` that selects from `users`, or beside a real table of that name, is a query and not that table. */
  private onlyBorrowsItsName({ name, creates }: LocalTable): boolean {
    const [{ script }] = creates;
    if (script.source.result?.length !== 1 || script.source.alternative) return false;
    if (this.spellings.isFirm(name) || script.unit.deferred) return false;
    const readsIt = (step: Step): boolean => step.reads.some((read) => this.keyAt(step, read) === keyOf(name));
    return this.spellings.exact(name).length > 0 || script.steps.some(readsIt);
  }

  private noteSources(steps: readonly Step[], builds: (step: Step) => boolean): void {
    for (const step of steps.filter(builds)) {
      const targets = step.creates ? [localKey(step.creates)] : step.writes.map((name) => this.keyAt(step, name));
      for (const target of targets) {
        for (const name of step.reads) this.spellings.builtFrom(target, this.keyAt(step, name));
      }
    }
  }

  private keyAt(step: Step, name: TableName): string {
    const local = findLocal(step, name);
    if (local) return localKey(local);
    const full = this.spellings.spell(name, step.scope);
    return this.spellings.exact(full)[0]?.key ?? keyOf(full);
  }

  /** A table that is filled, and that fits no definition, is known by its writers' spelling. */
  private nameWrites(steps: readonly Step[]): void {
    const unknown = new Map<string, TableName>();
    const fillers = steps.filter(fills);
    for (const step of fillers) {
      for (const name of step.writes) {
        if (findLocal(step, name)) continue;
        const full = this.spellings.spell(name, step.scope);
        const sources = new Set(step.reads.map((read) => this.keyAt(step, read)));
        if (this.spellings.match(full, (slot) => !sources.has(slot.key)).length === 0) unknown.set(keyOf(full), full);
      }
    }
    for (const name of unknown.values()) this.spellings.know(name);
    this.noteSources(fillers, (step) =>
      step.writes.some((name) => unknown.has(this.keyAt(step, name)) || findLocal(step, name)?.temporary),
    );
  }

  /** A name that only a rename gives must be known before the statements that use it are placed. */
  private nameRenames(events: readonly ScriptEvents[]): void {
    for (const { step, name, renameTo } of events.flatMap((event) => event.changes)) {
      if (!renameTo) continue;
      const [slot, second] = this.slotsOf(name, step.scope);
      if (slot && !second) this.spellings.define(renamed(slot.name, renameTo));
    }
  }
}

/** It puts rows or values into tables that it does not create. */
export function fills(step: Step): boolean {
  const { kind } = step.parsed.tree;
  return !step.creates && !['alter', 'drop', 'comment', 'function', 'export'].includes(kind);
}

function isFirm({ aliases, defined, dbtNode, role }: TableDeclaration): boolean {
  return Boolean(aliases?.length || defined || dbtNode || role);
}

function isResult({ creates: [{ parsed }] }: LocalTable): boolean {
  return parsed.tree.kind === 'query' || (parsed.tree.kind === 'unread' && !parsed.tree.target);
}

function localKey(local: LocalTable): string {
  return local.table?.privateTo === undefined ? keyOf(local.name) : `\0${local.creates[0].position}`;
}

function linkLocal({ table, successor, drops }: LocalTable): void {
  if (!table) return;
  for (const step of drops) step.changes.push(table);
  if (!successor) return;
  table.successor = successor.table;
  table.replaced = true;
}
