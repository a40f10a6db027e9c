import fs from 'node:fs';
import path from 'node:path';
import type { FileEntry, FileTree } from '../project/file-tree.js';
import { comparePaths, folderOf } from '../project/files/paths.js';
import { UsageError } from '../project/usage-error.js';
import { listFolder } from './disk-listing.js';
import type { ListingOptions } from './disk-listing.js';

export interface DiskTreeOptions extends ListingOptions {
  /** The tree's files, from `folder`, when the caller knows them. Those that no longer exist are left out. */
  readonly files?: readonly string[];
}

/** A folder on disk. In a git work tree it leaves out what git ignores. It never follows a symbolic link. */
export function diskTree(folder: string, options: DiskTreeOptions = {}): FileTree {
  const root = path.resolve(folder);
  let listing: Map<string, FileEntry> | undefined;
  const entries = (): Map<string, FileEntry> => {
    if (!listing && !fs.statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
      throw new UsageError(`There is no folder "${folder}". Check its path.`);
    }
    return (listing ??= describeAll(root, options.files ?? listFolder(root, options)));
  };
  return {
    list: async () => [...entries().values()],
    read: async (paths) => {
      const contents = new Map<string, Uint8Array>();
      for (const file of paths) {
        const bytes = contentOf(root, entries().get(file));
        if (bytes) contents.set(file, bytes);
      }
      return contents;
    },
  };
}

// Many small files are read several times faster without the thread pool, hence the synchronous calls.
function contentOf(root: string, entry: FileEntry | undefined): Uint8Array | undefined {
  if (!entry || entry.kind === 'submodule') return undefined;
  const file = path.join(root, entry.path);
  try {
    return entry.kind === 'symlink' ? fs.readlinkSync(file, 'buffer') : fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

function describeAll(root: string, paths: readonly string[]): Map<string, FileEntry> {
  const realFolders = new Map([['', true]]);
  // Git may still list files under a folder that has since been replaced by a link.
  const isRealFolder = (folder: string): boolean => {
    const real =
      realFolders.get(folder) ??
      (!folder.endsWith('/..') &&
        folder !== '..' &&
        isRealFolder(folderOf(folder)) &&
        statOf(root, folder)?.isDirectory() === true);
    realFolders.set(folder, real);
    return real;
  };
  const entries = new Map<string, FileEntry>();
  for (const file of paths.map((listed) => listed.replace(/\/$/, '')).sort(comparePaths)) {
    const stat = isRealFolder(folderOf(file)) ? statOf(root, file) : undefined;
    if (stat?.isFile()) entries.set(file, { path: file, kind: 'file', size: stat.size });
    else if (stat?.isSymbolicLink()) entries.set(file, { path: file, kind: 'symlink' });
    else if (stat?.isDirectory()) entries.set(file, { path: file, kind: 'submodule' });
    // A name that is not UTF-8 cannot be opened. It stays, so that it is reported.
    else if (!stat && file.includes('\ufffd')) entries.set(file, { path: file, kind: 'file' });
  }
  return entries;
}

function statOf(root: string, file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(`${root}/${file}`, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
