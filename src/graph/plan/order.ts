import { ensure } from '../collections.js';
import { bind, type Binding, finalBinding } from './binding.js';
import type { PlannedScript, Step } from './model.js';
import { fills, type Plan } from './plan.js';
import { MUST, type Need, ORDER, Task, WISH } from './schedule.js';
import type { PlannedTable } from './table.js';

interface Work {
  analyse(step: Step): void;
  /** Called once the table's definitions, if it has any, are analysed. */
  settle(table: PlannedTable): void;
}

/** Says what must be analysed before what. */
export class Order {
  private readonly steps = new Map<Step, Task>();
  private readonly defined = new Map<PlannedTable, Task>();
  private readonly filled = new Map<PlannedTable, Task>();

  constructor(
    private readonly plan: Plan,
    private readonly work: Work,
  ) {}

  /** Notes who writes which table. A table that had seemed complete waits again for its new writers. */
  add(scripts: readonly PlannedScript[]): void {
    for (const step of scripts.flatMap((script) => script.steps)) {
      if (step.creates?.table) this.reopen(step.creates.table);
      if (!fills(step)) continue;
      for (const { table } of step.writes.flatMap((name) => bind(this.plan, step, name, 'write'))) {
        table.writers.push(step);
        step.script.lastWrite.set(table, step.position);
        this.reopen(table);
      }
    }
  }

  task(step: Step): Task {
    const make = (): Task =>
      new Task(
        () => this.needsOf(step),
        () => this.work.analyse(step),
      );
    return ensure(this.steps, step, make);
  }

  /** What a reader outside any script waits for. */
  *toRead(table: PlannedTable): Iterable<Need> {
    yield [this.definedTask(table), MUST];
    yield* this.toMeet(finalBinding(table));
    yield [this.filledTask(table), WISH];
  }

  /** What must have happened for a table to have the shape that a binding expects. */
  *toMeet({ table, version, early, own }: Binding, step?: Step): Iterable<Need> {
    if (step?.creates?.table === table) {
      for (const other of table.creates) if (other.script !== step.script) yield [this.task(other), WISH];
      return;
    }
    if (own) yield [this.task(own), MUST];
    if (!early) yield [this.definedTask(table), own ? WISH : MUST];
    const alter = table.alters[version - 1];
    if (alter) yield [this.task(alter), MUST];
  }

  private *needsOf(step: Step): Iterable<Need> {
    if (step.previous) yield [this.task(step.previous), ORDER];
    const { tree } = step.parsed;
    if (tree.kind === 'function') return;
    for (const definition of step.callees) yield [this.task(definition), WISH];
    for (const binding of step.reads.flatMap((name) => bind(this.plan, step, name, 'read'))) {
      yield* this.toMeet(binding, step);
      const writesLater = (step.script.lastWrite.get(binding.table) ?? -1) >= step.position;
      const feedsItself = writesLater || binding.early || step.creates?.table === binding.table;
      if (!binding.asItStood && !feedsItself) yield [this.filledTask(binding.table), WISH];
    }
    if (tree.kind === 'drop') return;
    for (const name of tree.kind === 'comment' ? [tree.table] : tree.kind === 'alter' ? [tree.name] : step.writes) {
      for (const binding of bind(this.plan, step, name, 'write')) {
        if (binding.table !== step.creates?.table) yield* this.toMeet(binding, step);
      }
    }
  }

  private definedTask(table: PlannedTable): Task {
    const make = (): Task =>
      new Task(
        () => this.toDefine(table),
        () => this.work.settle(table),
      );
    return ensure(this.defined, table, make);
  }

  private *toDefine(table: PlannedTable): Iterable<Need> {
    for (const producer of table.producers) yield [producer, table.creates.length > 0 ? WISH : MUST];
    for (const [index, create] of table.creates.entries()) yield [this.task(create), index === 0 ? MUST : ORDER];
  }

  private filledTask(table: PlannedTable): Task {
    return ensure(this.filled, table, () => new Task(() => this.toFill(table)));
  }

  private *toFill(table: PlannedTable): Iterable<Need> {
    for (const producer of table.producers) yield [producer, ORDER];
    for (const writer of table.writers) yield [this.task(writer), ORDER];
  }

  private reopen(table: PlannedTable): void {
    for (const task of [this.defined.get(table), this.filled.get(table)]) if (task) task.done = false;
  }
}
