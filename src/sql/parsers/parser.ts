import type { Dialect } from '../dialect.js';
import type { Skeleton } from '../skeleton/skeleton.js';
import type { Query, ReaderName } from '../tree.js';

/** A rung of the ladder. */
export interface Parser {
  readonly name: ReaderName;
  /** Throws a `Refusal` for what it cannot parse. */
  parse(skeleton: Skeleton, dialect: Dialect): Query;
}

/** The parsing libraries, which the host loads. Each throws what its library throws. */
export interface ParserLibraries {
  /** The statements of sqlparser-rs's generic dialect. */
  sqlparserRs(sql: string): unknown;
  nodeSqlParser(sql: string, grammar: string): unknown;
}
