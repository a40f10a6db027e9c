import { posix } from 'node:path';
import picomatch from 'picomatch';
import { folderOf, foldersAbove, INSTALLED_FOLDERS, isDbtProjectFile, isWithin, joinPath } from '../files/paths.js';
import { textOf, textsOf } from './data.js';
import type { Mapping } from './data.js';

export type FolderKind = 'macro' | 'model' | 'snapshot' | 'seed' | 'analysis' | 'test' | 'docs';

/** For each kind its setting, the name that the setting once had, and its default. */
const FOLDERS: readonly (readonly [FolderKind, string, string, readonly string[]])[] = [
  ['macro', 'macro-paths', '', ['macros']],
  ['model', 'model-paths', 'source-paths', ['models']],
  ['snapshot', 'snapshot-paths', '', ['snapshots']],
  ['seed', 'seed-paths', 'data-paths', ['seeds']],
  ['analysis', 'analysis-paths', '', ['analyses', 'analysis']],
  ['test', 'test-paths', '', ['tests']],
  ['docs', 'docs-paths', '', []],
];

export interface PlacedFile {
  readonly kind: FolderKind;
  readonly file: string;
  /** The folders between the configured one and the file. */
  readonly folders: readonly string[];
}

export function projectFilesIn(paths: readonly string[]): string[] {
  return paths.filter((path) => isDbtProjectFile(path) && !path.split('/').some((part) => INSTALLED_FOLDERS.has(part)));
}

/** `relative` as a path from the tree's root, which is the empty string. */
export function resolveIn(folder: string, relative: string): string {
  return posix
    .join(folder || '.', relative.replaceAll('\\', '/'))
    .replace(/\/$/, '')
    .replace(/^\.$/, '');
}

export function installFolders(folder: string, settings: Mapping): string[] {
  const given = textOf(settings['packages-install-path'] ?? settings['modules-path']);
  const folders = given === undefined || given.includes('{') ? [] : [resolveIn(folder, given)];
  return [...folders, joinPath(folder, 'dbt_packages'), joinPath(folder, 'dbt_modules')];
}

/** Sorts the files under a project's configured folders by kind. A file in another project's folder is that project's. */
export function placeFiles(
  folder: string,
  settings: Mapping,
  paths: readonly string[],
  projectFolders: ReadonlySet<string>,
): PlacedFile[] {
  return FOLDERS.flatMap(([kind, key, formerKey, defaults]) => {
    const given = settings[key] ?? settings[formerKey];
    const roots = new Set((given == null ? defaults : textsOf(given)).map((root) => resolveIn(folder, root)));
    const own = (path: string, root: string): boolean =>
      !foldersAbove(path).some((above) => above !== folder && projectFolders.has(above) && isWithin(above, root));
    return [...roots].flatMap((root) =>
      filesUnder(root, paths)
        .filter((path) => own(path, root))
        .map((file) => ({ kind, file, folders: folderOf(file).slice(root.length).split('/').filter(Boolean) })),
    );
  });
}

/** `paths` is sorted. */
export function filesUnder(folder: string, paths: readonly string[]): string[] {
  const prefix = joinPath(folder, '');
  let [low, high] = [0, paths.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((paths[middle] ?? '') < prefix) low = middle + 1;
    else high = middle;
  }
  while (paths[high]?.startsWith(prefix)) high++;
  return paths.slice(low, high);
}

const MOST_STARS = 6;

/** `.dbtignore` is written as `.gitignore` is. The last line that matches decides. */
export function ignoredBy(text: string, folder: string): (path: string) => boolean {
  const rules = text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => /^[^#]/.test(line) && line.length < 500 && line.split(/\*+/).length <= MOST_STARS)
    .flatMap((line) => {
      const pattern = line.replace(/^!/, '').replace(/\/$/, '');
      const glob = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
      const options = { dot: true, noextglob: true, nobrace: true, nonegate: true };
      const literal = glob.replace(/[()|+]/g, '\\$&');
      return pattern && glob
        ? { ignores: !line.startsWith('!'), matches: picomatch([literal, `${literal}/**`], options) }
        : [];
    });
  return (path) => rules.findLast(({ matches }) => matches(path.slice(joinPath(folder, '').length)))?.ignores ?? false;
}
