import type { Constant } from './ast.js';

/** What is assumed of the things that only a real run would know, by their names. */
export type Assumptions = ReadonlyMap<string, Constant>;

const BOOLEAN_WORDS = new Map(
  Object.entries({ true: 'false', false: 'true', True: 'False', False: 'True', '0': '1', '1': '0' }),
);

/** Answers what a template cannot know, and notes the other answers that are worth a rendering. */
export class Choices {
  readonly alternatives = new Map<string, Set<Constant>>();
  private readonly settings = new Map<string, string>();

  constructor(readonly assumed: Assumptions = new Map()) {}

  /** A condition that may go both ways. */
  either(name: string, usual = false): boolean {
    this.offer(name, !usual);
    return Boolean(this.assumed.get(name) ?? usual);
  }

  /** Whether an unknown value is this constant. In one rendering it is at most one. */
  is(name: string, constant: Constant): boolean {
    this.offer(`${name} ==`, constant);
    return this.assumed.get(`${name} ==`) === constant;
  }

  /** A text that differs between runs, such as the target's name. It also takes each value that it is compared with. */
  setting(name: string, usual: string): string {
    const value = String(this.assumed.get(name) ?? usual);
    this.settings.set(name, value);
    const opposite = BOOLEAN_WORDS.get(usual);
    if (opposite) this.offer(name, opposite);
    return value;
  }

  /** Tells that `value` was compared with a text that stands in the template. */
  compared(value: string, literal: string): void {
    for (const [name, current] of this.settings) {
      if (current.length !== value.length || current.toLowerCase() !== value.toLowerCase()) continue;
      this.offer(name, literal === value && !this.assumed.has(name) ? (BOOLEAN_WORDS.get(value) ?? 'other') : literal);
    }
  }

  get watching(): boolean {
    return this.settings.size > 0;
  }

  private offer(name: string, value: Constant): void {
    this.alternatives.set(name, (this.alternatives.get(name) ?? new Set<Constant>()).add(value));
  }
}
