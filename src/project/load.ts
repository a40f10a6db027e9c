import type { Issue } from '../graph/model.js';
import type { TableDeclaration, Unit } from '../graph/unit.js';
import type { Dialect } from '../sql/dialect.js';
import type { TableName } from '../sql/tree.js';
import { loadCatalog } from './catalog/load.js';
import { chooseDialect } from './dialect-choice.js';
import type { FileTree } from './file-tree.js';
import { throughLinks } from './files/linked-folders.js';
import { comparePaths, isDbtProjectFile, isPythonFile } from './files/paths.js';
import { belowNamedPath, selector } from './files/selection.js';
import type { Selection } from './files/selection.js';
import { TextFiles } from './files/text-files.js';
import type { Frontend, FrontendSettings, ProjectFiles } from './frontend.js';
import type { ProjectMemory } from './memory.js';
import { plainSqlUnits } from './plain/index.js';
import { refusedUnit, submoduleIssue } from './unreadable.js';
import { mergeVariables } from './variables.js';

/** Told of each unit as the graph pulls it. */
export type Progress = (done: number, total: number) => void;

export interface LoadOptions extends Selection {
  readonly onProgress?: Progress;
  /** One memory for two trees lets them share the work on what is the same in both. */
  readonly memory?: ProjectMemory;
  /** Beats the config's. A name that is no dialect's is a `UsageError`. */
  readonly dialect?: string;
  /** Laid over the config's. */
  readonly variables?: Readonly<Record<string, unknown>>;
  /** `queryTables` of a pull request's base, so that a file keeps its table's id when a namesake comes or goes. */
  readonly queryTables?: ReadonlyMap<string, TableName>;
}

export interface Project {
  readonly units: readonly Unit[];
  /** Of plain SQL. A dbt project or a Spark session may have its own. */
  readonly dialect: Dialect;
  /** False when it was detected. */
  readonly dialectChosen: boolean;
  readonly issues: readonly Issue[];
  /** Every file that was read or refused. */
  readonly files: readonly string[];
  /** The tables of the files that `catalog` names, for those that the project does not define. */
  readonly catalog: readonly TableDeclaration[];
  /** The table that each file holding a bare query is named as. */
  readonly queryTables: ReadonlyMap<string, TableName>;
}

/** Each is loaded only for a tree that has files of its kind. */
const FRONTENDS: readonly { needed(files: ProjectFiles): boolean; load(): Promise<Frontend> }[] = [
  {
    needed: (files) => files.paths.some(isDbtProjectFile),
    load: async () => (await import('./dbt/index.js')).dbtFrontend,
  },
  {
    needed: (files) => files.paths.some((path) => isPythonFile(path) && files.selected(path)),
    load: async () => (await import('./python/index.js')).pythonFrontend,
  },
];

/** Turns a tree into the units that the graph is built from. */
export async function loadProject(tree: FileTree, options: LoadOptions): Promise<Project> {
  const { config } = options;
  const texts = await TextFiles.of(tree, options.memory?.texts);
  const paths = [...texts.entries.keys()].sort(comparePaths);
  const selected = await throughLinks(texts, selector(paths, options));
  const claimed = new Set<string>();
  const files: ProjectFiles = {
    paths,
    selected: (path) => !claimed.has(path) && (selected(path) || texts.entries.get(path)?.given === true),
    read: (wanted) => texts.read(wanted),
  };
  const asked = options.dialect ?? config.dialect;
  const dialect = await chooseDialect(files, asked);
  const settings: FrontendSettings = {
    dialect,
    dialectChosen: asked !== undefined,
    variables: mergeVariables(config.variables, options.variables ?? {}),
    memory: options.memory,
    masks: config.pii.masks,
    piiKeys: { tags: config.pii.tags, meta: config.pii.metaKeys },
  };

  const submodules = [...texts.entries.values()].filter(({ kind, path }) => kind === 'submodule' && selected(path));
  const issues: (readonly Issue[])[] = [submodules.map(submoduleIssue)];
  const units: (readonly Unit[])[] = [];
  let ofFrontends: Dialect | undefined;
  for (const frontend of FRONTENDS) {
    if (!frontend.needed(files)) continue;
    const result = await (await frontend.load())(files, settings);
    for (const path of result.claimed) claimed.add(path);
    units.push(result.units);
    issues.push(result.issues);
    ofFrontends ??= result.dialect;
  }
  const belowNamed = belowNamedPath(options.paths ?? []);
  const plain = await plainSqlUnits(files, settings, { belowNamed, queryTables: options.queryTables });
  const overall = plain.units.length === 0 ? (ofFrontends ?? dialect) : dialect;
  const catalog = await loadCatalog(files, config.catalog, overall);
  const refused = [...texts.refused].map(([file, refusal]) => refusedUnit(file, refusal, dialect));
  return {
    units: watched([...units.flat(), ...plain.units, ...refused], options.onProgress),
    dialect: overall,
    dialectChosen: settings.dialectChosen,
    issues: [...issues.flat(), ...catalog.issues],
    files: [...texts.touched].sort(comparePaths),
    catalog: catalog.tables,
    queryTables: plain.queryTables,
  };
}

function watched(units: readonly Unit[], onProgress: Progress | undefined): readonly Unit[] {
  if (!onProgress) return units;
  let done = 0;
  return units.map((unit) => ({
    ...unit,
    produce: (catalog) => {
      onProgress(Math.min(++done, units.length), units.length);
      return unit.produce(catalog);
    },
  }));
}
