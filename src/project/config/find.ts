import type { FileTree } from '../file-tree.js';
import { cleanPattern } from '../files/globs.js';
import { TextFiles } from '../files/text-files.js';
import { UsageError } from '../usage-error.js';
import { ConfigError } from './error.js';
import { CONFIG_FILES, DEFAULT_CONFIG } from './model.js';
import type { FoundConfig } from './model.js';

export interface ConfigSearch {
  /** A path from the tree's root, in place of the usual ones. */
  readonly file?: string;
  /** A tree that lacks `file` gets the defaults, as the base of the pull request that adds it does. */
  readonly optional?: boolean;
}

/** The tree's config, or the defaults. A bad one throws a `ConfigError`. */
export async function findConfig(tree: FileTree, { file, optional }: ConfigSearch = {}): Promise<FoundConfig> {
  const files = await TextFiles.of(tree);
  const found = (file ? [cleanPattern(file)] : CONFIG_FILES).find((path) => files.entries.has(path));
  if (found === undefined) {
    if (!file || optional) return { config: DEFAULT_CONFIG, lineOf: () => 1 };
    throw new UsageError(`There is no config file "${file}". Check its path, or leave it out to use the defaults.`);
  }
  const text = (await files.read([found])).get(found);
  if (text === undefined)
    throw new ConfigError(found, [{ line: 1, message: `Not read: ${files.refused.get(found)}.` }]);
  // YAML and zod are loaded only for a project that has a config.
  const { parseConfig } = await import('./parse.js');
  return parseConfig(text, found);
}
