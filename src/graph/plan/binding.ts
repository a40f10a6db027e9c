import type { TableName } from '../../sql/tree.js';
import { unique } from '../collections.js';
import { findLocal } from './locals.js';
import { isMigration, keyOf, type Slot, type Step } from './model.js';
import type { Plan } from './plan.js';
import type { PlannedTable } from './table.js';

/** A table as one statement meets it. */
export interface Binding {
  readonly table: PlannedTable;
  /** How many of its `ALTER`s have applied. */
  readonly version: number;
  /** The statement sees it as it stood at its place, and not as it ends up. */
  readonly asItStood: boolean;
  /** The statement meets an earlier table of that name, which the project does not describe. */
  readonly early: boolean;
  /** The definition that counts among several: that of the statement's own script. */
  readonly own?: Step;
}

export function finalBinding(table: PlannedTable): Binding {
  return { table, version: table.alters.length, asItStood: false, early: false };
}

/** The tables that a name means in a statement: one, unless the spelling fits several. */
export function bind(plan: Plan, step: Step, name: TableName, use: 'read' | 'write'): Binding[] {
  const { kind } = step.parsed.tree;
  if (use === 'write' && step.creates?.table && kind !== 'query' && namesItsTarget(step, name)) {
    return [meet(step, step.creates.table, true)];
  }
  if (use === 'write' && kind === 'alter' && namesItsTarget(step, name)) {
    return step.changes.map((table) => ({ ...meet(step, table, true), version: table.alters.lastIndexOf(step) }));
  }
  const local = findLocal(step, name);
  if (local?.table) {
    const [definition, second] = local.creates;
    const table = seenByView(step, local.table);
    const tentative = definition.parsed.tree.kind === 'create' && definition.parsed.tree.ifNotExists;
    return [
      { ...meet(step, table, false), own: second || tentative || table !== local.table ? undefined : definition },
    ];
  }
  const guesses = use === 'read' ? plan.spellings.guess(name, step.script.source.placeholders) : [];
  return unique([...plan.slotsOf(name, step.scope), ...guesses]).map((slot) => {
    const changedLater = (step.script.lastChange.get(slot) ?? -1) >= step.position;
    const table = holderFor(plan, slot, step, changedLater || isMigration(step), use);
    return meet(step, seenByView(step, table), changedLater);
  });
}

function namesItsTarget({ parsed: { tree } }: Step, name: TableName): boolean {
  return (tree.kind !== 'create' && tree.kind !== 'alter') || keyOf(tree.name) === keyOf(name);
}

function holderFor(plan: Plan, slot: Slot, step: Step, asItStood: boolean, use: 'read' | 'write'): PlannedTable {
  const last = plan.timeline.holder(slot);
  const { tenures } = slot;
  const then = tenures.findLast((tenure) => tenure.since < step.position) ?? tenures[0];
  if (asItStood) return then?.holder ?? plan.timeline.ghost(slot);
  const { holder, by } = tenures.at(-1) ?? {};
  if (holder || !by || isMigration(by)) return last;
  // An ordinary script renames it away, as the last step of a load: the steps before still mean that table.
  return (use === 'write' && by.script !== step.script ? tenures.at(-2) : then)?.holder ?? last;
}

/** A view that lives on reads whatever has replaced its source since. */
function seenByView(step: Step, table: PlannedTable): PlannedTable {
  const { tree } = step.parsed;
  const view = tree.kind === 'create' && tree.object === 'view' ? step.creates?.table : undefined;
  if (!view || view.draft.role === 'temporary' || view.draft.dropped) return table;
  return table.latest() === view ? table : table.latest();
}

function meet(step: Step, table: PlannedTable, changedLater: boolean): Binding {
  const altersLater = (step.script.lastChange.get(table) ?? -1) >= step.position;
  const asItStood = changedLater || altersLater || isMigration(step);
  const early = table.creates.length > 0 && table.creates.every((create) => comesLater(create, step));
  if (!asItStood) return { ...finalBinding(table), early };
  const unseen = table.alters.findIndex((alter) => !hasApplied(alter, step, table));
  return { table, version: unseen < 0 ? table.alters.length : unseen, asItStood, early };
}

/** Whether a definition surely takes effect only after the step. Otherwise the step is simply put after it. */
function comesLater(create: Step, step: Step): boolean {
  if (create.position <= step.position) return create === step;
  if (create.script !== step.script) return isMigration(create) && isMigration(step) && !isView(step);
  return Boolean(create.creates?.replaces) && !isView(create) && !isView(step);
}

function isView({ parsed: { tree } }: Step): boolean {
  return tree.kind === 'create' && tree.object === 'view';
}

/** The `ALTER`s beside an ordinary `CREATE` are part of that definition, wherever its file sorts. */
function hasApplied(alter: Step, step: Step, table: PlannedTable): boolean {
  if (alter.script === step.script) return alter.position < step.position;
  if (isMigration(alter) && !isMigration(step)) return true;
  const defines = !isMigration(alter) && table.creates.some((create) => create.script === alter.script);
  return defines || alter.position < step.position;
}
