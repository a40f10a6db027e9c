import { ensure, unique } from './collections.js';
import type {
  DocumentColumn,
  DocumentEffect,
  DocumentIssue,
  DocumentStatement,
  DocumentTable,
  LineageDocument,
} from './document-model.js';
import { columnFacts } from './document/columns.js';
import { compact } from './document/compact.js';
import { Digests } from './document/digests.js';
import { edgesInto, rowEdgesInto } from './document/edges.js';
import { hopsOf } from './document/hops.js';
import { sendingOf } from './document/sending.js';
import { shownColumns } from './document/shown.js';
import type { Graph, GraphColumn, GraphStatement, GraphTable, Issue } from './model.js';

export type * from './document-model.js';

/** The graph as plain JSON, in an order that depends only on the project's content. */
export function toDocument(graph: Graph, piiPatterns: readonly string[] = []): LineageDocument {
  // This comes first, since a pattern may name a column that only a `*` has stood for.
  const factsOf = columnFacts(graph, piiPatterns);
  const tables = [...graph.tables.values()];
  const shown = shownColumns(graph);
  const columns = [...shown.values()].flat();
  const digests = new Digests();
  const effects = effectsByStatement(tables, digests);
  const hops = hopsOf(columns);
  const sending = sendingOf(graph);
  return compact({
    formatVersion: 1,
    dialect: graph.dialect,
    defaultSchema: graph.defaultSchema,
    piiPatterns: piiPatterns.length > 0 ? piiPatterns : undefined,
    tables: tables.map((table) => describeTable(table, shown.get(table) ?? [])),
    columns: columns.map((column) => ({ ...factsOf(column), ...computation(column, digests) })),
    edges: columns.flatMap(edgesInto),
    rowEdges: tables.flatMap(rowEdgesInto),
    statements: graph.statements.map((statement) =>
      describeStatement(statement, {
        ...sending.get(statement),
        hops: hops.get(statement),
        effects: effects.get(statement),
      }),
    ),
    exposures: graph.exposures.map(({ place, tables: read, ...exposure }) =>
      compact({ ...exposure, tables: unique(idsOf(read)), ...place }),
    ),
    issues: describeIssues(graph),
  });
}

function idsOf(items: readonly { readonly id: string }[]): string[] {
  return items.map((item) => item.id);
}

function describeTable(table: GraphTable, columns: readonly GraphColumn[]): DocumentTable {
  return compact({
    id: table.id,
    role: table.role,
    defined: table.defined,
    dropped: table.dropped || undefined,
    columns: columns.filter((column) => !column.dropped).map((column) => column.name),
    open: table.open || undefined,
    description: table.mark?.description,
    owner: table.mark?.owner,
    tags: table.mark?.tags ?? [],
    custom: table.mark?.custom,
    aliases: table.aliases.length > 0 ? table.aliases : undefined,
    formerIds: table.formerIds.length > 0 ? table.formerIds : undefined,
    dbtNode: table.dbtNode,
    ...table.place,
  });
}

function computation(
  { definitions }: GraphColumn,
  digests: Digests,
): Pick<DocumentColumn, 'expression' | 'statement' | 'fingerprint'> {
  const last = definitions.findLast((definition) => definition.span);
  return compact({
    expression: last?.span && last.statement.script.text.slice(last.span.start, last.span.end),
    statement: definitions.at(-1)?.statement.id,
    fingerprint: definitions.length > 0 ? digests.of(definitions.map(({ logic }) => logic)) : undefined,
  });
}

function effectsByStatement(tables: readonly GraphTable[], digests: Digests): Map<GraphStatement, DocumentEffect[]> {
  const effects = new Map<GraphStatement, DocumentEffect[]>();
  for (const table of tables) {
    for (const { statement, mode, rows } of table.writes) {
      const effect = compact({ table: table.id, mode, fingerprint: rows && digests.of([rows]) });
      ensure(effects, statement, () => []).push(effect);
    }
  }
  return effects;
}

function describeStatement(
  statement: GraphStatement,
  details: Pick<DocumentStatement, 'sent' | 'obstacle' | 'hops' | 'effects'>,
): DocumentStatement {
  const { id, file, line, type, reader, status, span } = statement;
  return compact({
    id,
    file,
    line,
    type,
    reader,
    status,
    reads: idsOf(statement.reads),
    writes: idsOf(statement.writes),
    references: idsOf(statement.references),
    calls: statement.calls.length > 0 ? statement.calls : undefined,
    sql: statement.script.text.slice(span.start, span.end),
    nested: statement.within !== undefined || undefined,
    migration: statement.migration || undefined,
    ...details,
  });
}

function describeIssues(graph: Graph): DocumentIssue[] {
  const owners = new Map<Issue, string>();
  for (const statement of graph.statements) for (const issue of statement.issues) owners.set(issue, statement.id);
  return graph.issues.map((issue) => describeIssue(issue, owners.get(issue)));
}

export function describeIssue(
  { code, severity, message, file, line, table }: Issue,
  statement?: string,
): DocumentIssue {
  return compact({ code, severity, message, file, line, table, statement });
}
