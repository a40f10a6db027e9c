import type { Command } from 'commander';
import { checkAnalysis, FAILING_LEVELS } from '../../api/check.js';
import type { FailingLevel } from '../../api/check.js';
import { parseChoice } from '../../project/config/choices.js';
import { checkText } from '../../report/commands/check.js';
import { addOutputOptions, asJson, wantsColour, writeResult } from '../output.js';
import type { OutputFlags } from '../output.js';
import { addProjectOptions, analyseArguments } from '../project.js';
import type { ProjectFlags } from '../project.js';

interface Flags extends ProjectFlags, OutputFlags<'text' | 'json'> {
  readonly failOn?: FailingLevel;
  readonly notes?: boolean;
}

const EXAMPLES = `
Examples:
  lineage-guard check
  lineage-guard check sql/ --fail-on warning`;

export function define(command: Command): void {
  command
    .description('Validate one project: unknown columns, cycles, unread SQL, bad marks, expired waivers.')
    .option('--fail-on <level>', `${FAILING_LEVELS.join(', ')} (default: error)`, (text) =>
      parseChoice('fail-on level', text, FAILING_LEVELS),
    )
    .option('--notes', 'list the notes too');
  addOutputOptions(addProjectOptions(command), ['text', 'json'])
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: Flags) => {
      const result = checkAnalysis(await analyseArguments(paths, flags), flags);
      const { notes, format } = flags;
      writeResult(format === 'json' ? asJson(result) : checkText(result, { colour: wantsColour(flags), notes }), flags);
      if (result.verdict === 'fail') process.exitCode = 1;
    });
}
