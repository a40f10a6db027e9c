import type { TableSource } from '../sql/tree.js';
import { unite, type Value } from './value.js';

export type TableRead = Pick<TableSource, 'name' | 'outside'>;

interface Variable {
  readonly value: Value;
  /** What the statements that assigned it read, by id. A statement that uses it reads them too. */
  readonly tables: ReadonlyMap<string, TableRead>;
}

/** The variables of one script. Any assignment may be the one that ran, so they add up. */
export class ScriptVariables {
  private readonly variables = new Map<string, Variable>();

  get isEmpty(): boolean {
    return this.variables.size === 0;
  }

  get(name: string): Variable | undefined {
    return this.isEmpty ? undefined : this.variables.get(bare(name));
  }

  assign(name: string, { value, tables }: Variable): void {
    const earlier = this.get(name);
    this.variables.set(bare(name), {
      value: earlier ? unite('assigned', [earlier.value, value]) : value,
      tables: new Map([...(earlier?.tables ?? []), ...tables]),
    });
  }
}

/** Snowflake declares `x` and reads `:x` or `$x`. `@x` is never the same as `x`. */
function bare(name: string): string {
  return name.replace(/^[:$]/, '').toLowerCase();
}
