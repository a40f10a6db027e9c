import fs from 'node:fs';
import path from 'node:path';
import type { FileEntry, FileTree } from '../project/file-tree.js';
import type { Blobs } from './blobs.js';
import type { Git } from './command.js';
import { kindOfMode, listedTree, records } from './listed-tree.js';

const LIST_FILES = ['ls-files', '-z', '-t', '--stage', '--modified', '--others', '--exclude-standard'];
/** Tags of files that are as the index has them: checked out, or left out by a sparse checkout. */
const AS_INDEXED = new Set(['H', 'S']);

/**
 * What `git add --all` would commit. An unmodified file is read from its blob, so that it equals the same file of a
 * commit whatever line endings the checkout gave it. `git` must run at the repository's root.
 */
export function workTree(git: Git, blobs: Blobs): FileTree {
  return listedTree(
    blobs,
    () => listFiles(git),
    async (entry) => {
      const file = path.join(git.directory, entry.path);
      return entry.kind === 'symlink' ? fs.promises.readlink(file, 'buffer') : fs.promises.readFile(file);
    },
  );
}

async function listFiles(git: Git): Promise<FileEntry[]> {
  const entries = new Map<string, FileEntry | undefined>();
  // `? <path>` when untracked, else `<tag> <mode> <id> <stage>\t<path>`; a modified file comes again, tagged `C`.
  for (const record of records(await git.text(LIST_FILES))) {
    const untracked = record.startsWith('?');
    const start = untracked ? 2 : record.indexOf('\t') + 1;
    const file = record.slice(start).replace(/\/$/, '');
    const [tag = '', mode = '', contentId] = record.slice(0, start).split(' ');
    const kind = kindOfMode(mode);
    const indexed = AS_INDEXED.has(tag) || kind === 'submodule';
    entries.set(file, indexed ? { path: file, kind, contentId } : onDisk(git.directory, file, untracked));
  }
  return [...entries.values()].filter((entry) => entry !== undefined).sort((a, b) => (a.path < b.path ? -1 : 1));
}

function onDisk(root: string, file: string, untracked: boolean): FileEntry | undefined {
  const stats = statIfPresent(path.join(root, file));
  if (stats?.isFile()) return { path: file, kind: 'file', size: stats.size };
  if (stats?.isSymbolicLink()) return { path: file, kind: 'symlink', size: stats.size };
  // git lists an untracked folder only when it is a repository of its own.
  return untracked && stats?.isDirectory() ? { path: file, kind: 'submodule' } : undefined;
}

function statIfPresent(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw error;
  }
}
