import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { analyseTree, lineageDocument } from '../../api/analyse.js';
import { workTreeOf } from '../../host/disk-listing.js';
import { diskTree } from '../../host/disk-tree.js';
import { CONFIG_FILES } from '../../project/config/model.js';
import { columnsToMark, starterConfig, STARTER_WORKFLOW } from '../../report/commands/starter-files.js';
import { visible } from '../../report/safe-text.js';
import { count } from '../../report/words.js';
import { writeFile } from '../output.js';
import { withProgress } from '../progress.js';
import { addDialectOption } from '../reading-options.js';
import type { ReadingFlags } from '../reading-options.js';
import { complain } from '../terminal.js';

interface Flags extends Pick<ReadingFlags, 'dialect'> {
  readonly dryRun?: boolean;
}

/** A file to write, or with no `content`, one that is already there. */
interface Step {
  readonly file: string;
  readonly content?: string;
  readonly note: string;
}

const WORKFLOWS = '.github/workflows';
const USES_ACTION = /^[ \t-]*uses:.*\/lineage-guard@/m;

export function define(command: Command): void {
  addDialectOption(command)
    .description(
      'Write a GitHub workflow, and a config with the detected dialect and the columns that look personal. ' +
        'A file that exists is never changed.',
    )
    .option('--dry-run', 'print the files and write nothing')
    .action(async (flags: Flags) => {
      const repository = workTreeOf(process.cwd());
      if (repository === undefined)
        complain('warning', 'This folder is not in a git repository; it is taken as the root.');
      const root = repository ?? process.cwd();
      const steps = [await configStep(root, flags), workflowStep(root)];
      for (const step of steps) process.stdout.write(carryOut(root, step, flags));
      if (!flags.dryRun && steps.some(({ content }) => content))
        process.stdout.write('\nRead them, then commit them. `lineage-guard pii` shows where the PII flows.\n');
    });
}

function carryOut(root: string, { file, content, note }: Step, { dryRun }: Flags): string {
  const shown = visible(path.relative('.', path.join(root, file)));
  if (content === undefined) return `${dryRun ? '# ' : ''}Kept ${shown}: ${note}\n`;
  if (dryRun) return `# Would write ${shown}: ${note}\n${content}\n`;
  writeFile(path.join(root, file), content, 'wx');
  return `Wrote ${shown}: ${note}\n`;
}

async function configStep(root: string, { dialect }: Flags): Promise<Step> {
  const existing = CONFIG_FILES.find((file) => isThere(root, file));
  if (existing) return { file: existing, note: 'it is already there' };
  const analysis = await withProgress((onProgress) => analyseTree(diskTree(root), { dialect, onProgress }));
  const document = lineageDocument(analysis);
  const columns = columnsToMark(document);
  const note =
    analysis.project.units.length === 0
      ? 'no SQL was found yet'
      : `${document.dialect} SQL, ${count(columns.length, 'suspected PII column')}`;
  return { file: 'lineage-guard.yml', content: starterConfig(document.dialect, columns), note };
}

function workflowStep(root: string): Step {
  const own = `${WORKFLOWS}/lineage-guard.yml`;
  if (isThere(root, own)) return { file: own, note: 'it is already there' };
  const folder = path.join(root, WORKFLOWS);
  const running = (fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : []).find(
    (entry) => entry.isFile() && USES_ACTION.test(fs.readFileSync(path.join(folder, entry.name), 'utf8')),
  );
  if (running) return { file: `${WORKFLOWS}/${running.name}`, note: 'it already runs the review' };
  return { file: own, content: STARTER_WORKFLOW, note: 'reviews each pull request' };
}

/** A dangling link counts. */
function isThere(root: string, file: string): boolean {
  return fs.lstatSync(path.join(root, file), { throwIfNoEntry: false }) !== undefined;
}
