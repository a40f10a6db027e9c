import type { FileEntry, FileTree } from '../project/file-tree.js';
import type { Blobs } from './blobs.js';

export function kindOfMode(mode: string): FileEntry['kind'] {
  if (mode === '120000') return 'symlink';
  return mode === '160000' ? 'submodule' : 'file';
}

/** The records of a `-z` listing. */
export function records(output: string): string[] {
  return output.split('\0').slice(0, -1);
}

/** A tree whose files are blobs where they have a content id, and come from `readLoose` where they have none. */
export function listedTree(
  blobs: Blobs,
  list: () => Promise<readonly FileEntry[]>,
  readLoose?: (entry: FileEntry) => Promise<Uint8Array>,
): Required<FileTree> {
  let listing: Promise<readonly FileEntry[]> | undefined;
  let byPath: Map<string, FileEntry> | undefined;
  const listOnce = (): Promise<readonly FileEntry[]> => (listing ??= list());

  async function collect<T>(
    paths: readonly string[],
    ofBlobs: (ids: string[]) => Promise<ReadonlyMap<string, T>>,
    ofLoose: (entry: FileEntry) => Promise<T> | T | undefined,
  ): Promise<Map<string, T>> {
    const all = await listOnce();
    const known = (byPath ??= new Map(all.map((entry) => [entry.path, entry])));
    const entries = paths.flatMap((path) => known.get(path) ?? []).filter((entry) => entry.kind !== 'submodule');
    const byId = await ofBlobs(entries.flatMap((entry) => entry.contentId ?? []));
    const found = new Map<string, T>();
    for (const entry of entries) {
      const value = entry.contentId === undefined ? await ofLoose(entry) : byId.get(entry.contentId);
      if (value !== undefined) found.set(entry.path, value);
    }
    return found;
  }

  return {
    list: listOnce,
    sizes: (paths) =>
      collect(
        paths,
        (ids) => blobs.sizes(ids),
        (entry) => entry.size,
      ),
    read: (paths) =>
      collect(
        paths,
        (ids) => blobs.read(ids),
        (entry) => readLoose?.(entry),
      ),
  };
}
