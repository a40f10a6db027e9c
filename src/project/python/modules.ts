import { append, ensure, unique } from '../../graph/collections.js';
import { folderOf, foldersAbove, joinPath, nameOf } from '../files/paths.js';

/** Where a project's own packages are commonly put on the import path. */
const SOURCE_ROOTS = ['', 'src', 'dags', 'plugins', 'include', 'lib'];
const LIBRARIES =
  /^(pandas|pyspark|numpy|duckdb|sqlalchemy|airflow|google|os|sys|json|csv|datetime|logging|typing|re|io|hashlib)(\.|$)/;

/** Finds the project's own modules by their import names. */
export class Modules {
  private readonly files = new Set<string>();
  private readonly folders = new Set<string>();
  private readonly byName = new Map<string, string[]>();
  /** The last part of every module's and package's name. */
  private readonly lastParts = new Set<string>();
  private readonly found = new Map<string, { readonly file?: string } | undefined>();

  constructor(paths: readonly string[]) {
    for (const path of paths) {
      if (!path.endsWith('.py')) continue;
      this.files.add(path);
      for (const folder of foldersAbove(path)) this.folders.add(folder);
      append(this.byName, path.slice(path.lastIndexOf('/') + 1), path);
    }
    for (const path of [...this.folders, ...this.files]) this.lastParts.add(nameOf(path).replace(/\.py$/, ''));
  }

  /** A folder with no `__init__.py` is a package with no file. */
  find(importer: string, dotted: string): { readonly file?: string } | undefined {
    const last = dotted.slice(Math.max(dotted.lastIndexOf('.'), dotted.lastIndexOf('/')) + 1);
    // A folder that is merely named after a library, such as `airflow/`, does not hide it.
    if ((last !== '' && !this.lastParts.has(last)) || LIBRARIES.test(dotted)) return undefined;
    return ensure(this.found, `${importer}\0${dotted}`, () => this.search(importer, dotted));
  }

  private search(importer: string, dotted: string): { readonly file?: string } | undefined {
    const dots = /^\.*/.exec(dotted)?.[0].length ?? 0;
    const path = dotted.slice(dots).replaceAll('.', '/');
    const above = foldersAbove(importer);
    const roots =
      dots > 0
        ? above.slice(dots - 1, dots)
        : above.flatMap((folder) => SOURCE_ROOTS.map((root) => (root ? joinPath(folder, root) : folder)));
    const bases = roots.map((root) => (path ? joinPath(root, path) : root));
    const files = bases.flatMap((base) => [`${base}.py`, joinPath(base, '__init__.py')]);
    const file = files.find((each) => this.files.has(each) && (each !== importer || dots > 0));
    if (file !== undefined) return { file };
    if (bases.some((base) => this.folders.has(base))) return {};
    const [only, other] =
      dots > 0
        ? []
        : (this.byName.get(`${path.split('/').at(-1)}.py`) ?? []).filter(
            (each) => each !== importer && each.endsWith(`/${path}.py`),
          );
    return only !== undefined && other === undefined && !this.files.has(joinPath(folderOf(only), '__init__.py'))
      ? { file: only }
      : undefined;
  }

  /** The project's own modules among those that a file imports. */
  filesOf(importer: string, names: ImportedNames): string[] {
    return unique(names.flatMap((name) => this.find(importer, name)?.file ?? []));
  }
}

export type ImportedNames = readonly string[];

/** The dotted names that a text may import as modules, found without parsing it. */
export function importedNames(text: string): ImportedNames {
  const statements = text.matchAll(/\b(?:from +([\w.]+) +)?import +(\([^)]{0,2000}|[\w., *]+)/g);
  return [...statements].flatMap(([, from, list = '']) => {
    const names = list.match(/[\w.]+/g) ?? [];
    return from === undefined
      ? names
      : [from, ...names.map((name) => (from.endsWith('.') ? from + name : `${from}.${name}`))];
  });
}
