import { detectDialect } from '../sql/detect.js';
import type { Dialect } from '../sql/dialect.js';
import { DIALECTS, findDialect } from '../sql/dialects/index.js';
import { parseDialect } from './config/choices.js';
import { folderOf, foldersAbove, isSqlFile, nameOf } from './files/paths.js';
import type { ProjectFiles } from './frontend.js';

/** SQLFluff's names for what we call otherwise. Its `ansi` is its default, and so no evidence. */
const SQLFLUFF_NAMES = new Map([
  ['ansi', ''],
  ['sparksql', 'spark'],
  ['greenplum', 'postgres'],
  ['materialize', 'postgres'],
  ['impala', 'hive'],
  ['starrocks', 'mysql'],
  ['doris', 'mysql'],
]);

/** The dialect that was asked for; else SQLFluff's for most files, unless the SQL belies it; else what the SQL suggests. */
export async function chooseDialect(files: ProjectFiles, asked: string | undefined): Promise<Dialect> {
  if (asked !== undefined) return DIALECTS[parseDialect(asked)];
  const sqlFiles = files.paths.filter((path) => isSqlFile(path) && files.selected(path));
  const linted = await linterDialect(files, sqlFiles);
  return DIALECTS[detectDialect((await files.read(sqlFiles)).values(), linted?.name)];
}

async function linterDialect(files: ProjectFiles, sqlFiles: readonly string[]): Promise<Dialect | undefined> {
  const byFolder = new Map<string, Dialect>();
  for (const [file, text] of await files.read(files.paths.filter((path) => nameOf(path) === '.sqlfluff'))) {
    const name = /^dialect[ \t]*[=:][ \t]*(\w+)/m.exec(text)?.[1]?.toLowerCase() ?? '';
    const dialect = findDialect(SQLFLUFF_NAMES.get(name) ?? name);
    if (dialect) byFolder.set(folderOf(file), dialect);
  }
  if (byFolder.size === 0) return undefined;
  const votes = new Map<Dialect | undefined, number>();
  for (const file of sqlFiles) {
    const dialect = foldersAbove(file)
      .map((folder) => byFolder.get(folder))
      .find(Boolean);
    votes.set(dialect, (votes.get(dialect) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}
