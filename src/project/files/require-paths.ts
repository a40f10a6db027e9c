import type { FileTree } from '../file-tree.js';
import { nearest } from '../nearest.js';
import { UsageError } from '../usage-error.js';
import { cleanPattern, pathMatcher } from './globs.js';
import { foldersAbove } from './paths.js';

/** Refuses a path that names nothing in any of the trees: a slip of the keys must not pass as an empty review. */
export async function requirePaths(trees: readonly FileTree[], paths: readonly string[] = []): Promise<void> {
  const named = paths.filter((path) => cleanPattern(path) !== '');
  if (named.length === 0) return;
  const files = (await Promise.all(trees.map((tree) => tree.list()))).flat().map(({ path }) => path);
  const missing = named.find((path) => !files.some(pathMatcher([path])));
  if (missing === undefined) return;
  const [guess] = nearest(missing, new Set(files.flatMap((file) => [file, ...foldersAbove(file).slice(0, -1)])));
  const advice =
    guess === undefined
      ? 'Check its path. A branch or commit goes after --base or --head.'
      : `Did you mean "${guess}"?`;
  throw new UsageError(`Neither side has a file or folder "${missing}". ${advice}`);
}
