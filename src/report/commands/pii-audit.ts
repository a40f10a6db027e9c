import type { DocumentColumn, LineageDocument } from '../../graph/document-model.js';

export interface AuditedColumn {
  readonly column: string;
  readonly source: string;
  readonly form: NonNullable<DocumentColumn['piiForm']>;
  /** From the source to the column, both included. */
  readonly path: readonly string[];
  /** Its own, else its table's. */
  readonly owner?: string;
  readonly file?: string;
  readonly line?: number;
}

/** What `pii --format json` prints. */
export interface PiiAudit {
  readonly formatVersion: 1;
  /** By source, nearest first. */
  readonly columns: readonly AuditedColumn[];
  /** Unmarked sources with a personal name. */
  readonly suspected: readonly Pick<AuditedColumn, 'column' | 'owner' | 'file' | 'line'>[];
  /** How many statements and files could not be read, and so may hold more. */
  readonly unread: number;
}

/** Lists the PII in lasting columns. Temporary tables appear only as steps of a path. */
export function auditPii(document: LineageDocument): PiiAudit {
  const byId = new Map(document.columns.map((column) => [column.id, column]));
  const passing = new Set(
    document.tables.filter(({ role }) => role === 'temporary' || role === 'transient').map(({ id }) => id),
  );
  const tableOwners = new Map(document.tables.map(({ id, owner }) => [id, owner]));
  const pathTo = (id: string): string[] => {
    const path = new Set([id]);
    for (const step of path) path.add(byId.get(step)?.piiVia ?? step);
    return [...path].reverse();
  };
  const columns = document.columns
    .filter(({ pii, table, dropped }) => pii && !dropped && !passing.has(table))
    .map(
      ({ id, piiSource = id, piiForm = 'raw', table, owner = tableOwners.get(table), file, line }): AuditedColumn => {
        return { column: id, source: piiSource, form: piiForm, path: pathTo(id), owner, file, line };
      },
    )
    .sort((a, b) => (a.source === b.source ? a.path.length - b.path.length : a.source < b.source ? -1 : 1));
  const unread =
    document.statements.filter(({ status }) => status === 'unread').length +
    document.issues.filter(({ code }) => code === 'unreadable-file').length;
  const suspected = suspectedSources(document).map(({ id, table, owner = tableOwners.get(table), file, line }) => ({
    column: id,
    owner,
    file,
    line,
  }));
  return { formatVersion: 1, columns, suspected, unread };
}

export function suspectedSources({ columns, edges }: LineageDocument): DocumentColumn[] {
  const suspected = new Set(columns.filter((column) => column.suspected).map(({ id }) => id));
  const fed = new Set(edges.filter(({ from, to }) => from !== to && suspected.has(from)).map(({ to }) => to));
  return columns.filter(({ id, dropped }) => suspected.has(id) && !fed.has(id) && !dropped);
}
