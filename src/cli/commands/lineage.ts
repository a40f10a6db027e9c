import type { Command } from 'commander';
import { lineageDocument } from '../../api/analyse.js';
import { LINEAGE_FORMATS, renderLineage } from '../../api/render.js';
import { jsonPieces } from '../../export/json.js';
import type { LineageFormat } from '../../api/render.js';
import { addOutputOptions, wantsColour, writePieces, writeResult } from '../output.js';
import type { OutputFlags } from '../output.js';
import { addProjectOptions, analyseArguments } from '../project.js';
import type { ProjectFlags } from '../project.js';
import { addScheduleOptions } from '../schedule-options.js';

interface Flags extends ProjectFlags, OutputFlags<LineageFormat> {
  readonly columns?: boolean;
  readonly namespace?: string;
  readonly platform?: string;
  readonly environment?: string;
}

const EXAMPLES = `
Examples:
  lineage-guard lineage sql/ --columns
  lineage-guard lineage -e "INSERT INTO totals SELECT sum(price) AS total FROM orders" --columns
  lineage-guard lineage -o lineage.html`;

export function define(command: Command): void {
  command.description('Print or export what each statement reads and writes, by table or by column.');
  addOutputOptions(addProjectOptions(command), LINEAGE_FORMATS)
    .option('--columns', 'show columns as well as tables, in a table or a diagram')
    .option('--namespace <name>', "openlineage: the datasets' namespace; kestra: the flow's")
    .option('--platform <name>', 'datahub: the data platform')
    .option('--environment <name>', 'datahub: the environment')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: Flags) => {
      const document = lineageDocument(await analyseArguments(paths, flags));
      if (flags.format === 'json') return writePieces(jsonPieces(document), flags);
      writeResult(await renderLineage(document, flags.format, { ...flags, colour: wantsColour(flags) }), flags);
    });
  addScheduleOptions(command);
}
