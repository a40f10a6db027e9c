import fs from 'node:fs';
import path from 'node:path';
import type { FileTree } from '../project/file-tree.js';
import { withGivenFiles } from '../project/memory-tree.js';
import { outsideFile, relativeInside } from './disk-project.js';
import { diskTree } from './disk-tree.js';

export interface Sides {
  readonly base: FileTree;
  readonly head: FileTree;
  readonly paths: readonly string[];
  readonly configFile?: string;
}

/**
 * Two folders to compare. A path or config may be given from their roots, or as a path into either.
 * A config that lies in neither holds for both.
 */
export function folderSides(baseDir: string, headDir: string, typed: readonly string[], config?: string): Sides {
  const folders = [headDir, baseDir];
  const withinSides = (given: string): string | undefined => {
    if (!path.isAbsolute(given) && folders.some((folder) => fs.existsSync(path.join(folder, given)))) return given;
    return folders.map((folder) => relativeInside(folder, given)).find((relative) => relative !== undefined);
  };
  const [base, head] = [diskTree(baseDir), diskTree(headDir)];
  const paths = typed.map((given) => withinSides(given) ?? given);
  const configFile = config === undefined ? undefined : withinSides(config);
  if (config === undefined || configFile !== undefined) return { base, head, paths, configFile };
  const shared = outsideFile(config);
  const given = { [shared.path]: shared.content };
  return { base: withGivenFiles(base, given), head: withGivenFiles(head, given), paths, configFile: shared.path };
}
