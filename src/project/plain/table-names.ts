import type { TableName } from '../../sql/tree.js';
import { folderOf, stemOf } from '../files/paths.js';

/** Files that are named after their folders: `project/dataset/table/query.sql`. */
const NAMED_BY_FOLDER = /^(query|view)$/i;
const MOST_FOLDERS = 3;
/** A top folder that holds the SQL, and is no project or dataset. */
const CONTAINER = /^(sql|src|queries|models|views|tables)$/i;
const TEST_FOLDER = /(^|\/)(tests?|__tests__)\//i;
const TEST_FILE = /(^|[_.-])(tests?|checks?|assert(ion)?s?)($|[_.-])/i;
const COMPANION_FILE = /^(udf|stored_procedure|bigeye_custom_rules)$/i;

/**
 * Tells the files whose queries only check a table. `checks.sql` is one beside a `query.sql`;
 * anywhere else it could as well be a table of checks.
 */
export function checkFinder(files: readonly string[], belowNamed: (file: string) => string): (file: string) => boolean {
  const tableFolders = new Set(files.filter(isNamedByFolder).map(folderOf));
  return (file) => {
    const stem = stemOf(file);
    if (COMPANION_FILE.test(stem)) return true;
    if (isNamedByFolder(file)) return /^(tests?|__tests__)\//i.test(belowNamed(file));
    if (TEST_FOLDER.test(belowNamed(file)) || /\.(tests?|checks?)$/i.test(stem)) return true;
    return TEST_FILE.test(stem) && tableFolders.has(folderOf(file));
  };
}

const LASTING_WRITE =
  /(^|;)[ \t]*(create\s+(or\s+(replace|alter)\s+)?((materialized|external|unlogged)\s+)?(table|view)|insert\s+(into|overwrite)|merge\s+into)\b/im;

/** A guess from the text alone, so that a file of DDL does not take a name from a bare query. */
export function looksLikeBareQuery(text: string): boolean {
  return !LASTING_WRITE.test(text) && /\b(select|from)\b/i.test(text);
}

/**
 * The table that each bare query builds. Files that would share a name take their folders as
 * qualifiers, until they differ. A file in `earlier` keeps the name that it had there.
 */
export function nameTables(files: readonly string[], earlier?: ReadonlyMap<string, TableName>): Map<string, TableName> {
  const names = new Map<string, TableName>();
  const taken = new Set<string>();
  const give = (file: string, name: TableName): void => {
    names.set(file, name);
    taken.add(keyOf(name));
  };
  for (const file of files) {
    const name = earlier?.get(file);
    if (name) give(file, name);
  }
  let waiting = files.filter((file) => !names.has(file));
  for (let qualifiers = 0; waiting.length > 0; qualifiers++) {
    const claims = waiting.map((file) => ({ file, name: candidate(file, qualifiers) }));
    const counts = new Map<string, number>();
    for (const { name } of claims) if (name) counts.set(keyOf(name), (counts.get(keyOf(name)) ?? 0) + 1);
    for (const { file, name } of claims) {
      if (!name) give(file, lastResort(file, taken));
      else if (counts.get(keyOf(name)) === 1 && !taken.has(keyOf(name))) give(file, name);
    }
    waiting = waiting.filter((file) => !names.has(file));
  }
  return names;
}

/** What a file's table is called when no other file wants that name. */
export const tableNameOf = (file: string): TableName => partsOf(file).own;

const keyOf = (name: TableName): string => name.join('.').toLowerCase();
const isNamedByFolder = (file: string): boolean => NAMED_BY_FOLDER.test(stemOf(file)) && file.includes('/');

/** Every part that the file's name could have, outermost first. `mart.orders.sql` has two of its own. */
function partsOf(file: string): { folders: string[]; own: string[] } {
  const folders = file.split('/').slice(0, -1);
  if (!isNamedByFolder(file)) {
    const own = stemOf(file).split('.').filter(Boolean);
    return { folders, own: own.length > 0 ? own : ['sql'] };
  }
  const own = folders.splice(-MOST_FOLDERS);
  const container = own.findLastIndex((folder, at) => at < own.length - 1 && CONTAINER.test(folder));
  return { folders: [...folders, ...own.splice(0, container + 1)], own };
}

function candidate(file: string, qualifiers: number): TableName | undefined {
  const { folders, own } = partsOf(file);
  return qualifiers > folders.length ? undefined : [...folders.slice(folders.length - qualifiers), ...own];
}

/** For a file with no folder left to tell it apart: one at the root, or one of `a.sql` and `A.SQL`. */
function lastResort(file: string, taken: ReadonlySet<string>): TableName {
  const { folders, own } = partsOf(file);
  const whole = [...folders, ...own];
  let name = whole;
  for (let copy = 2; taken.has(keyOf(name)); copy++) name = whole.with(-1, `${whole.at(-1)}_${copy}`);
  return name;
}
