import { analyseTree, lineageDocument, type AnalyseOptions } from '../../src/api/analyse.js';
import type { Graph } from '../../src/graph/model.js';
import { memoryTree } from '../../src/project/memory-tree.js';

/** Files by path, or the text of one script, `script.sql`. A `lineage-guard.yml` among the files is honoured. */
export type Files = string | Record<string, string>;

export function analysisOf(files: Files, options: AnalyseOptions = {}) {
  return analyseTree(memoryTree(typeof files === 'string' ? { 'script.sql': files } : files), options);
}

export async function graphOf(files: Files, options?: AnalyseOptions) {
  return (await analysisOf(files, options)).graph;
}

export async function documentOf(files: Files, options?: AnalyseOptions) {
  return lineageDocument(await analysisOf(files, options));
}

/** Each pair of joined columns once, as `from > to`, sorted. */
export function edgesOf(graph: Graph) {
  const edges = [...graph.columns.values()].flatMap((column) => column.incoming);
  return [...new Set(edges.map((edge) => `${edge.from.id} > ${edge.to.id}`))].sort();
}

/** The names of a table's listed columns, in order, with `*` last when more may exist. */
export function columnsOf(graph: Graph, table: string) {
  const { columns, open } = graph.tables.get(table)!;
  const listed = columns.filter((column) => !column.implied && !column.dropped && column.name !== '*');
  return [...listed.map((column) => column.name), ...(open ? ['*'] : [])];
}

/** Errors and warnings, as `code file:line`. */
export function faultsOf(graph: Graph) {
  return graph.issues
    .filter(({ severity }) => severity !== 'info')
    .map(({ code, file, line }) => `${code} ${file}:${line}`);
}
