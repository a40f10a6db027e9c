import type { FileEntry, FileTree } from '../project/file-tree.js';
import type { Blobs } from './blobs.js';
import type { Git } from './command.js';
import { kindOfMode, listedTree, records } from './listed-tree.js';

/** The files of a commit, given by its full id. */
export function commitTree(git: Git, blobs: Blobs, commit: string): FileTree {
  return listedTree(blobs, async () =>
    records(await git.text(['ls-tree', '-r', '-z', '--full-tree', commit])).map(toEntry),
  );
}

/** `<mode> <type> <id>\t<path>` */
function toEntry(record: string): FileEntry {
  const tab = record.indexOf('\t');
  const [mode = '', , contentId] = record.slice(0, tab).split(' ');
  return { path: record.slice(tab + 1), kind: kindOfMode(mode), contentId };
}
