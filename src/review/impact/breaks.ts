import { groupBy, reachable } from '../../graph/collections.js';
import type { GraphColumn, GraphStatement, GraphTable, Issue, Place } from '../../graph/model.js';
import type { Pairing } from '../diff/pairing.js';
import type { Structure } from '../diff/structure.js';
import { findingId } from '../finding-id.js';
import type { BrokenTable } from '../model.js';
import { sortedBy } from '../order.js';

type Break = Omit<BrokenTable, 'id' | 'table'>;

/** The tables whose statement ran on base and surely cannot on head. `fresh` holds the issues that base lacks. */
export function brokenTables(pairing: Pairing, structure: Structure, fresh: ReadonlySet<Issue>): BrokenTable[] {
  const causes = new Causes(pairing, structure);
  const undeclared = groupBy(
    [...fresh].filter(({ code }) => code === 'unknown-ref'),
    ({ file }) => file,
  );
  const broken = new Map<string, BrokenTable>();
  for (const statement of pairing.graphs.head.statements) {
    const breaks = [
      ...statement.reads.flatMap((table) => causes.missingTable(table, statement) ?? []),
      ...(undeclared.get(statement.file) ?? []).flatMap((issue) => causes.missingSource(issue) ?? []),
      ...statement.issues.flatMap((issue) => (fresh.has(issue) && causes.ofIssue(issue, statement)) || []),
    ];
    if (breaks.length === 0 || statement.issues.some((issue) => !fresh.has(issue) && stopsIt(issue))) continue;
    for (const table of destinationsOf(statement).filter((own) => pairing.tables.other(own)?.writes.length)) {
      for (const { causedAt, ...found } of breaks) {
        const id = findingId('break', table.id, found.missing ?? 'width');
        const elsewhere = causedAt && causedAt.file !== found.file;
        if (!broken.has(id)) broken.set(id, { id, table: table.id, ...found, ...(elsewhere && { causedAt }) });
      }
    }
  }
  return sortedBy(broken.values(), ({ table, missing }) => `${table}\0${missing}`);
}

/** A statement with such a fault cannot run. */
function stopsIt({ severity, code }: Issue): boolean {
  return severity === 'error' && ['unknown-column', 'union-width', 'insert-width'].includes(code);
}

/** What it writes; for a temporary table, what its script makes of that. */
function destinationsOf(statement: GraphStatement): GraphTable[] {
  const next = (table: GraphTable): GraphTable[] =>
    table.role === 'temporary' ? table.readBy.flatMap((reader) => reader.writes) : [];
  return [...reachable(statement.writes, next)].filter((table) => table.role !== 'temporary' && !table.dropped);
}

class Causes {
  /** Base's columns that head lacks under their name, with what they are called now. */
  private readonly gone = new Map<GraphColumn, GraphColumn | undefined>();
  private readonly goneTables = new Map<string, { base: GraphTable; head?: GraphTable }>();
  /** Head's tables whose width changed, each with a column that came or went. */
  private readonly resized = new Map<GraphTable, GraphColumn>();
  private ddl?: Map<GraphTable, Place>;
  private unreadFiles?: ReadonlySet<string>;

  constructor(
    private readonly pairing: Pairing,
    { columns, tables }: Structure,
  ) {
    for (const column of columns.removed) this.gone.set(column, undefined);
    for (const { base, head } of columns.renamed) if (base.name !== head.name) this.gone.set(base, head);
    for (const base of tables.removed) this.goneTables.set(pairing.tableKey(base), { base });
    for (const head of pairing.graphs.head.tables.values()) {
      // A migration may also drop or rename a table that is defined elsewhere.
      const base = head.defined ? undefined : pairing.tables.other(head);
      if (!base || base.dropped) continue;
      if (head.dropped) this.goneTables.set(pairing.tableKey(base), { base });
      else if (head.formerIds.includes(base.id)) this.goneTables.set(pairing.tableKey(base), { base, head });
    }
    for (const pair of tables.renamed) this.goneTables.set(pairing.tableKey(pair.base), pair);
    for (const column of columns.removed) {
      const table = pairing.tables.other(column.table);
      if (table) this.resized.set(table, column);
    }
    for (const column of columns.added) this.resized.set(column.table, column);
  }

  missingTable(table: GraphTable, statement: GraphStatement): Break | undefined {
    const gone = this.goneTables.get(this.pairing.tableKey(table));
    if (gone?.head === table && !table.dropped) return undefined;
    if (!gone || statement.status === 'unread' || !this.isSurelyGone(gone.base, table, statement)) return undefined;
    const fate = gone.head ? `renames to ${gone.head.id}` : 'removes';
    return {
      reason: `it reads ${gone.base.id}, which this change ${fate}`,
      missing: gone.base.id,
      ...placeOfName(statement, gone.base.name),
      causedAt: gone.head?.place ?? (table.dropped ? this.placeOfDrop(table) : undefined),
    };
  }

  /** dbt refuses a model whose source is no longer declared, though the table may still be there. */
  missingSource({ subject = '', file, line }: Issue): Break | undefined {
    const source = this.pairing.graphs.base.tables.get(subject);
    if (!source?.place || source.defined || this.isUnreadOnHead(source.place.file)) return undefined;
    return { reason: `it reads the source ${subject}, which this change removes`, missing: subject, file, line };
  }

  ofIssue(issue: Issue, statement: GraphStatement): Break | undefined {
    if (issue.severity !== 'error') return undefined;
    const { file, line, code, missing, message } = issue;
    if (missing) {
      const found = missing.tables.map((id) => this.missingColumn(id, missing.column)).find(Boolean);
      return found && { ...found, file, line };
    }
    if (code !== 'union-width' && code !== 'insert-width') return undefined;
    const column = [...statement.reads, ...statement.writes].map((table) => this.resized.get(table)).find(Boolean);
    const reason = message.replace(/^The /, 'the ').replace(/\.$/, '');
    return {
      reason,
      file,
      line,
      causedAt: column && (this.gone.has(column) ? this.placeOfLoss(column) : column.place),
    };
  }

  private missingColumn(tableId: string, name: string): Omit<Break, keyof Place> | undefined {
    const table = this.pairing.graphs.head.tables.get(tableId);
    const baseTable = table && this.pairing.tables.other(table);
    const column = baseTable && this.pairing.graphs.base.columns.get(`${baseTable.id}.${name}`);
    if (!table || !column || column.dropped) return undefined;
    // A table that is defined elsewhere, or only for a script, is not among those whose columns are compared.
    const uncompared = !baseTable.defined || table.role === 'temporary';
    const altered = table.columns.some((own) => own.formerNames.includes(name) || (own.name === name && own.dropped));
    if (!this.gone.has(column) && !(uncompared && altered && table.open === baseTable.open)) return undefined;
    const renamed = this.gone.get(column);
    return {
      reason: `it names ${column.id}, which this change ${renamed ? `renames to ${renamed.name}` : 'removes'}`,
      missing: column.id,
      causedAt: this.placeOfLoss(column),
    };
  }

  /** A column that is lost through a `*` was taken out further up. */
  private placeOfLoss(column: GraphColumn): Place | undefined {
    const copied = (own: GraphColumn): GraphColumn[] =>
      own.incoming.flatMap(({ from, kind }) => (kind === 'copy' && this.gone.has(from) ? from : []));
    const first = [...reachable([column], copied)].at(-1) ?? column;
    const table = this.pairing.tables.other(first.table);
    return this.gone.get(first)?.place ?? (table && this.placeOfDrop(table));
  }

  /** The last `ALTER` or `DROP` of the table, or else its definition. */
  private placeOfDrop(table: GraphTable): Place | undefined {
    this.ddl ??= new Map(
      this.pairing.graphs.head.statements
        .filter(({ type }) => type === 'alter' || type === 'drop')
        .flatMap(({ writes, file, line }) => writes.map((own) => [own, { file, line }] as const)),
    );
    return this.ddl.get(table) ?? table.place;
  }

  private isSurelyGone(base: GraphTable, table: GraphTable, statement: GraphStatement): boolean {
    // A migration that reads a dropped table stands before the drop.
    if (table.defined || table.dropped)
      return table.dropped && !statement.migration && !statement.writes.includes(table);
    const creates = base.writes.filter(({ mode }) => mode === 'create');
    const made = creates.length > 0 || base.writes.length === 0;
    return made && table.open && !creates.some((write) => this.isUnreadOnHead(write.statement.file));
  }

  /** Its definition may still stand in a file that can no longer be read. */
  private isUnreadOnHead(file: string): boolean {
    const { opaqueFiles, statements } = this.pairing.graphs.head;
    this.unreadFiles ??= new Set([
      ...opaqueFiles,
      ...statements.filter(({ status }) => status === 'unread').map((statement) => statement.file),
    ]);
    return this.unreadFiles.has(file);
  }
}

/** Where a statement first names a table after `FROM` or `JOIN`, or else where it starts. */
function placeOfName({ script, span, file, line }: GraphStatement, table: string): Place {
  const name = table.slice(table.lastIndexOf('.') + 1).toLowerCase();
  for (const match of script.text.slice(span.start, span.end).matchAll(/\b(?:from|join|using)\s+([^\s,;()]+)/gi)) {
    const last = match[1]
      ?.replace(/["`[\]]/g, '')
      .split('.')
      .at(-1);
    if (last?.toLowerCase() === name)
      return { file, line: script.lineAt(span.start + match.index + match[0].length - 1) };
  }
  return { file, line };
}
