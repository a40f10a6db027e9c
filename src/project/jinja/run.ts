import type { Template } from './ast.js';
import type { Budget } from './budget.js';
import type { Choices } from './choices.js';
import type { LineMark } from './output.js';
import type { Unknown } from './unknown.js';
import type { Arguments, Value } from './values.js';

/** All that a template can reach beyond the language itself. */
export interface Host {
  global(name: string, run: Run): Value | undefined;
  /** Stands in for a name that nothing defines. */
  missing?(name: string, run: Run): Value;
  /** Stands in for a call of `name` or `name.member`, where nothing defines `name`. */
  callMissing?(name: string, args: Arguments, run: Run): Value;
  /** For `include`, `import` and `extends`. */
  template?(path: string, from: string): Template | undefined;
  /** What a `{# comment #}` prints. */
  comment?(text: string): string;
  /** Tells that two texts were tested for equality. */
  compared?(left: string, right: string): void;
}

/** It is a plain word, so that it survives quoting, slugs and changes of case. */
export const PLACEHOLDER = /zq0unknown(\d+)qz/gi;

/** The state of one rendering. */
export class Run {
  /** The line of the rendered file that is being worked on, also while a macro from another file runs. */
  line = 1;
  /** What each placeholder stands for, by its number. */
  readonly unknowns: Unknown[] = [];
  /** Where the lines of a text that was captured in the rendered file came from. */
  readonly captures = new Map<string, readonly LineMark[]>();
  private readonly placeholders = new Map<string, string>();

  constructor(
    readonly file: string,
    readonly host: Host,
    readonly budget: Budget,
    readonly choices: Choices,
  ) {}

  placeholderFor(unknown: Unknown): string {
    const known = unknown.inputs.length === 0 ? this.placeholders.get(unknown.label) : undefined;
    if (known) return known;
    this.budget.allocateItems(8);
    const placeholder = `zq0unknown${this.unknowns.push(unknown) - 1}qz`;
    this.placeholders.set(unknown.label, placeholder);
    return placeholder;
  }
}
