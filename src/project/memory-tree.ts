import type { FileTree } from './file-tree.js';

/** A tree of the given files, keyed by path. */
export function memoryTree(files: Readonly<Record<string, string | Uint8Array>>): FileTree {
  const encoder = new TextEncoder();
  const contents = new Map(
    Object.entries(files).map(([path, content]) => [
      path,
      typeof content === 'string' ? encoder.encode(content) : content,
    ]),
  );
  return {
    list: async () => [...contents].map(([path, bytes]) => ({ path, kind: 'file', size: bytes.length })),
    read: async (paths) =>
      new Map(
        paths.flatMap((path) => {
          const bytes = contents.get(path);
          return bytes ? [[path, bytes] as const] : [];
        }),
      ),
  };
}

/** Lays files that the user handed over on a tree. They are analysed whatever `include` and `exclude` say. */
export function withGivenFiles(tree: FileTree, files: Readonly<Record<string, string | Uint8Array>>): FileTree {
  if (Object.keys(files).length === 0) return tree;
  const given = memoryTree(files);
  const isOwn = (path: string): boolean => !Object.hasOwn(files, path);
  return {
    list: async () => [
      ...(await tree.list()).filter(({ path }) => isOwn(path)),
      ...(await given.list()).map((entry) => ({ ...entry, given: true })),
    ],
    read: async (paths) => new Map([...(await tree.read(paths.filter(isOwn))), ...(await given.read(paths))]),
    sizes: tree.sizes?.bind(tree),
  };
}
