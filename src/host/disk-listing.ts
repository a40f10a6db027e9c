import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { folderOf, foldersAbove, INSTALLED_FOLDERS, isDbtProjectFile, joinPath } from '../project/files/paths.js';

export interface ListingOptions {
  /** Files and folders that the user asked for by name, which are listed even where git ignores them. */
  readonly named?: readonly string[];
  /** List `named` alone, since the folder is no project but only what they have in common. */
  readonly onlyNamed?: boolean;
}

/** What dbt installs or writes beside its project file. Git ignores these, and they sharpen the analysis. */
const DBT_EXTRAS = ['dbt_packages', 'dbt_modules', 'target/manifest.json', 'target/catalog.json'];

/** The paths of the files under a folder. */
export function listFolder(root: string, { named = [], onlyNamed }: ListingOptions): string[] {
  const listed = onlyNamed ? [] : (unignoredFiles(root) ?? walk(root, ''));
  const extras = listed
    .filter(isDbtProjectFile)
    .flatMap((file) => DBT_EXTRAS.map((to) => joinPath(folderOf(file), to)));
  const unlisted = new Set([...named, ...extras]);
  for (const file of listed) {
    if (unlisted.size === 0) break;
    for (const start of [file, ...foldersAbove(file)]) unlisted.delete(start);
  }
  return [...listed, ...[...unlisted].flatMap((start) => walk(root, start))];
}

/** Undefined where git has nothing to say: outside a work tree, in an ignored folder, or when it is not installed. */
function unignoredFiles(root: string): string[] | undefined {
  if (workTreeOf(root) === undefined) return undefined;
  const git = spawnSync(
    'git',
    ['-c', 'core.fsmonitor=false', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'],
    { cwd: root, encoding: 'utf8', maxBuffer: Infinity, stdio: ['ignore', 'pipe', 'ignore'] },
  );
  const files = git.status === 0 ? git.stdout.split('\0').filter((file) => file !== '' && file !== './') : [];
  return files.length > 0 ? files : undefined;
}

/** The root of the git work tree that holds a folder. */
export function workTreeOf(folder: string): string | undefined {
  return closestFolderWith(folder, ['.git']);
}

/** The nearest folder, from `start` upwards, that holds one of these. */
export function closestFolderWith(start: string, names: readonly string[]): string | undefined {
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (names.some((name) => fs.existsSync(path.join(folder, name)))) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

function walk(root: string, start: string): string[] {
  const files: string[] = [];
  const folders = [start];
  if (start !== '' && !isFolder(path.join(root, start))) return [start];
  for (let folder = folders.pop(); folder !== undefined; folder = folders.pop()) {
    const children = childrenOf(path.join(root, folder));
    // A folder that cannot be opened stands for itself, so that it is reported.
    if (!children) files.push(folder);
    for (const child of children ?? []) {
      if (INSTALLED_FOLDERS.has(child.name)) continue;
      (child.isDirectory() ? folders : files).push(joinPath(folder, child.name));
    }
  }
  return files;
}

function isFolder(file: string): boolean {
  return fs.existsSync(file) && fs.lstatSync(file).isDirectory();
}

function childrenOf(folder: string): fs.Dirent[] | undefined {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return undefined;
  }
}
