import fs from 'node:fs';
import path from 'node:path';
import { defaultBranch, forkPoint, resolveRef } from '../git/refs.js';
import { Repository } from '../git/repository.js';
import { requirePaths } from '../project/files/require-paths.js';
import { UsageError } from '../project/usage-error.js';
import { reviewTrees } from './review-trees.js';

export type TreeReviewOptions = NonNullable<Parameters<typeof reviewTrees>[2]>;
export type TreeReview = Awaited<ReturnType<typeof reviewTrees>>;

export interface ReviewRefsOptions extends TreeReviewOptions {
  /** A folder in the repository, which `paths` and `configFile` start from. Default: the current one. */
  readonly cwd?: string;
  /** The head is compared with where it left this ref. Default: the default branch. */
  readonly base?: string;
  /** Default: the work tree, untracked files included. */
  readonly head?: string;
}

/** Reviews two states of a git repository, which is read as objects and left as it is. */
export async function reviewRefs(options: ReviewRefsOptions = {}): Promise<TreeReview> {
  const { cwd = process.cwd(), base, head, paths, configFile, ...rest } = options;
  const repository = await Repository.open(path.resolve(cwd));
  const headCommit = await resolveRef(repository, head ?? 'HEAD');
  const baseTip = await resolveRef(repository, base ?? (await defaultBranch(repository)));
  const baseCommit = await forkPoint(repository, baseTip, headCommit);
  const headTree = head === undefined ? repository.workTree() : repository.tree(headCommit);
  const named = paths?.map((given) => fromRoot(repository, given));
  await requirePaths([repository.tree(baseCommit), headTree], named);
  return reviewTrees(repository.tree(baseCommit), headTree, {
    labels: { base: baseCommit, head: head === undefined ? 'work tree' : headCommit },
    ...rest,
    paths: named,
    configFile: configFile === undefined ? undefined : fromRoot(repository, configFile),
  });
}

/** A path as the user typed it, made relative to the repository's root. */
function fromRoot(repository: Repository, given: string): string {
  const root = fs.realpathSync.native(repository.git.directory);
  const full = path.isAbsolute(given) && fs.existsSync(given) ? fs.realpathSync.native(given) : given;
  const relative = path.relative(root, path.resolve(root, repository.prefix, full));
  const parts = relative.split(path.sep);
  if (parts[0] === '..' || path.isAbsolute(relative)) {
    throw new UsageError(`${given} is outside the repository at ${root}. Give a path inside it.`);
  }
  return parts.join('/') || '.';
}
