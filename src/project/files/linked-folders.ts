import { append } from '../../graph/collections.js';
import { LIMITS } from '../limits.js';
import { foldersAbove, isWithin, joinPath } from './paths.js';
import type { TextFiles } from './text-files.js';

/**
 * Widens a selection to the files that it reaches through a link to a folder, so that `sql/more -> ../elsewhere`
 * hides nothing from `include: [sql]`. They are read once, under their own paths.
 */
export async function throughLinks(
  files: TextFiles,
  selected: (path: string) => boolean,
): Promise<(path: string) => boolean> {
  const linksTo = new Map<string, string[]>();
  for (const { path, kind } of files.entries.values()) {
    const target = kind === 'symlink' ? await files.follow(path) : undefined;
    if (!target || !('path' in target) || files.entries.has(target.path) || isWithin(path, target.path)) continue;
    append(linksTo, target.path, path);
  }
  if (linksTo.size === 0) return selected;
  return (path) => {
    // Every name of the file: a link may itself lie in a linked folder.
    const names = new Set([path]);
    for (const name of names) {
      if (selected(name) || names.size > LIMITS.namesThroughLinks) return true;
      for (const folder of foldersAbove(name))
        for (const link of linksTo.get(folder) ?? []) names.add(joinPath(link, name.slice(folder.length + 1)));
    }
    return false;
  };
}
