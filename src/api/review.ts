import { memoryTree } from '../project/memory-tree.js';
import { UsageError } from '../project/usage-error.js';
import type { Review } from '../review/model.js';
import type { ReviewedTrees, ReviewTreesOptions } from './review-trees.js';

/** The content of files, by their path from the root. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** Give refs, both folders, or both sets of files. With none, it is the default branch against the work tree. */
export interface ReviewOptions extends Omit<ReviewTreesOptions, 'onProgress'> {
  /** A folder in the git repository. Default: the current one. */
  readonly cwd?: string;
  /** The head is compared with where it left this ref. Default: the default branch. */
  readonly base?: string;
  /** Default: the work tree, untracked files included. */
  readonly head?: string;
  readonly baseDir?: string;
  readonly headDir?: string;
  readonly baseFiles?: Files;
  readonly headFiles?: Files;
}

/** Reviews a change as the Action and `lineage-guard diff` do. A gate that fails is a `verdict`, not an exception. */
export async function review(options: ReviewOptions = {}): Promise<Review> {
  return (await compare(options)).review;
}

async function compare(options: ReviewOptions): Promise<ReviewedTrees> {
  const { cwd, base, head, baseDir, headDir, baseFiles, headFiles, ...rest } = options;
  const [refs, folders, files] = [cwd ?? base ?? head, baseDir ?? headDir, baseFiles ?? headFiles].map(
    (given) => given !== undefined,
  );
  if (!folders && !files) return (await import('./review-refs.js')).reviewRefs({ ...rest, cwd, base, head });
  if (!refs && !files && baseDir !== undefined && headDir !== undefined) {
    return (await import('./review-folders.js')).reviewFolders(baseDir, headDir, rest);
  }
  if (!refs && !folders && baseFiles && headFiles) {
    return (await import('./review-trees.js')).reviewTrees(memoryTree(baseFiles), memoryTree(headFiles), rest);
  }
  throw new UsageError('Give refs (cwd, base, head), or both baseDir and headDir, or both baseFiles and headFiles.');
}
