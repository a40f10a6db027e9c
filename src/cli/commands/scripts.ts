import type { Command } from 'commander';
import { describeScriptsIn } from '../../api/scripts.js';
import { locateProject } from '../../host/disk-project.js';
import { scriptsText } from '../../report/commands/scripts.js';
import { addOutputOptions, asJson, wantsColour, writeResult } from '../output.js';
import type { OutputFlags } from '../output.js';
import { withProgress } from '../progress.js';
import { addReadingOptions } from '../reading-options.js';
import type { ReadingFlags } from '../reading-options.js';

export function define(command: Command): void {
  command
    .description("Report each Python script's tables and columns, external calls, and unused imports and variables.")
    .argument('[paths...]', 'files, folders or globs (default: this folder)');
  addOutputOptions(addReadingOptions(command), ['text', 'json']).action(
    async (typed: string[], flags: ReadingFlags & OutputFlags<'text' | 'json'>) => {
      const { tree, ...located } = locateProject(typed, { configFile: flags.config });
      const scripts = await withProgress((onProgress) =>
        describeScriptsIn(tree, { ...located, dialect: flags.dialect, variables: flags.var, onProgress }),
      );
      const isJson = flags.format === 'json';
      writeResult(isJson ? asJson({ formatVersion: 1, scripts }) : scriptsText(scripts, wantsColour(flags)), flags);
    },
  );
}
