import type { Dialect } from './dialect.js';
import { nodeSqlParser } from './parsers/node-sql-parser.js';
import type { ParserLibraries } from './parsers/parser.js';
import { sqlparserRs } from './parsers/sqlparser-rs.js';
import { readScript } from './script/script.js';
import type { ParsedScript } from './tree.js';

/** Reads scripts down the ladder of parsers. It never throws on bad SQL. */
export interface SqlReader {
  read(text: string, dialect: Dialect): ParsedScript;
}

/** `libraries` are asked only when a statement needs them. */
export function createSqlReader(libraries: ParserLibraries): SqlReader {
  const [rust, node] = [sqlparserRs(libraries), nodeSqlParser(libraries)];
  return {
    read: (text, dialect) => readScript(text, dialect, dialect.syntax.grammarFirst ? [node, rust] : [rust, node]),
  };
}
