import type { CatalogSoFar, Production, Script, Unit } from '../../graph/unit.js';
import type { TableName } from '../../sql/tree.js';
import { isSqlFile, nameOf } from '../files/paths.js';
import type { FrontendSettings, ProjectFiles } from '../frontend.js';
import { isBareQuery, looksLikeBareQuery } from './bare-query.js';
import { findMigrations, inRunOrder } from './migrations.js';
import { checkFinder, nameTables } from './table-names.js';
import { blankOut, undoSections } from './undo.js';

export interface PlainSqlOptions {
  /** The part of a path under the file or folder that the user named. */
  readonly belowNamed: (file: string) => string;
  readonly queryTables?: ReadonlyMap<string, TableName>;
}

export interface PlainSql {
  readonly units: readonly Unit[];
  readonly queryTables: ReadonlyMap<string, TableName>;
}

/** The last frontend: one unit for each SQL file that no other has claimed. */
export async function plainSqlUnits(
  files: ProjectFiles,
  settings: FrontendSettings,
  options: PlainSqlOptions,
): Promise<PlainSql> {
  const texts = await files.read(files.paths.filter((path) => isSqlFile(path) && files.selected(path)));
  const migrations = findMigrations(
    texts,
    await files.read(files.paths.filter((path) => nameOf(path) === 'sqitch.plan')),
  );
  const paths = inRunOrder([...texts.keys()], migrations);
  const isCheck = checkFinder(paths, options.belowNamed);
  const mayBeTable = (file: string): boolean => !migrations.has(file) && !isCheck(file);
  const likely = paths.filter((file) => mayBeTable(file) && looksLikeBareQuery(texts.get(file) ?? ''));
  const queryTables = nameTables(likely, options.queryTables);
  const names = nameTables(paths.filter(mayBeTable), queryTables);
  const { dialect } = settings;

  const units = paths.map((file): Unit => {
    const migration = migrations.get(file);
    const produce = (catalog: CatalogSoFar): Production => {
      const script: Script = { text: texts.get(file) ?? '' };
      if (migration?.undo) return { scripts: [] };
      if (migration)
        return {
          scripts: [
            {
              text: blankOut(
                script.text,
                undoSections(script.text, () => true),
              ),
            },
          ],
        };
      const name = names.get(file);
      if (!name || !isBareQuery(catalog.read(script.text), script.text)) return { scripts: [script] };
      return { scripts: [{ ...script, result: name.map((part) => dialect.foldTable(part)) }] };
    };
    return { file, dialect, ...(migration && { migration: true }), produce };
  });
  return { units, queryTables };
}
