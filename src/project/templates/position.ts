import { words } from '../../sql/words.js';
import { KEYWORDS } from './sql-tokens.js';
import type { SqlToken } from './sql-tokens.js';

/**
 * What SQL expects where a placeholder stands. An `item` is a whole item of a select list; `leading`
 * stands before one with no comma; `trailing` follows something complete, as a further clause would.
 */
export type Position =
  'statement' | 'query' | 'table' | 'name' | 'number' | 'list' | 'item' | 'leading' | 'trailing' | 'value';

const BEFORE_TABLE = words('from join into table view update using exists truncate');
const BEFORE_NAME = words('as with recursive :: schema database set column function procedure use to role @ :');
const BEFORE_NUMBER = words('limit offset top first next interval');
const AFTER_NUMBER = words('preceding following percent');
const SIZED_TYPES = words('varchar char nvarchar numeric decimal number');
const BEFORE_SUBQUERY = words('as from join exists all union intersect');
const ENDS_OPERAND = words('end null true false asc desc last');
const AFTER_ITEM = words(', from ) ; union');

/** `tokens[at]` is a word that is nothing but a placeholder. */
export function positionOf(tokens: readonly SqlToken[], at: number): Position {
  const [token, before, after] = [tokens[at], tokens[at - 1], tokens[at + 1]];
  const [previous, next, earlier] = [before?.text ?? ';', after?.text ?? ';', tokens[at - 2]?.text ?? ';'];
  const { clause, outerClause } = token ?? {};
  const inPath = clause === 'from' || clause === 'into' || clause === 'table';
  if (previous === '.' || next === '.' || (inPath && (previous === '-' || next === '-'))) return 'name';
  if (previous === ';') return 'statement';
  if (previous === 'union' || (earlier === 'union' && (previous === 'all' || previous === 'distinct'))) return 'query';
  if (previous === '(' && next === ')' && (BEFORE_SUBQUERY.has(earlier) || earlier === ';')) return 'query';
  if ((previous === ')' && clause === 'with' && next === ';') || (previous === 'as' && clause === 'table'))
    return 'query';
  if (previous === ')' && clause === 'with') return 'trailing';
  if ((BEFORE_TABLE.has(previous) && earlier !== 'distinct') || (previous === ',' && clause === 'from')) return 'table';
  if (BEFORE_NUMBER.has(previous) || AFTER_NUMBER.has(next) || (previous === '(' && SIZED_TYPES.has(earlier)))
    return 'number';
  if (previous === 'in') return 'list';
  if (BEFORE_NAME.has(previous) || (previous === ',' && clause === 'with')) return 'name';
  if (before && endsOperand(before, earlier)) return 'trailing';
  if (next === '(' || (clause === '' && (outerClause === 'into' || outerClause === 'table'))) return 'name';
  if (clause !== 'select' || token?.item?.first !== at) return 'value';
  if (AFTER_ITEM.has(next)) return 'item';
  return after?.kind === 'quoted' || (after?.kind === 'word' && (!KEYWORDS.has(next) || next === 'cast'))
    ? 'leading'
    : 'value';
}

function endsOperand({ kind, text }: SqlToken, earlier: string): boolean {
  if (kind === 'word') return !KEYWORDS.has(text) || ENDS_OPERAND.has(text);
  return kind !== 'symbol' || text === ')' || text === ']' || (text === '*' && ['select', ',', '.'].includes(earlier));
}
