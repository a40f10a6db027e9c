import type { Body, Target, Template } from './ast.js';
import { fail } from './error.js';
import { Namespace } from './globals.js';
import type { Run } from './run.js';
import { itemsOf } from './sequences.js';
import { Unknown } from './unknown.js';
import type { Value } from './values.js';

/** For each block's name its definitions, from the template that was asked for up to the one that it extends last. */
export type Blocks = Map<string, { readonly template: Template; readonly body: Body }[]>;

/** The variables of a template, a macro call or one turn of a loop. */
export class Scope {
  readonly variables = new Map<string, Value>();

  constructor(
    /** The file whose code runs in it. */
    readonly file: string,
    readonly parent?: Scope,
    readonly blocks: Blocks = parent?.blocks ?? new Map(),
  ) {}

  inner(): Scope {
    return new Scope(this.file, this);
  }

  find(name: string): Value | undefined {
    const value = this.variables.get(name);
    return value === undefined ? this.parent?.find(name) : value;
  }

  assign(target: Target, value: Value, run: Run): void {
    if (target.kind === 'name') {
      this.variables.set(target.name, value);
    } else if (target.kind === 'member') {
      const holder = this.find(target.name);
      if (!(holder instanceof Namespace)) fail(`${target.name} is no namespace, so its attributes cannot be set`);
      holder.members.set(target.member, value);
    } else {
      const items =
        value instanceof Unknown ? target.items.map((_, at) => value.derive(`[${at}]`)) : itemsOf(value, run);
      if (items.length !== target.items.length)
        fail(`${items.length} values cannot go to ${target.items.length} names`);
      target.items.forEach((item, at) => this.assign(item, items[at] ?? null, run));
    }
  }
}
