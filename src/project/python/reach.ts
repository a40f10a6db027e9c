import { append, ensure, reachable } from '../../graph/collections.js';
import type { Definition } from './outline.js';

export interface Reach {
  /** The files with code that may come to data. */
  readonly files: ReadonlySet<string>;
  /** For each file, the names in it through which it may. */
  readonly names: ReadonlyMap<string, ReadonlySet<string>>;
}

/**
 * Tells by names alone which code can come to data: whatever makes a data call, and whatever uses the
 * name of such code from its own module or one that it imports, however indirectly.
 */
export function findReach(
  outlines: ReadonlyMap<string, readonly Definition[]>,
  importers: ReadonlyMap<string, readonly string[]>,
): Reach {
  const files = new Set<string>();
  const names = new Map<string, Set<string>>();
  const users = new Map<string, { file: string; definition: Definition }[]>();
  const found = new Map<Definition, string>();
  for (const [file, definitions] of outlines) {
    for (const definition of definitions) {
      if (definition.direct) found.set(definition, file);
      const user = { file, definition };
      for (const word of definition.words) append(users, word, user);
    }
  }
  const audiences = new Map<string, Set<string>>();
  for (const [{ names: own, alias }, home] of found) {
    if (!alias) files.add(home);
    const audience = ensure(audiences, home, () => reachable([home], (file) => importers.get(file) ?? []));
    for (const name of own) {
      const waiting = (users.get(name) ?? []).filter(({ file, definition }) => {
        if (!audience.has(file)) return true;
        ensure(names, file, () => new Set()).add(name);
        found.set(definition, file);
        return false;
      });
      users.set(name, waiting);
    }
  }
  return { files, names };
}
