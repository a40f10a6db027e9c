import type { FileEntry, FileTree } from '../project/file-tree.js';
import { TextFiles } from '../project/files/text-files.js';
import type { Sides } from './sides.js';

/** The paths that matter and whose content differs. Files are read only where the listings cannot tell. */
export async function changedFiles(trees: Sides<FileTree>, matters: (path: string) => boolean): Promise<Set<string>> {
  const [base, head] = await Promise.all([TextFiles.of(trees.base), TextFiles.of(trees.head)]);
  const changed = new Set<string>();
  const doubtful: string[] = [];
  for (const path of new Set([...base.entries.keys(), ...head.entries.keys()])) {
    const same = sameByListing(base.entries.get(path), head.entries.get(path));
    if (same === true || !matters(path)) continue;
    if (same === false) changed.add(path);
    else doubtful.push(path);
  }
  const [before, after] = await Promise.all([trees.base.read(doubtful), trees.head.read(doubtful)]);
  for (const path of doubtful) if (!sameBytes(before.get(path), after.get(path))) changed.add(path);
  for (const { path, kind } of head.entries.values()) {
    const target = kind === 'symlink' && changed.size > 0 ? await head.follow(path) : undefined;
    if (target && 'path' in target && changed.has(target.path)) changed.add(path);
  }
  return changed;
}

function sameByListing(base: FileEntry | undefined, head: FileEntry | undefined): boolean | undefined {
  if (!base || !head || base.kind !== head.kind) return false;
  if (base.contentId !== undefined && head.contentId !== undefined) return base.contentId === head.contentId;
  if (base.kind === 'submodule') return true;
  return base.size !== undefined && head.size !== undefined && base.size !== head.size ? false : undefined;
}

function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a !== undefined && b !== undefined && Buffer.compare(a, b) === 0;
}
