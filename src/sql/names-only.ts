import { PastLimit } from './limits.js';
import type { Reading } from './reading.js';
import { Refusal } from './refusal.js';
import { readCreateHead } from './statements/heads.js';
import { Cursor } from './tokens/cursor.js';
import { fold, readTableName, RESERVED } from './tokens/names.js';
import { canonical, isName, type Token } from './tokens/token.js';
import type { TableName, Unread } from './tree.js';
import { words } from './words.js';

const KEYWORDS =
  words(`${[...RESERVED].join(' ')} all alter any apply asc begin between by call case cast create cross declare
  default delete desc distinct drop end escape except exec execute exists false fetch following for full group if ilike
  immediate in inner insert interval is lateral left like limit matched materialized merge minus natural null nulls offset
  order outer over overwrite partition pivot preceding qualify recursive replace returning right rows set table temp
  temporary top true unbounded unpivot update using values view window with within`);

const AFTER_SOURCES = words(
  'where group having order limit qualify select set union intersect except window when returning',
);

/** The last rung: what a statement's tokens tell without any grammar. `tokens` are flat, and may be unbalanced. */
export function namesOnly(tokens: readonly Token[], refusal: Refusal, reading: Reading): Unread {
  const cursor = new Cursor(tokens, reading);
  const { target, creates, end } = findTarget(cursor);
  const { tables, aliases, places } = findTables(cursor, end);
  if (tables.length === 0) tables.push(...qualifiedAfterWord(cursor));
  const otherTargets = target && findOtherTargets(cursor, target, end);
  const isColumn = (index: number): boolean => {
    const each = tokens[index];
    return (
      isName(each) && !KEYWORDS.has(each.key) && (tokens[index + 1]?.key !== '(' || tokens[index - 1]?.key === '.')
    );
  };
  const names = tokens.flatMap((each, index) => (isColumn(index) ? fold(each, cursor) : []));
  const star = tokens.some((each, index) => {
    const [before, after] = [tokens[index - 1]?.key ?? '', tokens[index + 1]?.key ?? ''];
    if (each.key === '*')
      return before === '('
        ? tokens[index - 2]?.key !== 'count'
        : !isOperand(tokens[index - 1]) || after === 'from' || after === ',';
    if (['columns', 'clone', 'unpivot', 'pivot', 'copy', 'export'].includes(each.key)) return true;
    return (
      aliases.has(each.text.toLowerCase()) &&
      !places.has(each) &&
      ['(', ',', 'select'].includes(before) &&
      after !== '.'
    );
  });
  // With no select list, whatever is read is read whole.
  const listless = !tokens.some(({ key }) => key === 'select' || key === 'set' || key === 'delete');
  return {
    kind: 'unread',
    reason: refusal.message,
    start: refusal.start,
    target,
    otherTargets,
    // A statement that defines a table writes no other.
    creates: otherTargets ? undefined : creates,
    tables,
    words: [...new Set(names)],
    star: star || listless,
    canonical: canonical(tokens),
    pastLimit: refusal instanceof PastLimit || undefined,
  };
}

function isOperand(candidate: Token | undefined): boolean {
  if (!candidate) return false;
  return candidate.kind === 'symbol' ? candidate.key === ')' || candidate.key === ']' : !KEYWORDS.has(candidate.key);
}

function nameAt(cursor: Cursor): TableName | undefined {
  if (!isName(cursor.peek()) || (KEYWORDS.has(cursor.key()) && cursor.key(1) !== '.') || cursor.sees('identifier ('))
    return undefined;
  const from = cursor.at;
  try {
    return readTableName(cursor);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return [fold(cursor.tokens[from] as Token, cursor, true)];
  }
}

const BEFORE_TARGETS = [
  'insert|replace|merge|upsert|copy or? replace|ignore? overwrite? into table?',
  'insert overwrite table?',
  'delete from',
  'alter|truncate table if? exists?',
  'insert|merge|update|delete',
  'into temp|temporary? table?',
];

const BEFORE_OTHER_TARGETS = [
  'insert|merge into table?',
  'insert overwrite table?',
  'create or? replace? table|view if? not? exists?',
  '( update',
  ') update',
];

function findTarget(cursor: Cursor): { target?: TableName; creates?: boolean; end: number } {
  for (let at = 0; at < cursor.tokens.length; at++) {
    cursor.at = at;
    const isInto = cursor.key() === 'into';
    const creates = cursor.take('create') && ['table', 'view'].includes(readCreateHead(cursor).object);
    if (creates) cursor.take('if not exists');
    else cursor.at = at;
    const target = creates || (cursor.key(-1) !== 'for' && cursor.takeAny(BEFORE_TARGETS)) ? nameAt(cursor) : undefined;
    if (target) return { target, creates: creates || isInto || undefined, end: cursor.at };
  }
  return { end: 0 };
}

/** A query with no `FROM` may have a mistyped one, as in `SELECT a FORM raw.t`. */
function qualifiedAfterWord(cursor: Cursor): TableName[] {
  const found = new Map<string, TableName>();
  const select = cursor.tokens.findIndex(({ key }) => key === 'select');
  for (cursor.at = select + 1; select >= 0 && !cursor.done;) {
    const { kind, key } = cursor.next();
    const name = kind === 'word' && !KEYWORDS.has(key) && cursor.sees('<name> .') ? nameAt(cursor) : undefined;
    if (name && cursor.key() !== '(') found.set(name.join('.'), name);
  }
  return [...found.values()];
}

/** A first target that may hold PII must not hide a second that may not. */
function findOtherTargets(cursor: Cursor, first: TableName, from: number): TableName[] | undefined {
  cursor.at = 0;
  const before = cursor.sees('insert overwrite? all|first') ? ['into'] : BEFORE_OTHER_TARGETS;
  const found = new Map<string, TableName>();
  for (let at = from; at < cursor.tokens.length; at++) {
    cursor.at = at;
    const target = cursor.takeAny(before) ? nameAt(cursor) : undefined;
    if (target) found.set(target.join('.'), target);
  }
  found.delete(first.join('.'));
  return found.size > 0 ? [...found.values()] : undefined;
}

function findTables(
  cursor: Cursor,
  targetEnd: number,
): { tables: TableName[]; aliases: Set<string>; places: Set<Token | undefined> } {
  const found = new Map<string, TableName>();
  const aliases = new Set<string>();
  const places = new Set<Token | undefined>();
  const ctes = new Set<string>();
  // For each open parenthesis, whether a comma there parts sources.
  const inSources = [false];
  for (cursor.at = 0; !cursor.done;) {
    if (cursor.sees('with|recursive|, <name> as (')) ctes.add(fold(cursor.peek(1) as Token, cursor, true));
    const insideCall = cursor.sees('extract|trim|substring (', -3) || cursor.key(-1) === 'distinct';
    const { key } = cursor.next();
    const opensSource =
      (key === 'from' && !insideCall) || ['join', 'using', 'clone', 'apply', 'table', 'copy'].includes(key);
    const continues = (key === ',' || (key === '(' && cursor.sees('from|join|(|,', -2))) && inSources.at(-1) === true;
    if (key === '(') inSources.push(continues);
    else if (key === ')' && inSources.length > 1) inSources.pop();
    else if (opensSource || AFTER_SOURCES.has(key)) inSources[inSources.length - 1] = opensSource;
    const name = opensSource || continues ? nameAt(cursor) : undefined;
    if (!name || cursor.at === targetEnd || (cursor.key() === '(' && cursor.touches())) continue;
    found.set(name.join('.'), name);
    places.add(cursor.peek(-1));
    cursor.take('as');
    aliases.add(
      (isName(cursor.peek()) && !KEYWORDS.has(cursor.key()) ? cursor.next().text : (name.at(-1) ?? '')).toLowerCase(),
    );
  }
  return { tables: [...found].flatMap(([id, name]) => (ctes.has(id) ? [] : [name])), aliases, places };
}
