import { CsvError, parse } from 'csv-parse/sync';
import type { Info } from 'csv-parse/sync';
import type { Place } from '../../graph/model.js';
import type { ColumnDeclaration, TableDeclaration } from '../../graph/unit.js';
import { catalogIssue } from './model.js';
import type { CatalogContent } from './model.js';

/** The standard's headings first, then those of Oracle, Db2, Teradata and Redshift's own views. */
const HEADINGS = {
  database: ['table_catalog', 'database_name'],
  schema: ['table_schema', 'schema_name', 'owner', 'tabschema', 'databasename'],
  table: ['table_name', 'tabname', 'tablename'],
  column: ['column_name', 'colname', 'columnname'],
  position: ['ordinal_position', 'column_id', 'colno', 'column_index'],
  type: ['data_type', 'typename'],
  description: ['column_comment', 'comment', 'description', 'remarks'],
} as const;

type Field = keyof typeof HEADINGS;
type Row = Readonly<Record<Field, string>> & { readonly line: number };

/** Exports may put a title, or Excel's `sep=`, above the header. */
const LINES_BEFORE_HEADER = 20;
const DELIMITERS = [',', ';', '\t', '|'];

/** Reads a CSV dump of `information_schema.columns`. */
export function readInformationSchema(text: string, file: string): CatalogContent {
  const header = findHeader(text);
  if (!header) {
    const message = 'No header with table_name and column_name was found. Export information_schema.columns with one.';
    return { tables: [], issues: [catalogIssue(file, 1, message)] };
  }
  try {
    return { tables: tablesOf(rowsOf(text, header), file), issues: [] };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { tables: [], issues: [catalogIssue(file, Number(error.lines) || 1, `Not valid CSV: ${error.message}.`)] };
  }
}

interface Header {
  readonly line: number;
  readonly delimiter: string;
  indexOf(field: Field): number;
}

function findHeader(text: string): Header | undefined {
  for (const [at, line] of text.split('\n', LINES_BEFORE_HEADER).entries()) {
    for (const delimiter of DELIMITERS) {
      const cells = line
        .split(delimiter)
        .map((cell) => cell.replaceAll('"', '').trim().toLowerCase().replaceAll(' ', '_'));
      const indexOf = (field: Field): number =>
        HEADINGS[field].map((heading) => cells.indexOf(heading)).find((index) => index >= 0) ?? -1;
      if (indexOf('table') >= 0 && indexOf('column') >= 0) return { line: at + 1, delimiter, indexOf };
    }
  }
  return undefined;
}

function rowsOf(text: string, header: Header): Row[] {
  const records = parse(text, {
    delimiter: header.delimiter,
    from_line: header.line + 1,
    info: true,
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    trim: true,
  }) as unknown as { record: string[]; info: Info }[];
  const indexes = (Object.keys(HEADINGS) as Field[]).map((field) => [field, header.indexOf(field)] as const);
  return records.map(({ record, info }) => {
    const cells = indexes.map(([field, index]) => [field, record[index]?.trim() ?? '']);
    return { ...(Object.fromEntries(cells) as Record<Field, string>), line: info.lines };
  });
}

function tablesOf(rows: readonly Row[], file: string): TableDeclaration[] {
  const tables = new Map<string, { name: string[]; place: Place; rows: Map<string, Row> }>();
  for (const row of rows) {
    if (row.table === '' || row.column === '') continue;
    // MySQL has no catalogs, and says `def`.
    const name = [row.database === 'def' ? '' : row.database, row.schema, row.table].filter(Boolean);
    const table = tables.get(name.join('.')) ?? { name, place: { file, line: row.line }, rows: new Map() };
    tables.set(name.join('.'), table);
    table.rows.set(row.column, row);
  }
  const columnOf = ({ column, type, description, line }: Row): ColumnDeclaration => ({
    name: column,
    ...(type && { type }),
    ...(description && { mark: { description } }),
    place: { file, line },
  });
  return [...tables.values()].map(({ name, place, rows: own }) => ({
    name,
    place,
    columns: [...own.values()].sort((a, b) => parseInt(a.position) - parseInt(b.position) || 0).map(columnOf),
  }));
}
