import { lookupIn } from '../../graph/listings.js';
import type { ColumnDeclaration, TableDeclaration } from '../../graph/unit.js';
import type { CatalogContent } from '../../project/catalog/model.js';
import { UsageError } from '../../project/usage-error.js';
import type { TableName } from '../../sql/tree.js';
import { readText } from './files.js';

/** A table's name as the SQL spells it, lower-case wherever the dialect ignores case. */
export interface TableRef {
  /** All its parts, with dots. */
  readonly id: string;
  readonly catalog?: string;
  readonly schema?: string;
  readonly table: string;
}

export interface CatalogColumn {
  readonly name: string;
  readonly type?: string;
  readonly description?: string;
  readonly pii?: boolean;
  readonly owner?: string;
  readonly tags?: readonly string[];
}

export type CatalogAnswer<T> = T | null | undefined | Promise<T | null | undefined>;

/** Knows the tables that the SQL reads but does not define. Each question is asked once. */
export interface CatalogProvider {
  /** All its columns in order; nothing for a table that it does not know. */
  listColumns(table: TableRef): CatalogAnswer<readonly (string | CatalogColumn)[]>;
  /** Which of several tables with unknown columns holds a selected column that the SQL does not qualify. */
  resolveColumn?(column: string, candidates: readonly TableRef[]): CatalogAnswer<TableRef>;
}

export function tableRef(name: TableName): TableRef {
  const [table = '', schema, catalog] = name.toReversed();
  return { id: name.join('.'), table, ...(schema && { schema }), ...(catalog && { catalog }) };
}

/** Reads YAML or JSON: `{ db.table: [a, b] }`, `{ db: { table: { a: int } } }`, or BigQuery's list of fields. */
export async function schemaFileProvider(file: string): Promise<CatalogProvider> {
  const { readSchemaFile } = await import('../../project/catalog/schema-file.js');
  return fileProvider(readSchemaFile(await readText(file), file));
}

/** Reads a CSV dump of `information_schema.columns`. */
export async function informationSchemaProvider(file: string): Promise<CatalogProvider> {
  const { readInformationSchema } = await import('../../project/catalog/information-schema.js');
  return fileProvider(readInformationSchema(await readText(file), file));
}

/** The provider behind the `schema` option. */
export function schemaProvider(schema: Readonly<Record<string, readonly string[]>>): CatalogProvider {
  const tables = Object.entries(schema).map(([id, names]) => {
    if (!Array.isArray(names)) throw new UsageError(`The schema of "${id}" must be a list of column names.`);
    return { name: id.split('.'), columns: names.map((name: string) => ({ name })) };
  });
  return providerOf(tables);
}

function fileProvider({ tables, issues: [issue] }: CatalogContent): CatalogProvider {
  if (issue) throw new UsageError(`${issue.file}:${issue.line}: ${issue.message}`);
  return providerOf(tables);
}

/** It knows no dialect, so letter case counts only where it tells two tables apart. */
function providerOf(tables: readonly Pick<TableDeclaration, 'name' | 'columns'>[]): CatalogProvider {
  const lower = (name: TableName): TableName => name.map((part) => part.toLowerCase().replace(/^["`]|["`]$/g, ''));
  const exact = lookupIn(tables);
  const anyCase = lookupIn(tables.map((table) => ({ ...table, name: lower(table.name) })));
  const toColumn = ({ name, type, mark }: ColumnDeclaration): CatalogColumn => ({ name, type, ...mark });
  return { listColumns: ({ id }) => (exact(id.split('.')) ?? anyCase(lower(id.split('.'))))?.map(toColumn) };
}
