import { describeSize, LIMITS } from '../limits.js';
import { TemplateError } from './error.js';

/** Stated in docs/security.md. */
export const TEMPLATE_LIMITS = {
  steps: 2_000_000,
  bytes: 64 * 1024 * 1024,
  /** Macro calls, includes, and the nesting of values. */
  depth: 100,
  /** The nesting of tags and brackets in a template's text. */
  nesting: 100,
  tokens: 1_000_000,
  integerBits: 16_384,
  projectSteps: 200_000_000,
  projectOutputBytes: 256 * 1024 * 1024,
} as const;

const CHARACTERS_PER_STEP = 32;
const BYTES_PER_ITEM = 32;

export function overBudget(message: string): never {
  throw new TemplateError(message, 'budget');
}

export function tooManyTokens(): never {
  overBudget(`it has more than ${TEMPLATE_LIMITS.tokens.toLocaleString('en')} tokens`);
}

/** What all the templates of a project may still spend, so that many files cannot do what one may not. */
export class Allowance {
  steps: number = TEMPLATE_LIMITS.projectSteps;
  outputBytes: number = TEMPLATE_LIMITS.projectOutputBytes;
}

/** What one rendering may still spend. Work is charged before it is done. */
export class Budget {
  private steps: number = TEMPLATE_LIMITS.steps;
  private bytes: number = TEMPLATE_LIMITS.bytes;
  private depth = 0;

  constructor(private readonly allowance = new Allowance()) {}

  step(count = 1): void {
    if (count > this.steps) overBudget(`it takes more than ${TEMPLATE_LIMITS.steps.toLocaleString('en')} steps`);
    if (count > this.allowance.steps) overBudget('the templates of this project take too many steps in all');
    this.steps -= count;
    this.allowance.steps -= count;
  }

  /** For reading this many characters. */
  scan(length: number): void {
    if (length >= CHARACTERS_PER_STEP) this.step(length / CHARACTERS_PER_STEP);
  }

  /** For making a text this long. */
  allocate(length: number): void {
    this.bytes -= length;
    if (!(this.bytes >= 0)) overBudget(`it needs more than ${describeSize(TEMPLATE_LIMITS.bytes)} of memory`);
  }

  /** For making a list this long. */
  allocateItems(count: number): void {
    this.allocate(count * BYTES_PER_ITEM);
    this.step(count / 4);
  }

  /** For keeping a finished text, which is then read as SQL. */
  keep(length: number): void {
    if (length > LIMITS.sourceBytes) overBudget(`it gives more than ${describeSize(LIMITS.sourceBytes)} of text`);
    if (length > this.allowance.outputBytes) overBudget('the templates of this project give too much text in all');
    this.allowance.outputBytes -= length;
  }

  nested<T>(work: () => T): T {
    if (this.depth >= TEMPLATE_LIMITS.depth) overBudget(`it goes more than ${TEMPLATE_LIMITS.depth} levels deep`);
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }
}
