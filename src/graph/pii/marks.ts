import { append, groupBy } from '../collections.js';
import type { Graph, GraphColumn, GraphEdge, GraphTable } from '../model.js';
import { nameColumns } from '../stars.js';
import { contains, type FieldPath, WHOLE } from './field-paths.js';
import { ColumnPatterns, isWildcard } from './patterns.js';
import { TableIndex } from './table-index.js';

/** The columns that are said to hold PII, each with the fields that do. */
export class Marked {
  readonly paths = new Map<GraphColumn, FieldPath[]>();

  /** False when that says nothing new. */
  add(column: GraphColumn, path: FieldPath): boolean {
    if (this.covers(column, path)) return false;
    append(this.paths, column, path);
    return true;
  }

  covers(column: GraphColumn, path: FieldPath): boolean {
    return this.paths.get(column)?.some((known) => contains(known, path)) ?? false;
  }

  *[Symbol.iterator](): Iterator<Field> {
    for (const [column, paths] of this.paths) for (const path of paths) yield { column, path };
  }
}

export interface Field {
  readonly column: GraphColumn;
  readonly path: FieldPath;
}

export interface PiiMarks {
  readonly marked: Marked;
  /** Those that a comment, YAML or a literal id marks as that very column. */
  readonly declared: ReadonlySet<GraphColumn>;
  /** What each literal id of the config names, even where a `[pii: false]` overrules it. */
  readonly named: ReadonlyMap<string, readonly Field[]>;
  /** The literal ids whose table is listed in full, and has no such column. */
  readonly unmatched: readonly string[];
}

/** What the last mark on the column itself says of the whole of it. */
export function ownMark(column: GraphColumn): boolean | undefined {
  return column.marks.findLast(({ pii, indirect, path }) => pii !== undefined && !indirect && !path)?.pii;
}

/** Whether a `[pii: false]` stands in the way, on the column that the edge leads to or inside its statement. */
export function isCleared(edge: GraphEdge): boolean {
  return edge.cleared !== undefined || ownMark(edge.to) === false;
}

/** Gathers the marks of comments, YAML and `pii.columns`. A marked column that lies behind a `*` is made to exist. */
export function findMarks(graph: Graph, patterns: readonly string[]): PiiMarks {
  const tables = new TableIndex(graph.tables.values(), graph.defaultSchema);
  const ids = patterns.filter((pattern) => !isWildcard(pattern));
  const named = new Map(ids.map((id) => [id, fieldsNamed(graph, tables, id)]));
  const literals = [...named.values()].flat();
  const stated = [...graph.columns.values()].flatMap((column) =>
    column.marks.filter((mark) => mark.pii).map(({ path = WHOLE, indirect }) => ({ column, path, indirect })),
  );
  const marked = new Marked();
  for (const field of [...stated, ...literals]) markUpstream(field, marked);
  markOtherSpellings(graph, tables, marked);

  const wildcards = new ColumnPatterns(patterns.filter(isWildcard), graph.defaultSchema);
  for (const column of graph.columns.values()) {
    const held = column.definitions.some((definition) => definition.holdsPii);
    if ((held || wildcards.find(column)) && ownMark(column) !== false) marked.add(column, WHOLE);
  }
  nameColumns(
    graph,
    [...marked.paths.keys()].map((column) => column.id),
  );
  const declared = [...stated.filter((field) => !field.indirect), ...literals].map((field) => field.column);
  const unmatched = ids.filter(
    (id) => named.get(id)?.length === 0 && tables.exact(id.slice(0, id.lastIndexOf('.'))).length > 0,
  );
  return { marked, declared: new Set(declared.filter((column) => ownMark(column) !== false)), named, unmatched };
}

/** `raw.users.email`, or the field `raw.events.payload.email`. */
function fieldsNamed(graph: Graph, tables: TableIndex, id: string): Field[] {
  const parts = id.toLowerCase().split('.');
  for (let length = parts.length - 1; length > 0; length--) {
    const name = parts.slice(0, length).join('.');
    const exact = tables.exact(name);
    // A table that a query of the project builds is not the one that the config spells otherwise.
    const mayBeIt = (table: GraphTable): boolean =>
      !table.defined || (exact.length === 0 && table.writes.every((write) => write.rowSources.length === 0));
    const alike = length === parts.length - 1 || exact.length > 0 ? tables.alike(name).filter(mayBeIt) : [];
    const path = parts.slice(length + 1);
    const columns = columnsCalled(graph, [...exact, ...alike], parts[length] ?? '');
    if (columns.length > 0) return columns.map((column) => ({ column, path }));
  }
  return [];
}

function columnsCalled(graph: Graph, tables: readonly GraphTable[], name: string): GraphColumn[] {
  const isIt = (column: GraphColumn): boolean =>
    [column.name, ...column.formerNames].some((own) => own.toLowerCase() === name.toLowerCase());
  const lacking = tables.filter((table) => table.open && !table.columns.some(isIt));
  if (lacking.length > 0)
    nameColumns(
      graph,
      lacking.map((table) => `${table.id}.${name}`),
    );
  return tables.flatMap((table) => table.columns.filter(isIt));
}

/** A mark on a plain copy of one column is also about that column, and so on up to the source. */
function markUpstream(start: Field, marked: Marked): void {
  const seen = new Set([start.column]);
  const fields = [start];
  for (const { column, path } of fields) {
    if (ownMark(column) === false || !marked.add(column, path)) continue;
    for (const { from, path: read = WHOLE } of plainCopies(column)) {
      if (!seen.has(from)) fields.push({ column: from, path: [...read, ...path] });
      seen.add(from);
    }
  }
}

/** The edges of each statement that fills the column with one other column, whichever table that turns out to be in. */
function plainCopies(column: GraphColumn): GraphEdge[] {
  return [...groupBy(column.incoming, (edge) => edge.statement).values()].flatMap((edges) => {
    const single = edges.length === 1 || edges.every((edge) => edge.uncertain);
    return single && edges.every((edge) => edge.kind === 'copy' && !edge.cleared) ? edges : [];
  });
}

/** Nothing tells `users` from `raw.users` when the project defines neither, so a mark on one holds for both. */
function markOtherSpellings(graph: Graph, tables: TableIndex, marked: Marked): void {
  for (const { column, path } of [...marked]) {
    if (column.table.defined || column.table.role !== 'table') continue;
    const others = tables.alike(column.table.name).filter((table) => !table.defined);
    for (const twin of columnsCalled(graph, others, column.name)) if (ownMark(twin) !== false) marked.add(twin, path);
  }
}
