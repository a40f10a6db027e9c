import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { analyseTree } from '../api/analyse.js';
import type { LocatedAnalysis } from '../api/check.js';
import { locateProject, outsideFile } from '../host/disk-project.js';
import type { LocatedProject } from '../host/disk-project.js';
import { findConfig } from '../project/config/find.js';
import { memoryTree, withGivenFiles } from '../project/memory-tree.js';
import { UsageError } from '../project/usage-error.js';
import { withProgress } from './progress.js';
import { addReadingOptions } from './reading-options.js';
import type { ReadingFlags } from './reading-options.js';
import { complain, isTerminal } from './terminal.js';

export interface ProjectFlags extends ReadingFlags {
  readonly execute?: string;
}

const STANDARD_INPUT = '-';

/** Adds `[paths...]`, `--execute` and the reading options, for a command that works on one project. */
export function addProjectOptions(command: Command): Command {
  command
    .argument('[paths...]', 'files, folders or globs; - for standard input (default: this folder)')
    .option('-e, --execute <sql>', 'analyse this SQL, alone or beside the paths');
  return addReadingOptions(command);
}

/** Analyses what `addProjectOptions` collected. */
export async function analyseArguments(args: readonly string[], flags: ProjectFlags): Promise<LocatedAnalysis> {
  const { tree, paths, configFile } = await locateArguments(args, flags);
  const { config, file } = await findConfig(tree, { file: configFile });
  const analysis = await withProgress((onProgress) =>
    analyseTree(tree, { paths, config, dialect: flags.dialect, variables: flags.var, onProgress }),
  );
  if (analysis.project.units.length === 0) {
    const where = args.length > 0 ? args.join(', ') : 'this folder';
    complain('warning', `No SQL was found in ${where}. Check the path, and the config's include and exclude.`);
  }
  return { ...analysis, configFile: file, whole: paths.length === 0 };
}

async function locateArguments(args: readonly string[], flags: ProjectFlags): Promise<LocatedProject> {
  const given: Record<string, string | Uint8Array> = {};
  if (flags.execute !== undefined) given['inline.sql'] = flags.execute;
  if (args.includes(STANDARD_INPUT)) given['stdin.sql'] = await standardInput();
  const named = args.filter((arg) => arg !== STANDARD_INPUT);
  if (named.length > 0 || Object.keys(given).length === 0) {
    const project = locateProject(named, { configFile: flags.config });
    return { ...project, tree: withGivenFiles(project.tree, given) };
  }
  const config = flags.config === undefined ? undefined : outsideFile(flags.config);
  if (config) given[config.path] = config.content;
  return { tree: withGivenFiles(memoryTree({}), given), paths: [], configFile: config?.path };
}

function standardInput(): Promise<Uint8Array> {
  if (isTerminal(process.stdin)) throw new UsageError('"-" reads SQL from a pipe. Pipe some in, or use -e "SQL".');
  return buffer(process.stdin);
}
