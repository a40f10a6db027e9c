import { withMarks } from '../../graph/document/remark.js';
import type { DocumentColumn, DocumentTable } from '../../graph/document-model.js';
import { REST } from '../../lineage/model.js';
import { nearest } from '../../project/nearest.js';
import { UsageError } from '../../project/usage-error.js';
import { DIALECTS } from '../../sql/dialects/index.js';
import { Lineage } from './lineage.js';
import { bestOf } from './name-index.js';

const GUESSES = 3;

/** A name that fits several tables or columns. */
export class Ambiguity extends UsageError {
  constructor(
    typed: string,
    readonly candidates: readonly string[],
  ) {
    super(`"${typed}" fits several. Which do you mean?`);
  }
}

/** What a tool is asked about. */
export interface Subject {
  /** The given one; or, for a column behind a `*`, one that lists it. */
  readonly lineage: Lineage;
  readonly table: DocumentTable;
  readonly column?: DocumentColumn;
  readonly id: string;
  /** The arguments that name it exactly. */
  readonly named: { readonly table: string } | { readonly column: string };
}

export interface Named {
  readonly table?: string;
  readonly column?: string;
}

/** The tables that a name fits best. */
export function tablesCalled(lineage: Lineage, typed: string): readonly DocumentTable[] {
  const exact = lineage.state.names.findTable(typed);
  return exact ? [exact] : bestOf(lineage.names.tablesCalled(typed));
}

export function findTable(lineage: Lineage, typed: string): DocumentTable {
  return theOne(typed, tablesCalled(lineage, typed), 'table', lineage.tables.keys());
}

/** The columns that a name fits best. */
export function columnsCalled(lineage: Lineage, typed: string): readonly DocumentColumn[] {
  const dot = typed.lastIndexOf('.');
  const exact =
    lineage.columns.get(typed) ??
    lineage.state.names.findColumn(typed.slice(0, Math.max(dot, 0)), typed.slice(dot + 1));
  return exact ? [exact] : bestOf(lineage.names.columnsCalled(typed));
}

export function findSubject(lineage: Lineage, { table, column }: Named): Subject {
  if (column !== undefined) {
    const isQualified = table === undefined || lineage.columns.has(column);
    return isQualified ? findEither(lineage, column) : findColumn(lineage, `${table}.${column}`);
  }
  if (table === undefined) throw new UsageError('Name a column or a table.');
  return tableSubject(lineage, findTable(lineage, table));
}

/** A column; or a table, where the name fits one better. */
export function findEither(lineage: Lineage, typed: string): Subject {
  if (lineage.columns.has(typed)) return findColumn(lineage, typed);
  const [columns, tables] = [lineage.names.columnsCalled(typed), lineage.names.tablesCalled(typed)];
  const fitsTable = tables.whole.length > 0 || (columns.part.length === 0 && tables.part.length > 0);
  const isTable = lineage.tables.has(typed) || (columns.whole.length === 0 && fitsTable);
  return isTable ? tableSubject(lineage, findTable(lineage, typed)) : findColumn(lineage, typed);
}

function findColumn(lineage: Lineage, typed: string): Subject {
  const found = columnsCalled(lineage, typed);
  const hidden = found.length === 0 ? behindStar(lineage, typed) : undefined;
  return hidden ?? columnSubject(lineage, theOne(typed, found, 'column', lineage.columns.keys()));
}

/** Any name may hide behind a `*` that is passed on. */
function behindStar(lineage: Lineage, typed: string): Subject | undefined {
  const dot = typed.lastIndexOf('.');
  const table = dot > 0 ? lineage.state.names.findTable(typed.slice(0, dot)) : undefined;
  if (!table?.columns.includes(REST)) return undefined;
  const id = `${table.id}.${DIALECTS[lineage.document.dialect].foldColumn(typed.slice(dot + 1))}`;
  const listing = new Lineage(withMarks(lineage.document, new Map([[id, {}]])));
  const column = listing.columns.get(id);
  return column && columnSubject(listing, column);
}

function columnSubject(lineage: Lineage, column: DocumentColumn): Subject {
  const table = lineage.tables.get(column.table) as DocumentTable;
  return { lineage, table, column, id: column.id, named: { column: column.id } };
}

function tableSubject(lineage: Lineage, table: DocumentTable): Subject {
  return { lineage, table, id: table.id, named: { table: table.id } };
}

function theOne<Entry extends { readonly id: string }>(
  typed: string,
  found: readonly Entry[],
  kind: string,
  known: Iterable<string>,
): Entry {
  const [first, second] = found;
  if (first && !second) return first;
  const ids = found.map(({ id }) => id);
  if (first) throw new Ambiguity(typed, ids);
  const guesses = nearest(typed, known, GUESSES);
  const advice =
    guesses.length > 0 ? `Did you mean ${guesses.join(' or ')}?` : `Search or list the ${kind}s to find it.`;
  throw new UsageError(`There is no ${kind} "${typed}". ${advice}`);
}
