import { Option } from 'commander';
import type { Command } from 'commander';
import { renderReview, REVIEW_FORMATS } from '../../api/render.js';
import type { ReviewFormat } from '../../api/render.js';
import type { TreeReview } from '../../api/review-refs.js';
import { parseFailOn } from '../../project/config/choices.js';
import { FAIL_ON } from '../../project/config/model.js';
import type { FailOn } from '../../project/config/model.js';
import type { Progress } from '../../project/load.js';
import { UsageError } from '../../project/usage-error.js';
import { addOutputOptions, wantsColour, writeResult } from '../output.js';
import type { OutputFlags } from '../output.js';
import { withProgress } from '../progress.js';
import { addReadingOptions } from '../reading-options.js';
import type { ReadingFlags } from '../reading-options.js';

interface Flags extends ReadingFlags, OutputFlags<ReviewFormat> {
  readonly base?: string;
  readonly head?: string;
  readonly baseDir?: string;
  readonly headDir?: string;
  readonly failOn?: FailOn[];
}

const EXAMPLES = `
Examples:
  lineage-guard diff                                  this branch, with uncommitted work
  lineage-guard diff sql/ --base HEAD^ --head HEAD    the last commit, in one folder
  lineage-guard diff --base-dir old --head-dir new    two folders, without git

Exit codes: 0 passed, 1 the gate failed, 2 could not run.`;

export function define(command: Command): void {
  const folderOption = (flags: string, help: string): Option => new Option(flags, help).conflicts(['base', 'head']);
  command
    .description('Review a change as the Action does: new PII flows, what breaks, and the columns it reaches.')
    .argument('[paths...]', 'files, folders or globs (default: the whole repository)')
    .option('--base <ref>', 'compare with where the head left this ref (default: the default branch)')
    .option('--head <ref>', 'the commit to review (default: the work tree)')
    .addOption(folderOption('--base-dir <folder>', 'a folder to take as the base'))
    .addOption(folderOption('--head-dir <folder>', 'a folder to take as the head'))
    .option('--fail-on <list>', `${FAIL_ON.join(', ')} or none (default: the config's, else pii,breaking)`, addFailOn);
  addOutputOptions(addReadingOptions(command), REVIEW_FORMATS)
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: Flags) => {
      const { review, documents } = await withProgress((onProgress) => reviewOf(paths, flags, onProgress));
      writeResult(await renderReview(review, flags.format, { colour: wantsColour(flags), documents }), flags);
      if (review.verdict === 'fail') process.exitCode = 1;
    });
}

const addFailOn = (text: string, earlier: FailOn[] = []): FailOn[] => [...earlier, ...parseFailOn(text)];

async function reviewOf(paths: string[], flags: Flags, onProgress?: Progress): Promise<TreeReview> {
  const { base, head, baseDir, headDir, config, dialect, failOn } = flags;
  const options = { dialect, failOn, variables: flags.var, onProgress };
  if (baseDir === undefined && headDir === undefined) {
    const { reviewRefs } = await import('../../api/review-refs.js');
    return reviewRefs({ ...options, base, head, paths, configFile: config });
  }
  if (baseDir === undefined || headDir === undefined)
    throw new UsageError('--base-dir and --head-dir go together. Give both, or use --base and --head for git refs.');
  const { reviewFolders } = await import('../../api/review-folders.js');
  return reviewFolders(baseDir, headDir, { ...options, paths, configFile: config });
}
