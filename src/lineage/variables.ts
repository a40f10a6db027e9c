import { unite, type Value } from './value.js';

/** The variables of one script. Any assignment may be the one that ran, so they add up. */
export class ScriptVariables {
  private readonly values = new Map<string, Value>();

  get(name: string): Value | undefined {
    return this.values.get(bare(name));
  }

  assign(name: string, value: Value): void {
    const earlier = this.get(name);
    this.values.set(bare(name), earlier ? unite('assigned', [earlier, value]) : value);
  }
}

/** Snowflake declares `x` and reads `:x` or `$x`. `@x` is never the same as `x`. */
function bare(name: string): string {
  return name.replace(/^[:$]/, '').toLowerCase();
}
