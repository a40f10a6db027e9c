import type { Command } from 'commander';

export interface CommandModule {
  /** Adds the arguments, options and action. An action sets `process.exitCode` to 1 for a failed gate. */
  define(command: Command): void;
}

type Entry = readonly [name: string, summary: string, load: () => Promise<CommandModule>];

/** In the order of the help. Only the one that is run is loaded. */
export const COMMANDS: readonly Entry[] = [
  ['diff', 'review a change: PII leaks, breaks and impact', () => import('./commands/diff.js')],
  ['lineage', 'print or export the lineage of a project', () => import('./commands/lineage.js')],
  ['trace', 'show where a column comes from and where it goes', () => import('./commands/trace.js')],
  ['pii', 'list each PII column with its source, path and owner', () => import('./commands/pii.js')],
  ['check', 'validate a project as it stands', () => import('./commands/check.js')],
  ['scripts', 'report what each Python script reads and writes', () => import('./commands/scripts.js')],
  ['run', 'run the SQL in dependency order, on DuckDB or PostgreSQL', () => import('./commands/run.js')],
  ['ask', 'answer a plain question about the lineage', () => import('./commands/ask.js')],
  ['describe', 'have a model describe the columns that lack a description', () => import('./commands/describe.js')],
  ['mcp', 'serve the lineage tools to a coding assistant', () => import('./commands/mcp.js')],
  ['init', 'write a workflow and a config for this repository', () => import('./commands/init.js')],
  ['serve', 'run the GitHub App', () => import('./commands/serve.js')],
];
