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
