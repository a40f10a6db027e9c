import type { Command } from 'commander';
import { lineageDocument } from '../../api/analyse.js';
import { auditPii } from '../../report/commands/pii-audit.js';
import type { PiiAudit } from '../../report/commands/pii-audit.js';
import { piiCsv, piiMarkdown, piiText } from '../../report/commands/pii-print.js';
import { addOutputOptions, asJson, wantsColour, writeResult } from '../output.js';
import type { OutputFlags } from '../output.js';
import { addProjectOptions, analyseArguments } from '../project.js';
import type { ProjectFlags } from '../project.js';

const PRINTERS = {
  text: piiText,
  markdown: piiMarkdown,
  csv: piiCsv,
  json: asJson,
} satisfies Record<string, (audit: PiiAudit, colour: boolean) => string>;

const EXAMPLES = `
Examples:
  lineage-guard pii
  lineage-guard pii sql/ -o audit.csv`;

export function define(command: Command): void {
  command.description('List each column that holds PII, with its source, path and owner, and the suspected sources.');
  addOutputOptions(addProjectOptions(command), Object.keys(PRINTERS))
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: ProjectFlags & OutputFlags<keyof typeof PRINTERS>) => {
      const audit = auditPii(lineageDocument(await analyseArguments(paths, flags)));
      writeResult(PRINTERS[flags.format](audit, wantsColour(flags)), flags);
    });
}
