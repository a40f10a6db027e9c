import fs from 'node:fs';
import path from 'node:path';
import { outsideFile, relativeInside } from '../host/disk-project.js';
import { diskTree } from '../host/disk-tree.js';
import type { FileTree } from '../project/file-tree.js';
import { requirePaths } from '../project/files/require-paths.js';
import { withGivenFiles } from '../project/memory-tree.js';
import type { TreeReview, TreeReviewOptions } from './review-refs.js';
import { reviewTrees } from './review-trees.js';

/**
 * Reviews two folders. A path or the config may be given from their roots, or as a path into either.
 * A config that lies in neither holds for both.
 */
export async function reviewFolders(base: string, head: string, options: TreeReviewOptions = {}): Promise<TreeReview> {
  const fromRoots = (given: string): string | undefined => {
    if (!path.isAbsolute(given) && [head, base].some((side) => fs.existsSync(path.join(side, given)))) return given;
    return relativeInside(head, given) ?? relativeInside(base, given);
  };
  const { configFile: config } = options;
  const own = config === undefined ? undefined : fromRoots(config);
  const shared = config === undefined || own !== undefined ? undefined : outsideFile(config);
  const treeOf = (side: string): FileTree =>
    withGivenFiles(diskTree(side), shared ? { [shared.path]: shared.content } : {});
  const trees = [treeOf(base), treeOf(head)] as const;
  const paths = options.paths?.map((given) => fromRoots(given) ?? given);
  await requirePaths(trees, paths);
  return reviewTrees(...trees, {
    labels: { base, head },
    ...options,
    paths,
    configFile: own ?? shared?.path,
  });
}
