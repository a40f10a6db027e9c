import { findConfig } from '../../src/project/config/find.js';
import type { FileEntry, FileTree } from '../../src/project/file-tree.js';
import { loadProject } from '../../src/project/load.js';
import { memoryTree } from '../../src/project/memory-tree.js';

export type Entries = Record<string, string | Uint8Array | { link: string } | { submodule: true } | { size: number }>;

/** A tree that may hold links, submodules and files too large to load. `loaded` lists what was read. */
export function treeOf(entries: Entries): FileTree & { loaded: string[] } {
  const listing: FileEntry[] = [];
  const contents: Record<string, string | Uint8Array> = {};
  for (const [path, entry] of Object.entries<any>(entries)) {
    listing.push({
      path,
      kind: entry.submodule ? 'submodule' : typeof entry.link === 'string' ? 'symlink' : 'file',
      size: entry.size,
    });
    contents[path] = typeof entry === 'string' || entry instanceof Uint8Array ? entry : (entry.link ?? '');
  }
  const loaded: string[] = [];
  return {
    loaded,
    list: async () => listing,
    read: (paths) => (loaded.push(...paths), memoryTree(contents).read(paths)),
  };
}

export async function projectOf(entries: Entries, options = {}) {
  const tree = treeOf(entries);
  return loadProject(tree, { config: (await findConfig(tree)).config, ...options });
}

export const filesOf = async (entries: Entries, options = {}) =>
  (await projectOf(entries, options)).units.map(({ file }) => file);
