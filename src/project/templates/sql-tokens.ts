import type { Dialect } from '../../sql/dialect.js';
import { words } from '../../sql/words.js';
import { TEMPLATE_LIMITS, tooManyTokens } from '../jinja/budget.js';

/** The tokens of one item of a select list, by their indexes. */
export interface SelectItem {
  readonly first: number;
  last: number;
}

export interface SqlToken {
  readonly kind: 'word' | 'string' | 'quoted' | 'symbol';
  /** In lower case. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** The keyword that opened the clause which it stands in directly; empty just inside other brackets. */
  readonly clause: string;
  /** The clause around the brackets that it stands in. */
  readonly outerClause: string;
  readonly item?: SelectItem;
}

const CLAUSES = words(
  'select from where group having order limit qualify window union intersect with into table set values on',
);

export const KEYWORDS = words(`
  all and any as asc between by case cast create cross delete desc distinct else end escape except exists filter first
  following for from full group having ilike in inner insert intersect interval into is join last lateral left like limit
  merge not null nulls offset on or order outer over partition preceding qualify range return right rlike rows select set
  table then top true false unbounded union update using values view when where window with zone`);

/**
 * Enough of SQL's syntax to tell what kind of thing belongs where a template left a gap. Comments
 * are left out. It cannot be the reader's job, since the text is not SQL yet.
 */
export function sqlTokens(text: string, { syntax }: Dialect): SqlToken[] {
  const tokens: SqlToken[] = [];
  const outer: { clause: string; item?: SelectItem }[] = [];
  let here: (typeof outer)[number] = { clause: '' };
  const pattern = /--|\/[*/]|[\p{L}\p{N}_$]+|::|\S/gu;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const [start, opener] = [found.index, found[0].toLowerCase()];
    if (opener === '--' || opener === '/*' || opener === syntax.lineComment) {
      const end = text.indexOf(opener === '/*' ? '*/' : '\n', pattern.lastIndex);
      pattern.lastIndex = end < 0 ? text.length : end + (opener === '/*' ? 2 : 1);
      continue;
    }
    const quote = '\'"`'.includes(opener);
    if (quote) pattern.lastIndex = endOfQuoted(text, start, syntax.backslashEscapes === true);
    const isString = opener === "'" || (opener === '"' && syntax.doubleQuotes === 'string');
    const kind = isString ? 'string' : quote ? 'quoted' : /^[\p{L}\p{N}_$]/u.test(opener) ? 'word' : 'symbol';
    const previous = tokens.at(-1)?.text;
    const opensClause = CLAUSES.has(opener) && previous !== '.' && !(opener === 'from' && previous === 'distinct');

    if (opener === ')' || opener === ']') here = outer.pop() ?? here;
    else if (opener === ';') here = { clause: '' };
    else if (opener === 'join') here = { clause: 'from', item: outer.at(-1)?.item };
    else if (opensClause) here = { clause: opener, item: outer.at(-1)?.item };
    else if (here.clause === 'select' && opener === ',') here.item = undefined;
    else if (here.clause === 'select' && (previous === 'select' || !here.item))
      here.item = opener === 'distinct' ? undefined : { first: tokens.length, last: tokens.length };
    if (here.item) here.item.last = tokens.length;
    const end = pattern.lastIndex;
    const outerClause = outer.at(-1)?.clause ?? '';
    if (tokens.length >= TEMPLATE_LIMITS.tokens) tooManyTokens();
    tokens.push({
      kind,
      text: quote ? text.slice(start, end).toLowerCase() : opener,
      start,
      end,
      outerClause,
      ...here,
    });
    if (opener === '(' || opener === '[') {
      outer.push(here);
      here = { clause: '', item: here.item };
    }
  }
  return tokens;
}

function endOfQuoted(text: string, start: number, backslashes: boolean): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) at += backslashes && text[at] === '\\' ? 2 : 1;
  return Math.min(at + 1, text.length);
}
