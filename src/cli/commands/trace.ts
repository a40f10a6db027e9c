import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { lineageDocument } from '../../api/analyse.js';
import { nameColumns } from '../../graph/stars.js';
import { traceText } from '../../report/commands/trace-text.js';
import { traceColumn } from '../../report/commands/trace.js';
import { findColumn } from '../../api/find-column.js';
import { addOutputOptions, asJson, wantsColour, writeResult } from '../output.js';
import type { OutputFlags } from '../output.js';
import { addProjectOptions, analyseArguments } from '../project.js';
import type { ProjectFlags } from '../project.js';

interface Flags extends ProjectFlags, OutputFlags<'text' | 'json'> {
  readonly up?: boolean;
  readonly down?: boolean;
  readonly depth?: number;
}

const EXAMPLES = `
Examples:
  lineage-guard trace raw.users.email --down
  lineage-guard trace revenue.total sql/ --up`;

export function define(command: Command): void {
  command
    .description('Print the tree of columns that feed a column, and of those that it feeds.')
    .argument('<column>', "the column's id; leading qualifiers may be left out")
    .addOption(new Option('--up', 'only where it comes from').conflicts('down'))
    .option('--down', 'only where it goes')
    .option('--depth <steps>', 'follow no more than this many steps', parseDepth);
  addOutputOptions(addProjectOptions(command), ['text', 'json'])
    .addHelpText('after', EXAMPLES)
    .action(async (name: string, paths: string[], flags: Flags) => {
      const analysis = await analyseArguments(paths, flags);
      const column = findColumn(analysis.graph, name);
      nameColumns(analysis.graph, [column]);
      const document = lineageDocument(analysis);
      const reach = { up: !flags.down, down: !flags.up, depth: flags.depth };
      const trace = traceColumn(document, column, reach);
      writeResult(flags.format === 'json' ? asJson(trace) : traceText(document, trace, wantsColour(flags)), flags);
    });
}

function parseDepth(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 up.');
  return Number(text);
}
