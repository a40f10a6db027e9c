import type { AlterTable, TableName } from '../../sql/tree.js';
import { append } from '../collections.js';
import { keyOf, type LocalTable, type PlannedScript, type Step } from './model.js';
import { qualify } from './scope.js';

/** An `ALTER` or `DROP` of a table that its script did not create. */
export interface Change {
  readonly step: Step;
  readonly name: TableName;
  readonly kind: 'alter' | 'drop';
  readonly renameTo?: TableName;
}

/** What a script does to tables, as far as can be told without looking at any other. */
export interface ScriptEvents {
  readonly script: PlannedScript;
  readonly tables: LocalTable[];
  readonly changes: Change[];
}

/** Whether a declaration fixes this name, so that no schema is put before it. */
type IsFirm = (name: TableName) => boolean;

const STARTS_A_QUERY = /^[( ]*(select|with|from)\b/i;

/** The table that a name means at a step, if the step's own script has created it by then. */
export function findLocal(step: Step, name: TableName, position = step.position): LocalTable | undefined {
  const { locals } = step.script;
  if (locals.size === 0) return undefined;
  const holder = (spelling: TableName): LocalTable | undefined =>
    locals.get(keyOf(spelling))?.findLast((tenure) => tenure.since < position)?.holder;
  for (const spelling of [name, ...qualify(name, step.scope)]) {
    const local = holder(spelling);
    if (local) return local;
  }
  return name.length === 2 && ['pg_temp', 'temp', '_session'].includes(name[0] ?? '')
    ? holder(name.slice(1))
    : undefined;
}

export function scriptEvents(script: PlannedScript, isFirm: IsFirm): ScriptEvents {
  const events = new LocalPlan(script, isFirm);
  for (const step of script.steps) events.follow(step);
  events.buildResult();
  return events;
}

class LocalPlan implements ScriptEvents {
  readonly tables: LocalTable[] = [];
  readonly changes: Change[] = [];
  private readonly dropped = new Set<string>();

  constructor(
    readonly script: PlannedScript,
    private readonly isFirm: IsFirm,
  ) {}

  follow(step: Step): void {
    const { tree } = step.parsed;
    if (tree.kind === 'create') this.create(step, tree.name, tree);
    else if (tree.kind === 'unread' && tree.creates && tree.target) this.create(step, tree.target, {});
    else if (tree.kind === 'alter') this.alter(step, tree);
    else if (tree.kind === 'drop') for (const name of tree.names) this.drop(step, name);
  }

  /** Bare queries build the script's result, unless they only stand beside its real work. */
  buildResult(): void {
    const { result } = this.script.source;
    const { steps } = this.script;
    if (!result) return;
    const promised = this.isFirm(result);
    const queries = steps.filter((step) => isBareQuery(step, promised));
    const reading = queries.filter((step) => step.reads.length > 0);
    const [first, ...others] = reading.length > 0 ? reading : queries.slice(-1);
    if (!first || (!promised && steps.some(writesForGood))) return;
    const local = this.start(first, result.length === 1 ? this.fullName(first, result) : result);
    for (const step of others) unite(local, step);
  }

  private create(step: Step, spelling: TableName, how: { temporary?: boolean; orReplace?: boolean }): void {
    const name = how.temporary ? spelling : this.fullName(step, spelling);
    const earlier = this.script.locals.get(keyOf(name))?.at(-1)?.holder;
    const sameKind = earlier?.temporary === Boolean(how.temporary);
    // In a block, either branch of an IF may be the one that runs.
    if (earlier && sameKind && (step.parsed.within || !how.orReplace)) return unite(earlier, step);
    const local = this.start(step, name);
    local.temporary = Boolean(how.temporary);
    local.replaces = Boolean(how.orReplace) || this.dropped.has(keyOf(name));
    if (earlier && sameKind) earlier.successor = local;
    this.hold(name, step, local);
  }

  private alter(step: Step, { name, actions }: AlterTable): void {
    const renameTo = actions.findLast((action) => action.kind === 'rename-table')?.to;
    const local = findLocal(step, name);
    if (!local) return void this.changes.push({ step, name, kind: 'alter', renameTo });
    local.alters.push(step);
    if (!renameTo) return;
    this.hold(local.name, step);
    local.formerNames.push(local.name);
    local.name = renamed(local.name, renameTo);
    local.namedBy = step;
    local.replaces = true;
    const displaced = this.script.locals.get(keyOf(local.name))?.at(-1)?.holder;
    if (displaced) displaced.successor = local;
    this.hold(local.name, step, local);
  }

  private drop(step: Step, name: TableName): void {
    const local = findLocal(step, name);
    if (!local) {
      this.dropped.add(keyOf(this.fullName(step, name)));
      return void this.changes.push({ step, name, kind: 'drop' });
    }
    local.drops.push(step);
    // A procedure that drops a table may never be called.
    if (!local.temporary && step.parsed.within && step.parsed.within.start !== local.namedBy.parsed.within?.start)
      return;
    local.temporary = true;
    this.dropped.add(keyOf(local.name));
    this.hold(local.name, step);
  }

  private start(step: Step, name: TableName): LocalTable {
    step.creates = {
      name,
      formerNames: [],
      creates: [step],
      alters: [],
      drops: [],
      namedBy: step,
      replaces: false,
      temporary: false,
    };
    this.tables.push(step.creates);
    return step.creates;
  }

  private hold(name: TableName, step: Step, holder?: LocalTable): void {
    append(this.script.locals, keyOf(name), { since: step.position, holder });
  }

  private fullName(step: Step, name: TableName): TableName {
    return this.isFirm(name) ? name : qualify(name, step.scope)[0];
  }
}

/** `RENAME TO b` leaves a table in its schema. */
export function renamed(from: TableName, to: TableName): TableName {
  return [...from.slice(0, Math.max(0, from.length - to.length)), ...to];
}

function unite(local: LocalTable, step: Step): void {
  step.creates = local;
  local.creates.push(step);
}

function isBareQuery({ parsed: { tree, within }, script }: Step, promised: boolean): boolean {
  if (tree.kind !== 'unread') return tree.kind === 'query' && (promised || !within);
  return !tree.target && (STARTS_A_QUERY.test(tree.canonical) || (promised && script.steps.length === 1));
}

function writesForGood(step: Step): boolean {
  if (step.creates) return !step.creates.temporary;
  const { kind } = step.parsed.tree;
  return kind !== 'drop' && kind !== 'query' && step.writes.some((name) => !findLocal(step, name)?.temporary);
}
