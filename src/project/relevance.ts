import { CONFIG_FILES } from './config/model.js';
import type { FileTree } from './file-tree.js';
import { pathMatcher } from './files/globs.js';
import { throughLinks } from './files/linked-folders.js';
import { folderOf, isDbtProjectFile, isPythonFile, isSqlFile, isWithin, nameOf } from './files/paths.js';
import { selector } from './files/selection.js';
import type { Selection } from './files/selection.js';
import { TextFiles } from './files/text-files.js';

const INCLUDED_TEMPLATE = /\.(jinja2?|j2|inc|tpl|tmpl)$/i;
/** These name the adapter, and may stand above a dbt project. */
const DBT_TARGET = /(^|\/)(profiles\.yml|requirements\.(txt|in)|pyproject\.toml|Pipfile)$/;
const DBT_INPUT = /\.(ya?ml|csv|md)$|(^|\/)((manifest|catalog)\.json|\.dbtignore)$/i;

/**
 * Tells whether a change to a path could alter the analysis of this tree, from its listing and with
 * no parser loaded. For a pull request, a changed path matters when it does on either side.
 */
export async function relevanceIn(
  tree: FileTree,
  options: Selection & { readonly configFile?: string },
): Promise<(path: string) => boolean> {
  const files = await TextFiles.of(tree);
  const paths = [...files.entries.keys()];
  const selected = await throughLinks(files, selector(paths, options));
  const isCatalog = pathMatcher(options.config.catalog);
  const dbtProjects = paths.filter(isDbtProjectFile).map(folderOf);
  const scriptsMayReadSql = paths.some((path) => isPythonFile(path) && selected(path));
  const matters = (path: string): boolean => {
    if (path === options.configFile || CONFIG_FILES.includes(path) || isCatalog(path)) return true;
    if (nameOf(path) === '.sqlfluff' || nameOf(path) === 'sqitch.plan') return true;
    const isCode = isSqlFile(path) || isPythonFile(path);
    if (isCode && (selected(path) || (scriptsMayReadSql && isSqlFile(path)))) return true;
    if (INCLUDED_TEMPLATE.test(path) || (dbtProjects.length > 0 && DBT_TARGET.test(path))) return true;
    if (path.startsWith('.github/')) return false;
    return (isCode || DBT_INPUT.test(path)) && dbtProjects.some((folder) => isWithin(path, folder));
  };

  const linked = new Set<string>();
  for (const { path, kind } of files.entries.values()) {
    if (kind !== 'symlink') continue;
    // Any link may be a step on the way to a file that matters.
    linked.add(path);
    const target = matters(path) ? await files.follow(path) : undefined;
    if (target && 'path' in target) linked.add(target.path);
  }
  return (path) => linked.has(path) || matters(path);
}
