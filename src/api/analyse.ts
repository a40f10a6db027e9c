import { buildGraph, type BuildOptions } from '../graph/build.js';
import { type LineageDocument, toDocument } from '../graph/document.js';
import { type ColumnLookup, lookupIn } from '../graph/listings.js';
import type { Graph } from '../graph/model.js';
import { loadForgetfulReader } from '../host/sql-parsers.js';
import { findConfig } from '../project/config/find.js';
import type { Config } from '../project/config/model.js';
import type { FileTree } from '../project/file-tree.js';
import { loadProject, type LoadOptions, type Project } from '../project/load.js';
import type { SqlReader } from '../sql/reader.js';

export interface AnalyseOptions extends Partial<LoadOptions> {
  /** A path from the tree's root, in place of the usual ones. Not looked for when `config` is given. */
  readonly configFile?: string;
  /** One reader for two trees lets them share their parses. */
  readonly reader?: SqlReader;
}

export interface Analysis {
  readonly config: Config;
  readonly project: Project;
  readonly graph: Graph;
}

/** Reads a tree under its config, and builds its graph. */
export async function analyseTree(tree: FileTree, options: AnalyseOptions = {}): Promise<Analysis> {
  const config = options.config ?? (await findConfig(tree, { file: options.configFile })).config;
  const project = await loadProject(tree, { ...options, config });
  const reader = options.reader ?? (await loadForgetfulReader());
  return { config, project, graph: buildProject(project, config, { reader }) };
}

/** `lookup` is asked for the columns of tables that the project does not define, before the config's `catalog`. */
export function buildProject(
  { units, dialect, issues, catalog }: Pick<Project, 'units' | 'dialect' | 'issues' | 'catalog'>,
  config: Config,
  {
    reader,
    memory,
    onAnalysed,
    lookup,
  }: Pick<BuildOptions, 'reader' | 'memory' | 'onAnalysed'> & { readonly lookup?: ColumnLookup },
): Graph {
  const listed = lookupIn(catalog);
  return buildGraph(units, {
    reader,
    memory,
    dialect,
    masks: config.pii.masks,
    defaultSchema: config.defaultSchema,
    provider: (name) => lookup?.(name) ?? listed(name),
    issues,
    onAnalysed,
  });
}

/** The lineage document, with PII traced from the marks and the config. */
export function lineageDocument({ graph, config }: Pick<Analysis, 'graph' | 'config'>): LineageDocument {
  return toDocument(graph, config.pii.columns);
}
