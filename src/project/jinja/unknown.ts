import type { Run } from './run.js';
import { repr } from './text.js';
import { Instance } from './values.js';
import type { Arguments, Value } from './values.js';

const LONGEST_LABEL = 300;

export interface UnknownOrigin {
  /** `undefined`: a name with no value. `macro`: a call of something that is not here. `runtime`: only a run could tell. */
  readonly kind: 'undefined' | 'macro' | 'runtime';
  readonly name: string;
  readonly line: number;
}

/**
 * A value that only a real run would know. Whatever is made of it is unknown too, a condition on it
 * goes both ways, a loop over it runs once, and it prints as a placeholder.
 */
export class Unknown extends Instance {
  readonly type = 'unknown';
  /** The expression that it stands for, the same on both sides of a pull request. */
  readonly label: string;

  constructor(
    readonly origin: UnknownOrigin,
    label = origin.name,
    /** The values that went into it. */
    readonly inputs: readonly Value[] = [],
    /** It is the result of a call. */
    readonly called = false,
  ) {
    super();
    this.label = label.slice(0, LONGEST_LABEL);
  }

  derive(suffix: string): Unknown {
    return new Unknown(this.origin, this.label + suffix, this.inputs, this.called);
  }

  /** The result of `suffix(values)`, such as a filter's. */
  combine(suffix: string, values: readonly Value[], run: Run, called = this.called): Unknown {
    run.budget.allocateItems(this.inputs.length + values.length);
    const listed = values.map((value) => repr(value, run)).join(', ');
    const label = `${this.label}${suffix}${values.length > 0 || !suffix ? `(${listed})` : ''}`;
    return new Unknown(this.origin, label, [...this.inputs, ...values], called);
  }

  override attribute(name: string): Value {
    return this.derive(`.${name}`);
  }

  override item(key: Value, run: Run): Value {
    return this.derive(typeof key === 'string' ? `.${key}` : `[${repr(key, run)}]`);
  }

  override items(): Value[] {
    return [this.derive('[]')];
  }

  override call(args: Arguments, run: Run): Value {
    return this.combine('', [...args.positional, ...args.named.values()], run, true);
  }

  override truthy(run: Run): boolean {
    return run.choices.either(this.label);
  }

  override text(run: Run): string {
    return run.placeholderFor(this);
  }

  override identity(): string {
    return this.label;
  }
}
