const SQL_FILE =
  /\.(sql|ddl|dml|hql|bql|bqsql|psql|pgsql|plpgsql|plsql|pls|pks|pkb|prc|tsql|mysql|sparksql|bteq|btq)(\.(j2|jinja2?|tpl|tmpl))?$/i;

/**
 * Folders of installed software, known by name alone: were a marker file enough, a pull request
 * could add one to hide the folder's SQL.
 */
export const INSTALLED_FOLDERS: ReadonlySet<string> = new Set([
  '.git',
  'node_modules',
  'site-packages',
  '.venv',
  'venv',
  '.tox',
  '.nox',
  '__pycache__',
  '.ipynb_checkpoints',
  '.terraform',
]);

export const isSqlFile = (path: string): boolean => SQL_FILE.test(path);
export const isPythonFile = (path: string): boolean => /\.(py|ipynb)$/i.test(path);
export const isDbtProjectFile = (path: string): boolean => /(^|\/)dbt_project\.ya?ml$/i.test(path);

export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
/** The root is the empty string. */
export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
export const joinPath = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`);
/** A SQL file's name without its ending. */
export const stemOf = (path: string): string => nameOf(path).replace(SQL_FILE, '');

export function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || (path.startsWith(folder) && path[folder.length] === '/');
}

/** The folders that hold `path`, innermost first, ending with the root. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let rest = path; rest !== '';) folders.push((rest = folderOf(rest)));
  return folders;
}

/** Orders by code unit, which is the same on every machine. */
export const comparePaths = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
