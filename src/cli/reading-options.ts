import type { Command } from 'commander';
import { parseDialect } from '../project/config/choices.js';
import { UsageError } from '../project/usage-error.js';
import { mergeVariables } from '../project/variables.js';
import { DIALECT_NAMES } from '../sql/dialect.js';
import type { DialectName } from '../sql/dialect.js';

type Variables = Readonly<Record<string, unknown>>;

export interface ReadingFlags {
  readonly dialect?: DialectName;
  readonly config?: string;
  readonly var?: Variables;
}

/** Adds the options that steer how a project is read. */
export function addReadingOptions(command: Command): Command {
  return addDialectOption(command)
    .option('--config <file>', 'the config (default: lineage-guard.yml, at the root or in .github/)')
    .option('--var <name=value>', 'a template variable, such as env=prod or db.name=shop; repeatable', addVariable);
}

export function addDialectOption(command: Command): Command {
  const help = `${DIALECT_NAMES.join(', ')} (default: the config's, else detected)`;
  return command.option('-d, --dialect <name>', help, parseDialect);
}

function addVariable(text: string, earlier: Variables = {}): Variables {
  const [, name, value = ''] = /^([^=.\s]+(?:\.[^=.\s]+)*)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new UsageError(`--var takes name=value, such as --var env=prod, not "${text}".`);
  const nested = name.split('.').reduceRight<unknown>((inner, key) => ({ [key]: inner }), valueOf(value));
  return mergeVariables(earlier, nested as Variables);
}

/** JSON where it is JSON, so that `false` is false and `[1,2]` a list. A number that would lose digits stays text. */
function valueOf(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'number' && String(value) !== text ? text : value;
  } catch {
    return text;
  }
}
