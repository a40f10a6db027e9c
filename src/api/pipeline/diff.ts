import { groupBy } from '../../graph/collections.js';
import type { DocumentColumn, DocumentTable, LineageDocument } from '../../graph/document-model.js';
import type { IdChanges, IdPair, Metadata, MetadataChange, PipelineDiff } from './model.js';

const FIELDS = ['pii', 'owner', 'description', 'tags', 'custom'] as const;

type Described = DocumentTable | DocumentColumn;
type Changes = Omit<PipelineDiff, 'hasChanges' | 'summary'>;

export function diffDocuments(before: LineageDocument, after: LineageDocument): PipelineDiff {
  const changes: Changes = {
    tables: compare(rowLogic(before), rowLogic(after)),
    columns: compare(columnLogic(before), columnLogic(after)),
    edges: { added: edgesOnlyIn(after, before), removed: edgesOnlyIn(before, after) },
    metadata: [...metadataChanges(before.tables, after.tables), ...metadataChanges(before.columns, after.columns)],
  };
  const sections = sectionsOf(changes);
  return { hasChanges: sections.length > 0, ...changes, summary: () => sections.join('\n') || 'No changes.' };
}

function rowLogic({ tables, statements }: LineageDocument): Map<string, string> {
  const effects = statements.flatMap((statement) => statement.effects ?? []).filter((effect) => effect.fingerprint);
  const byTable = groupBy(effects, (effect) => effect.table);
  const logicOf = (id: string): string =>
    String(
      byTable
        .get(id)
        ?.map((effect) => effect.fingerprint)
        .sort() ?? '',
    );
  return new Map(tables.filter((table) => !table.dropped).map(({ id }) => [id, logicOf(id)]));
}

function columnLogic({ tables, columns }: LineageDocument): Map<string, string> {
  const dropped = new Set(tables.filter((table) => table.dropped).map((table) => table.id));
  const existing = columns.filter((column) => !column.dropped && !dropped.has(column.table));
  return new Map(existing.map(({ id, type = '', fingerprint = '' }) => [id, `${fingerprint} ${type}`]));
}

function compare(before: ReadonlyMap<string, string>, after: ReadonlyMap<string, string>): IdChanges {
  return {
    added: [...after.keys()].filter((id) => !before.has(id)),
    removed: [...before.keys()].filter((id) => !after.has(id)),
    changed: [...after.keys()].filter((id) => before.has(id) && before.get(id) !== after.get(id)),
  };
}

function edgesOnlyIn(document: LineageDocument, other: LineageDocument): IdPair[] {
  const shared = new Set(other.edges.map(({ from, to }) => `${from}\0${to}`));
  return document.edges.filter(({ from, to }) => !shared.has(`${from}\0${to}`)).map(({ from, to }) => ({ from, to }));
}

function metadataChanges(earlier: readonly Described[], later: readonly Described[]): MetadataChange[] {
  const old = new Map<string, Metadata>(earlier.map((item) => [item.id, item]));
  return later.flatMap((item: Described & Metadata) => {
    const before = old.get(item.id);
    if (!before) return [];
    const changed = FIELDS.filter((field) => shown(before[field]) !== shown(item[field]));
    return changed.map((field) => ({ id: item.id, field, before: before[field], after: item[field] }));
  });
}

/** The order of tags and of custom keys means nothing. */
function shown(value: Metadata[keyof Metadata]): string {
  if (typeof value !== 'object') return JSON.stringify(value) ?? 'none';
  const parts = Array.isArray(value) ? value : Object.entries(value).map((entry) => entry.join(': '));
  return parts.length > 0 ? `[${parts.toSorted().join(', ')}]` : 'none';
}

function sectionsOf({ tables, columns, edges, metadata }: Changes): string[] {
  const arrows = (pairs: readonly IdPair[]): string[] => pairs.map(({ from, to }) => `${from} -> ${to}`);
  const lists = {
    'Tables added': tables.added,
    'Tables removed': tables.removed,
    'Tables with changed rows': tables.changed,
    'Columns added': columns.added,
    'Columns removed': columns.removed,
    'Columns changed': columns.changed,
    'Edges added': arrows(edges.added),
    'Edges removed': arrows(edges.removed),
    'Metadata changed': metadata.map(
      ({ id, field, before, after }) => `${id} ${field}: ${shown(before)} -> ${shown(after)}`,
    ),
  };
  return Object.entries(lists)
    .filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => [`${title}: ${lines.length}`, ...lines].join('\n  '));
}
