import type { CatalogSoFar, Production, Unit } from '../../graph/unit.js';
import type { Dialect } from '../../sql/dialect.js';
import type { TableName } from '../../sql/tree.js';
import { isSqlFile, nameOf } from '../files/paths.js';
import type { FrontendSettings, ProjectFiles } from '../frontend.js';
import { isTemplated } from '../templates/is-templated.js';
import { findMigrations, inRunOrder } from './migrations.js';
import type { Migration } from './migrations.js';
import { checkFinder, looksLikeBareQuery, nameTables } from './table-names.js';
import { UndoFilter } from './undo.js';
import type { MigrationFile } from './undo.js';

export interface PlainSqlOptions {
  /** The part of a path under the file or folder that the user named. */
  readonly belowNamed: (file: string) => string;
  readonly queryTables?: ReadonlyMap<string, TableName>;
}

export interface PlainSql {
  readonly units: readonly Unit[];
  readonly queryTables: ReadonlyMap<string, TableName>;
}

/** The last frontend: one unit for each SQL file that no other has claimed, in the order in which they run. */
export async function plainSqlUnits(
  files: ProjectFiles,
  { dialect, variables }: FrontendSettings,
  options: PlainSqlOptions,
): Promise<PlainSql> {
  const texts = await files.read(files.paths.filter((path) => isSqlFile(path) && files.selected(path)));
  const textOf = (file: string): string => texts.get(file) ?? '';
  const plans = await files.read(files.paths.filter((path) => nameOf(path) === 'sqitch.plan'));
  const migrations = findMigrations(texts, plans);
  const paths = inRunOrder([...texts.keys()], migrations);
  const withoutUndo = undoFilters(paths, migrations, textOf, dialect);

  const isCheck = checkFinder(paths, options.belowNamed);
  const tables = paths.filter((file) => !migrations.has(file) && !isCheck(file));
  const likely = tables.filter((file) => looksLikeBareQuery(textOf(file)));
  const queryTables = nameTables(likely, options.queryTables);
  const names = nameTables(tables, queryTables);

  const templated = new Map([...texts].filter(([, text]) => isTemplated(text)));
  const templates =
    templated.size > 0 ? await (await import('../templates/files.js')).sqlTemplates(files, templated) : undefined;
  const render = (file: string, catalog: CatalogSoFar): Production => {
    const result = names.get(file)?.map((part) => dialect.foldTable(part));
    return templates?.({ file, variables, dialect, result, catalog }) ?? { scripts: [{ text: textOf(file), result }] };
  };

  const units = paths.map((file): Unit => {
    const filter = withoutUndo.get(file);
    if (!filter) return { file, dialect, produce: (catalog) => render(file, catalog) };
    return { file, dialect, migration: true, produce: (catalog) => filter(render(file, catalog), catalog) };
  });
  return { units, queryTables };
}

type Filter = (production: Production, catalog: CatalogSoFar) => Production;

function undoFilters(
  paths: readonly string[],
  migrations: ReadonlyMap<string, Migration>,
  textOf: (file: string) => string,
  dialect: Dialect,
): Map<string, Filter> {
  const bySeries = new Map<string, MigrationFile[]>();
  for (const file of paths) {
    const migration = migrations.get(file);
    if (!migration) continue;
    const series = bySeries.get(migration.series) ?? [];
    series.push({ ...migration, file, text: textOf(file) });
    bySeries.set(migration.series, series);
  }
  const filters = new Map<string, Filter>();
  for (const series of bySeries.values()) {
    const undo = new UndoFilter(series, dialect);
    for (const step of series) filters.set(step.file, (production, catalog) => undo.apply(step, production, catalog));
  }
  return filters;
}
