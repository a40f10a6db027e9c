import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { UsageError } from '../project/usage-error.js';
import { COMMANDS } from './registry.js';
import { complain, ignoreClosedPipes } from './terminal.js';

const COULD_NOT_RUN = 2;

const FOOTER = `
Start with:
  lineage-guard diff           review this branch against the default branch
  lineage-guard init           add the review to your pull requests

Exit codes: 0 passed, 1 the gate failed, 2 could not run.`;

/** Runs the command line. Gives the exit code, unless a command has set it. */
export async function main(args: readonly string[]): Promise<typeof process.exitCode> {
  ignoreClosedPipes();
  try {
    await (await programFor(args)).parseAsync(args, { from: 'user' });
    return process.exitCode;
  } catch (error) {
    // Commander has printed its own message.
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : COULD_NOT_RUN;
    complain('error', describe(error));
    return COULD_NOT_RUN;
  }
}

async function programFor(args: readonly string[]): Promise<Command> {
  const program = new Command('lineage-guard')
    .description('Column-level lineage and review for SQL, dbt and Python, from git alone.')
    .version(manifest.version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', "print a command's options and examples")
    .addHelpText('after', FOOTER)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .showHelpAfterError('Run `lineage-guard --help` for the commands.')
    .enablePositionalOptions()
    .exitOverride();
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).summary(summary);
    command.showHelpAfterError(`Run \`lineage-guard ${name} --help\` for its options.`);
    if (args.slice(0, 2).includes(name)) (await load()).define(command);
  }
  return program;
}

function describe(error: unknown): string {
  if (error instanceof UsageError) return error.message;
  if (!(error instanceof Error)) return String(error);
  if (process.env.LINEAGE_GUARD_DEBUG) return error.stack ?? error.message;
  return `${error.message}\nSet LINEAGE_GUARD_DEBUG=1 to see where this happened.`;
}
