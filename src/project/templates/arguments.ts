import type { Dialect } from '../../sql/dialect.js';
import { words } from '../../sql/words.js';
import { PLACEHOLDER } from '../jinja/run.js';
import type { Run } from '../jinja/run.js';
import { entriesOf } from '../jinja/sequences.js';
import { Unknown } from '../jinja/unknown.js';
import { Dict, Instance, sequenceOf } from '../jinja/values.js';
import type { Value } from '../jinja/values.js';
import { KEYWORDS, sqlTokens } from './sql-tokens.js';

/** Words that macros take as options far more often than as columns. */
export const OPTION_WORDS = words(`
  year quarter month week day hour minute second millisecond microsecond date time timestamp datetime string text varchar
  int integer bigint float numeric decimal boolean utc md5 sha sha1 sha256 sum avg min max count km mi`);

/** Every value that went into an unknown one, out of its lists and mappings, and through the placeholders in its texts. */
export function argumentsOf(unknown: Unknown, run: Run): Set<Value> {
  const found = new Set<Value>(unknown.inputs);
  for (const value of found) {
    const inner =
      typeof value === 'string'
        ? Array.from(value.matchAll(PLACEHOLDER), ([, number]) => run.unknowns[Number(number)] ?? null)
        : value instanceof Unknown
          ? value.origin.kind === 'runtime'
            ? []
            : value.inputs
          : value instanceof Dict
            ? entriesOf(value, run).flat()
            : value instanceof Instance && value.type === 'Column'
              ? [value.attribute?.('quoted', run) ?? null]
              : (sequenceOf(value) ?? []);
    run.budget.allocateItems(inner.length + 1);
    for (const item of inner) found.add(item);
  }
  return found;
}

/** The column references in a piece of SQL, as they are written. */
export function columnsIn(sql: string, dialect: Dialect, isColumn: (name: string) => boolean): string[] {
  if (sql === '*') return [sql];
  const tokens = sqlTokens(sql, dialect);
  const columns: string[] = [];
  let start = 0;
  tokens.forEach((token, at) => {
    const [previous, next] = [tokens[at - 1]?.text, tokens[at + 1]?.text];
    if (previous !== '.' && token.text !== '.') start = token.start;
    if (
      next === '.' ||
      next === '(' ||
      (['as', '::', '%', '$', '@', '/', ':'].includes(previous ?? '') && sql[token.start - 1] !== ' ') ||
      previous === 'as'
    )
      return;
    const isName =
      token.kind === 'word' ? !KEYWORDS.has(token.text) && /^[\p{L}_]/u.test(token.text) : token.kind === 'quoted';
    const written = sql.slice(start, token.end);
    if (!isName || token.text.search(PLACEHOLDER) >= 0 || !/^(?:[\p{L}_"`][^.]*\.)*[^.]+$/u.test(written.slice(0, 300)))
      return;
    if (isColumn(token.kind === 'quoted' ? token.text.slice(1, -1) : token.text)) columns.push(written);
  });
  return columns;
}
