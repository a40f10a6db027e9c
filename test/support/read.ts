import { parserLibraries } from '../../src/host/sql-parsers.js';
import type { DialectName } from '../../src/sql/dialect.js';
import { DIALECTS } from '../../src/sql/dialects/index.js';
import { createSqlReader } from '../../src/sql/reader.js';

export const reader = createSqlReader(parserLibraries);

export function read(sql: string, dialect: DialectName = 'generic') {
  return reader.read(sql, DIALECTS[dialect]);
}
