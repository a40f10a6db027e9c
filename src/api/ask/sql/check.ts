import { unique } from '../../../graph/collections.js';
import type { DocumentColumn } from '../../../graph/document-model.js';
import type { GraphStatement } from '../../../graph/model.js';
import { REST, type StatementLineage, type Write } from '../../../lineage/model.js';
import { buildSource } from '../../pipeline/build.js';
import type { CatalogProvider } from '../../pipeline/catalog.js';
import { scriptSource } from '../../pipeline/sources.js';
import type { Lineage } from '../lineage.js';

/** What the engine makes of SQL that is no part of the project. */
export interface SqlCheck {
  readonly statements: readonly GraphStatement[];
  /** What its statements select or write. Their spans point into `text`. */
  readonly writes: readonly Write[];
  readonly text: string;
  readonly tables: readonly string[];
  /** Unknown tables and columns, and whatever else would stop it from running. */
  readonly problems: readonly string[];
  /** Columns that it names in a table whose columns are not all known. */
  readonly unverified: readonly string[];
  /** The PII columns that it reads. `exposed` ones can be read in its result. */
  readonly pii: readonly { readonly column: string; readonly exposed: boolean; readonly suspected: boolean }[];
}

/** Analyses SQL against the project's tables. Nothing is executed. */
export async function checkSql(lineage: Lineage, sql: string): Promise<SqlCheck> {
  const { names } = lineage.state;
  const catalog: CatalogProvider = {
    listColumns({ id }) {
      const table = names.findTable(id);
      return table && unique([...table.columns, ...(table.open ? [REST] : [])]);
    },
  };
  const options = { dialect: lineage.document.dialect, catalog };
  const source = await scriptSource([{ id: 'query', sql, anonymous: true }], options);
  const analysed = new Map<string, StatementLineage>();
  const { graph } = await buildSource(source, options, ({ id }, result) => analysed.set(id, result));
  const writes = [...analysed.values()].flatMap((result) => result.writes);
  const { statements } = graph;
  const written = new Set(statements.flatMap(({ writes }) => writes));
  const read = unique(statements.flatMap(({ reads }) => reads)).filter((table) => !written.has(table));
  const references = unique(statements.flatMap((statement) => statement.references));
  const known = (table: string, name: string): DocumentColumn | undefined => names.findColumn(table, name);
  const inputs = writes.flatMap(({ columns }) => columns.flatMap((column) => column.inputs));
  const exposed = new Set(
    inputs.filter(({ form }) => form !== 'none').map(({ table, column }) => known(table, column)),
  );
  const used = unique(references.flatMap(({ table, name }) => known(table.id, name) ?? []));
  const faults = graph.issues.filter(({ severity, code }) => severity === 'error' || code === 'unread-statement');
  return {
    statements,
    writes,
    text: statements[0]?.script.text ?? '',
    tables: read.map(({ id }) => names.findTable(id)?.id ?? id),
    problems: unique([
      ...read
        .filter(({ id }) => !names.findTable(id))
        .map(({ id }) => `Table ${id} is not in the project, or is one of several.`),
      ...faults.map(({ code, message }) =>
        code === 'unread-statement' ? message.replace(/, so every .*/, '.') : message,
      ),
    ]),
    unverified: references
      .filter(({ table, name }) => name !== REST && names.findTable(table.id)?.open && !known(table.id, name))
      .map(({ id }) => id),
    pii: used
      .filter(({ pii, suspected }) => pii || suspected)
      .map((column) => ({ column: column.id, exposed: exposed.has(column), suspected: !column.pii })),
  };
}

/** What a reader must know before running it. */
export function warningsOf({ problems, unverified, pii }: SqlCheck): string[] {
  return [
    ...problems.map((problem) => `Problem: ${problem}`),
    ...unverified.map((id) => `Not verified: the project does not list ${id}.`),
    ...pii.map(
      ({ column, exposed, suspected }) =>
        `${suspected ? 'Suspected PII' : 'PII'}: ${column} ${exposed ? 'reaches the result' : 'is read, but does not reach the result'}.`,
    ),
  ];
}
