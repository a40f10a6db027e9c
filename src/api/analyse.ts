import { buildGraph, type BuildOptions } from '../graph/build.js';
import { type LineageDocument, toDocument } from '../graph/document.js';
import { type ColumnLookup, lookupIn } from '../graph/listings.js';
import type { Graph } from '../graph/model.js';
import { loadSqlReader } from '../host/sql-parsers.js';
import { findConfig } from '../project/config/find.js';
import type { Config } from '../project/config/model.js';
import type { FileTree } from '../project/file-tree.js';
import { loadProject, type LoadOptions, type Project } from '../project/load.js';
import type { SqlReader } from '../sql/reader.js';

export interface AnalyseOptions extends Partial<LoadOptions>, Pick<BuildOptions, 'onProgress'> {
  /** A path from the tree's root, in place of the usual ones. Not looked for when `config` is given. */
  readonly configFile?: string;
  /** One reader for two trees lets them share their parses. */
  readonly reader?: SqlReader;
  /** Asked for the columns of tables that the project does not define, before the config's `catalog`. */
  readonly lookup?: (project: Project) => ColumnLookup;
}

export interface Analysis {
  readonly config: Config;
  readonly project: Project;
  readonly graph: Graph;
}

/** Reads a tree under its config, and builds its graph. */
export async function analyseTree(tree: FileTree, options: AnalyseOptions = {}): Promise<Analysis> {
  const config = options.config ?? (await findConfig(tree, { file: options.configFile })).config;
  return analyseProject(await loadProject(tree, { ...options, config }), config, options);
}

export async function analyseProject(project: Project, config: Config, options: AnalyseOptions): Promise<Analysis> {
  const asked = options.lookup?.(project);
  const listed = lookupIn(project.catalog);
  const graph = buildGraph(project.units, {
    reader: options.reader ?? (await loadSqlReader()),
    dialect: project.dialect,
    masks: config.pii.masks,
    defaultSchema: config.defaultSchema,
    provider: (name) => asked?.(name) ?? listed(name),
    issues: project.issues,
    onProgress: options.onProgress,
  });
  return { config, project, graph };
}

/** The lineage document, with PII traced from the marks and the config. */
export function lineageDocument({ graph }: Pick<Analysis, 'graph' | 'config'>): LineageDocument {
  return toDocument(graph, (column) => ({ pii: column.marks.some((mark) => mark.pii) }));
}
