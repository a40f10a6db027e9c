import fs from 'node:fs';
import path from 'node:path';
import { CONFIG_FILES } from '../project/config/model.js';
import type { FileTree } from '../project/file-tree.js';
import { isGlob } from '../project/files/globs.js';
import { withGivenFiles } from '../project/memory-tree.js';
import { nearest } from '../project/nearest.js';
import { UsageError } from '../project/usage-error.js';
import { closestFolderWith } from './disk-listing.js';
import { diskTree } from './disk-tree.js';

export interface LocatedProject {
  readonly tree: FileTree;
  /** From the tree's root. None means everything. */
  readonly paths: readonly string[];
  readonly configFile?: string;
}

export interface LocateOptions {
  /** What `paths` and `configFile` start from. Default: the current folder. */
  readonly cwd?: string;
  readonly configFile?: string;
}

/** A file or folder that exists, and the glob below it, if one was typed. */
interface Target {
  readonly start: string;
  readonly glob: string;
}

/** The project around the files, folders or globs that a user typed; with none, around `cwd`. */
export function locateProject(typed: readonly string[], options: LocateOptions = {}): LocatedProject {
  const cwd = fs.realpathSync.native(options.cwd ?? '.');
  const targets = (typed.length > 0 ? typed : ['.']).map((given) => targetOf(given, cwd));
  const common = targets.map(({ start }) => (isFolder(start) ? start : path.dirname(start))).reduce(commonFolder);
  const marked = projectRoot(common);
  const root = marked ?? (relativeInside(cwd, common) === undefined ? common : cwd);
  const named = targets.map(({ start }) => relativeInside(root, start) ?? '');
  const paths = targets.map(({ glob }, at) => [named[at], glob].filter(Boolean).join('/'));
  const linked = targets.flatMap(({ start }) => relativeInside(root, fs.realpathSync.native(start)) ?? []);
  const tree = diskTree(root, { named: [...new Set([...named, ...linked])], onlyNamed: marked === undefined });
  const config = options.configFile === undefined ? undefined : outsideFile(options.configFile, cwd, root);
  return {
    tree: config ? withGivenFiles(tree, { [config.path]: config.content }) : tree,
    paths: paths.includes('') ? [] : paths,
    configFile: config?.path,
  };
}

/** The nearest folder upwards with a config, or a git work tree's root; outside both, a dbt project. */
function projectRoot(start: string): string | undefined {
  const found = closestFolderWith(start, [...CONFIG_FILES, '.git']) ?? closestFolderWith(start, ['dbt_project.yml']);
  return found !== undefined && path.basename(found) === '.github' ? path.dirname(found) : found;
}

/** A config that the user named, which may lie anywhere, with its path from `root`. */
export function outsideFile(given: string, cwd = '.', root = cwd): { path: string; content: Uint8Array } {
  const file = path.resolve(cwd, given);
  if (!fs.existsSync(file) || isFolder(file))
    throw new UsageError(`There is no config file "${given}". ${adviceOn(given, cwd)}`);
  return { path: slashed(path.relative(root, file)), content: fs.readFileSync(file) };
}

/** The path of `file` from `folder`, with `/`; undefined when it lies outside. */
export function relativeInside(folder: string, file: string): string | undefined {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] === '..' || path.isAbsolute(relative) ? undefined : slashed(relative);
}

function targetOf(given: string, cwd: string): Target {
  const parts = slashed(given).split('/');
  const firstGlob = fs.existsSync(path.resolve(cwd, given)) ? -1 : parts.findIndex(isGlob);
  const start = path.resolve(cwd, firstGlob < 0 ? given : parts.slice(0, firstGlob).join('/'));
  if (!fs.existsSync(start)) throw new UsageError(`There is no file or folder "${given}". ${adviceOn(given, cwd)}`);
  // A folder that the user names is meant, even through a link. A linked file is left to the tree's own rules.
  const real = isFolder(start)
    ? fs.realpathSync.native(start)
    : path.join(fs.realpathSync.native(path.dirname(start)), path.basename(start));
  return { start: real, glob: firstGlob < 0 ? '' : parts.slice(firstGlob).join('/') };
}

function adviceOn(missing: string, cwd: string): string {
  const folder = path.resolve(cwd, path.dirname(missing));
  const [guess] = nearest(path.basename(missing), isFolder(folder) ? fs.readdirSync(folder) : []);
  if (guess === undefined || guess === path.basename(missing)) return 'Check its path.';
  return `Did you mean "${path.join(path.dirname(missing), guess)}"?`;
}

function commonFolder(one: string, other: string): string {
  let folder = one;
  while (relativeInside(folder, other) === undefined) {
    if (folder === path.dirname(folder)) throw new UsageError('The paths lie on different drives. Give one at a time.');
    folder = path.dirname(folder);
  }
  return folder;
}

const slashed = (file: string): string => file.split(path.sep).join('/');
const isFolder = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isDirectory();
