import type { Dialect } from './dialect.js';
import type { ParsedScript } from './tree.js';

/** Reads scripts down the ladder of parsers. It never throws on bad SQL. */
export interface SqlReader {
  read(text: string, dialect: Dialect): ParsedScript;
}
