import type { Config } from '../config/model.js';
import { cleanPattern, pathMatcher } from './globs.js';
import { folderOf, foldersAbove, INSTALLED_FOLDERS, isDbtProjectFile, isWithin, joinPath } from './paths.js';

export interface Selection {
  readonly config: Config;
  /** Files, folders or globs, from the tree's root. None means everything. */
  readonly paths?: readonly string[];
  /** In place of `config.include`: a file that any of these sets takes is included. An empty set takes everything. */
  readonly includes?: readonly (readonly string[])[];
}

/** Tells which of a tree's files are to be analysed. */
export function selector(allPaths: readonly string[], selection: Selection): (path: string) => boolean {
  const { config, paths = [], includes = [config.include] } = selection;
  const asked = paths.length === 0 ? () => true : pathMatcher(paths);
  const included = includes.some((set) => set.length === 0) ? () => true : pathMatcher(includes.flat());
  const excluded = pathMatcher(config.exclude);
  const compiled = allPaths
    .filter(isDbtProjectFile)
    .flatMap((file) => ['target/compiled', 'target/run'].map((name) => joinPath(folderOf(file), name)));
  const below = belowNamedPath(paths);
  const generated = (path: string): boolean => {
    const rest = below(path);
    if (rest.split('/').some((part) => INSTALLED_FOLDERS.has(part))) return true;
    return compiled.some((folder) => isWithin(path, folder) && path.length - rest.length <= folder.length);
  };
  return (path) => asked(path) && included(path) && !excluded(path) && !generated(path);
}

/** The part of a path under the file or folder that the user named. What they name, they mean, wherever it lies. */
export function belowNamedPath(paths: readonly string[]): (path: string) => string {
  const named = new Set(paths.map(cleanPattern));
  return (path) => {
    const start = named.size > 0 && [path, ...foldersAbove(path)].find((candidate) => named.has(candidate));
    return start ? path.slice(start.length + 1) : path;
  };
}
