import { compareText, unique } from './collections.js';
import { components } from './components.js';
import { mergeMarks } from './draft.js';
import type { Graph, GraphColumn } from './model.js';

/** What holds for a column once its own marks are laid over what it inherits. PII is traced apart. */
export interface ColumnMetadata {
  readonly owner?: string;
  readonly tags: readonly string[];
  readonly description?: string;
  readonly custom: Readonly<Record<string, string>>;
}

export function describeColumns(graph: Graph): Map<GraphColumn, ColumnMetadata> {
  const described = new Map<GraphColumn, ColumnMetadata>();
  for (const group of components(graph.columns.values(), sourcesOf)) describeGroup(group, described);
  return described;
}

function sourcesOf(column: GraphColumn): GraphColumn[] {
  return column.incoming.map((edge) => edge.from);
}

/** Columns that feed one another inherit as one. */
function describeGroup(group: readonly GraphColumn[], described: Map<GraphColumn, ColumnMetadata>): void {
  const own = group.map((column) => mergeMarks(column.marks));
  const sources = group.flatMap(sourcesOf).flatMap((source) => described.get(source) ?? []);
  const tags = unique([...own, ...sources].flatMap((mark) => mark.tags ?? [])).sort(compareText);
  const owner = agreed([...own, ...sources].map((mark) => mark.owner));
  const isOneValue = group.every(isPlainCopy);
  const copied = isOneValue ? agreed([...own, ...sources].map((mark) => mark.description)) : undefined;
  for (const [index, column] of group.entries()) {
    const mark = own[index] ?? {};
    const description = mark.description ?? copied;
    described.set(column, { owner: mark.owner ?? owner, tags, description, custom: mark.custom ?? {} });
  }
}

function isPlainCopy(column: GraphColumn): boolean {
  return column.incoming.every((edge) => edge.kind === 'copy' && !edge.path);
}

/** The one value that all who have one share. */
function agreed(values: readonly (string | undefined)[]): string | undefined {
  const [only, second] = unique(values.filter((value) => value !== undefined));
  return second === undefined ? only : undefined;
}
