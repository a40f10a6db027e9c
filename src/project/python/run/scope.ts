import type { Program } from '../syntax/ast.js';
import { oneOf } from './choices.js';
import { Cell, type Journal } from './journal.js';
import type { Value } from './values.js';

export interface Module {
  readonly path: string;
  readonly program: Program;
  /** Where its source starts in the script's text. */
  readonly base: number;
  /** The modules that it imports `*` from. */
  readonly stars: Value[];
}

/** An import is followed only when its name is used, so most modules are never parsed. */
type Binding = Value | (() => Value) | undefined;

const force = (binding: Binding): Value | undefined => (typeof binding === 'function' ? binding() : binding);

function mergeBindings(a: Binding, b: Binding): Binding {
  return a && b ? oneOf([force(a), force(b)].filter((value) => value !== undefined)) : (a ?? b);
}

/** The names of a module, function, class or object. */
export class Scope {
  /** Names that `global` or `nonlocal` hands to a scope further out. */
  readonly borrowed = new Map<string, Scope>();
  private readonly cells = new Map<string, Cell<Binding>>();
  private readonly born: number;

  constructor(
    private readonly journal: Journal,
    readonly module: Module,
    readonly parent?: Scope,
  ) {
    this.born = journal.clock;
  }

  get top(): Scope {
    return this.parent?.top ?? this;
  }

  get names(): string[] {
    return [...this.cells.keys()];
  }

  child(): Scope {
    return new Scope(this.journal, this.module, this);
  }

  own(name: string): Value | undefined {
    return force(this.cells.get(name)?.value);
  }

  find(name: string): Value | undefined {
    return this.own(name) ?? this.parent?.find(name);
  }

  set(name: string, value: Binding): void {
    const lender = this.borrowed.get(name);
    if (lender) return lender.set(name, value);
    const cell = this.cells.get(name) ?? new Cell<Binding>(this.journal, undefined, mergeBindings, this.born);
    this.cells.set(name, cell);
    cell.set(value);
  }
}
