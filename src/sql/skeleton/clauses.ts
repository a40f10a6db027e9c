import type { Cursor } from '../tokens/cursor.js';
import { isQuery, type Token } from '../tokens/token.js';
import { words } from '../words.js';

export type ClauseName =
  | 'select'
  | 'into'
  | 'from'
  | 'lateral view'
  | 'array join'
  | 'where'
  | 'group'
  | 'having'
  | 'qualify'
  | 'window'
  | 'order'
  | 'limit'
  | 'set'
  /** Changes how the result is shaped in ways that the tree cannot say. */
  | 'reshape'
  /** Changes neither values nor rows: locks, hints, distribution. */
  | 'idle';

export interface WrittenClause {
  readonly name: ClauseName;
  readonly keywords: readonly Token[];
  readonly body: Cursor;
}

const AMOUNT = '<number>|<variable>|<name>|<string>|(|{|:|%|&|-';

/** The keywords of each clause, and what must follow them for the first to be no name. */
const CLAUSES: readonly (readonly [ClauseName, keywords: string, then?: string])[] = [
  ['select', 'select'],
  ['into', 'bulk collect into'],
  ['into', 'into'],
  ['from', 'from'],
  ['lateral view', 'lateral view'],
  ['array join', 'left|inner array join'],
  ['array join', 'array join'],
  ['where', 'where'],
  ['where', 'prewhere', '<any>'],
  ['where', 'start with'],
  ['where', 'connect by nocycle?'],
  ['group', 'group by'],
  ['having', 'having'],
  ['qualify', 'qualify', '<name>|<number>|('],
  ['window', 'window', '<name> as'],
  ['order', 'order siblings? by'],
  ['limit', 'limit', AMOUNT],
  ['limit', 'offset', AMOUNT],
  ['limit', 'fetch first|next|approx'],
  ['limit', 'fetch', '<number>'],
  ['limit', 'using sample'],
  ['limit', 'sample', '<number>'],
  ['set', 'union|intersect|except|minus all|distinct?'],
  ['reshape', 'for xml|json'],
  ['reshape', 'model', 'dimension|partition|return|ignore|keep|unique|reference|main'],
  ['idle', 'distribute|cluster|sort by'],
  ['idle', 'for update|share|read|fetch|no|key|browse'],
  ['idle', 'lock in share mode'],
  ['idle', 'optimize for'],
  ['idle', 'option', '('],
  ['idle', 'interpolate', '(|<end>'],
  ['idle', 'settings', '<name> ='],
  ['idle', 'format', '<name> settings|<end>'],
  ['idle', 'with ur|cs|rs|rr', 'use|for|optimize|<end>'],
  ['idle', 'with cascaded|local? check option'],
  ['idle', 'with read only'],
  ['idle', 'with no? row movement'],
  ['idle', 'with no schema binding'],
  ['idle', 'with no? data', '<end>'],
  ['idle', 'emit changes'],
];

const BY_FIRST_WORD = new Map<string, (typeof CLAUSES)[number][]>();
for (const clause of CLAUSES) {
  for (const word of clause[1].split(' ', 1).flatMap((first) => first.split('|')))
    BY_FIRST_WORD.set(word, [...(BY_FIRST_WORD.get(word) ?? []), clause]);
}

const BEFORE_OPERANDS = words(
  'select distinct by where having qualify on and or not when then else case with as from join',
);
const AFTER_OPERANDS = words(
  'from as and or is in then else end when asc desc where group order on join left inner limit',
);
const ALWAYS_KEYWORDS = words('select from where group having order union intersect into');

/** Whether a word that could open a clause is something else here. */
function isOtherwiseUsed(cursor: Cursor): boolean {
  const [before, key] = [cursor.peek(-1), cursor.key()];
  if (!before) return key !== 'select' && key !== 'from';
  if (
    before.key === '.' ||
    cursor.sees('index|key for', -2) ||
    cursor.sees('with fill from', -2) ||
    before.key === 'multiset' ||
    (before.key === ':' && cursor.touches())
  )
    return true;
  // PostgreSQL lets any keyword be an alias after `AS`.
  if (before.key === 'as' && (!ALWAYS_KEYWORDS.has(key) || cursor.sees(',|from|<end>', 1))) return true;
  if (key === 'from')
    return (
      cursor.sees('is|not distinct', -2) ||
      cursor.sees('first|last ignore|respect|over', 1) ||
      cursor.key(-2) === 'for' ||
      cursor.sees('rows from (', -1)
    );
  if (key === 'except') return isStarOption(cursor);
  if (ALWAYS_KEYWORDS.has(key)) return false;
  const afterStar = before.key === '*' && cursor.sees('select|,|.', -2);
  const operandDue = (before.kind === 'symbol' && !afterStar && before.key !== '?') || BEFORE_OPERANDS.has(before.key);
  // BigQuery allows a comma at the end of a list.
  if (operandDue && !(before.key === ',' && cursor.sees('limit <number>'))) return true;
  return key !== 'left' && key !== 'array' && AFTER_OPERANDS.has(cursor.key(1)) && !cursor.sees('lock in');
}

function isStarOption(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  if (next?.key === '(') return !isQuery(next.items);
  return cursor.key(-1) === '*' && !cursor.sees('select|all|distinct|from', 1);
}

function takeClause(cursor: Cursor): ClauseName | undefined {
  const candidates = BY_FIRST_WORD.get(cursor.key());
  if (!candidates || isOtherwiseUsed(cursor)) return undefined;
  const from = cursor.at;
  for (const [name, keywords, then] of candidates) {
    if (cursor.take(keywords) && (then === undefined || cursor.sees(then) || cursor.key() === '?')) return name;
    cursor.at = from;
  }
  return undefined;
}

/** Cuts a query at its keywords. What stands before the first is the body of a clause with none. */
export function splitClauses(cursor: Cursor): WrittenClause[] {
  const clauses: WrittenClause[] = [];
  let open: Omit<WrittenClause, 'body'> = { name: 'select', keywords: [] };
  let from = cursor.at;
  const close = (end: number): void => {
    if (end > from || open.keywords.length > 0)
      clauses.push({ ...open, body: cursor.over(cursor.tokens.slice(from, end)) });
  };
  while (!cursor.done) {
    const { at } = cursor;
    // Teradata's `SEL` is a keyword only where a query starts.
    const abbreviated = at === from && cursor.key() === 'sel' && (open.name === 'set' || open.keywords.length === 0);
    // After a table, `SAMPLE` is that table's own.
    const samplesTable = open.name === 'from' && cursor.key() === 'sample';
    const name = abbreviated && cursor.next() ? 'select' : samplesTable ? undefined : takeClause(cursor);
    if (name === undefined) cursor.at++;
    else {
      close(at);
      open = { name, keywords: cursor.since(at) };
      from = cursor.at;
    }
  }
  close(cursor.at);
  return clauses;
}
