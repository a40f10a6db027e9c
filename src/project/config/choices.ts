import { DIALECT_NAMES } from '../../sql/dialect.js';
import type { DialectName } from '../../sql/dialect.js';
import { suggestChoice } from '../nearest.js';
import { UsageError } from '../usage-error.js';
import { FAIL_ON } from './model.js';
import type { FailOn } from './model.js';

const DIALECT_SPELLINGS: ReadonlyMap<string, DialectName> = new Map([
  ...DIALECT_NAMES.map((name) => [name, name] as const),
  ['ansi', 'generic'],
  ['postgresql', 'postgres'],
]);

export const DIALECT_CHOICES = [...DIALECT_SPELLINGS.keys()];

/** The one of `choices` that a flag or an input names, in any letter case. */
export function parseChoice<Choice extends string>(what: string, text: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === text.trim().toLowerCase());
  if (choice === undefined) throw new UsageError(`Unknown ${what} "${text}". ${suggestChoice(text, choices)}`);
  return choice;
}

export function parseDialect(text: string): DialectName {
  return DIALECT_SPELLINGS.get(parseChoice('dialect', text, DIALECT_CHOICES)) ?? 'generic';
}

/** Reads `pii,breaking` from a flag or an input. `none`, `[]` and the empty text never fail. */
export function parseFailOn(text: string): FailOn[] {
  return text
    .split(/[\s,[\]]+/)
    .filter((word) => word !== '')
    .map((word) => parseChoice('fail-on value', word, [...FAIL_ON, 'none' as const]))
    .filter((choice) => choice !== 'none');
}
