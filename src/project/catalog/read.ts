import type { Dialect } from '../../sql/dialect.js';
import { readInformationSchema } from './information-schema.js';
import type { CatalogContent } from './model.js';
import { readSchemaFile } from './schema-file.js';

/** The tables of a schema file or, by its ending, of a dump of `information_schema.columns`. */
export function readCatalog(text: string, file: string, dialect: Dialect): CatalogContent {
  const { tables, issues } = /\.[ct]sv$/i.test(file) ? readInformationSchema(text, file) : readSchemaFile(text, file);
  return {
    issues,
    tables: tables.map((table) => ({
      ...table,
      name: table.name.map((part) => dialect.foldTable(part)),
      columns: table.columns?.map((column) => ({ ...column, name: dialect.foldColumn(column.name) })),
      complete: true,
    })),
  };
}
