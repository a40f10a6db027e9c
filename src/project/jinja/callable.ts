import { fail } from './error.js';
import type { Run } from './run.js';
import { Instance } from './values.js';
import type { Arguments, Value } from './values.js';

export const NOTHING_NAMED: ReadonlyMap<string, Value> = new Map();
export const positional = (...values: Value[]): Arguments => ({ positional: values, named: NOTHING_NAMED });

export class Callable extends Instance {
  readonly type = 'function';

  constructor(override readonly call: (args: Arguments, run: Run) => Value) {
    super();
  }
}

/** An argument that was not given is `undefined`, so that a parameter's default applies. */
export type Given = Value | undefined;

/** Lines arguments up with parameters, whose names are separated by spaces. */
export function bind(args: Arguments, parameters: string): readonly Given[] {
  const names = parameters === '' ? [] : parameters.split(' ');
  if (args.positional.length > names.length) fail(`a call has more than ${names.length} arguments`);
  if (args.named.size === 0) return args.positional;
  const values: Given[] = [...args.positional];
  for (const [name, value] of args.named) {
    const at = names.indexOf(name);
    if (at < args.positional.length) fail(`a call has the unexpected argument ${name}`);
    values[at] = value;
  }
  return values;
}

export function callable(parameters: string, body: (run: Run, ...values: Given[]) => Value): Callable {
  return new Callable((args, run) => body(run, ...bind(args, parameters)));
}

/** A method or a filter: something called on a value. */
export type Method<Self> = (self: Self, args: Arguments, run: Run) => Value;

export function method<Self>(
  parameters: string,
  body: (run: Run, self: Self, ...values: Given[]) => Value,
): Method<Self> {
  return (self, args, run) => body(run, self, ...bind(args, parameters));
}

export function table<T>(members: Readonly<Record<string, T>>): ReadonlyMap<string, T> {
  return new Map(Object.entries(members));
}

export function boundTo<Self>(self: Self, found: Method<Self> | undefined): Callable | undefined {
  return found && new Callable((args, run) => found(self, args, run));
}

/** A value, or a way to work it out when it is read. */
export type Member = Value | ((run: Run) => Value);

/** An object that is nothing but named members, such as a module. */
export class Members extends Instance {
  private readonly members: ReadonlyMap<string, Member>;

  constructor(
    readonly type: string,
    members: Readonly<Record<string, Member>>,
    private readonly otherwise?: (name: string, run: Run) => Value | undefined,
  ) {
    super();
    this.members = table(members);
  }

  override attribute(name: string, run: Run): Value | undefined {
    const member = this.members.get(name);
    if (member === undefined) return this.otherwise?.(name, run);
    return typeof member === 'function' ? member(run) : member;
  }
}

/** A class or function that has members too. */
export class CallableMembers extends Members {
  constructor(
    type: string,
    members: Readonly<Record<string, Member>>,
    private readonly body: Callable,
  ) {
    super(type, members);
  }

  override call(args: Arguments, run: Run): Value {
    return this.body.call(args, run);
  }
}
