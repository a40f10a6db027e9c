import { PastLimit, SQL_LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import type { Span } from '../tree.js';
import { words } from '../words.js';

export type TokenKind =
  | 'word'
  | 'quoted'
  | 'string'
  | 'number'
  | 'variable'
  | 'symbol'
  /** Brackets of any kind with what they hold. */
  | 'group'
  /** The end of a statement (`;`) or of a batch (`go`). */
  | 'terminator'
  /** A quote or comment that is never closed. */
  | 'unclosed';

export interface Token extends Span {
  readonly kind: TokenKind;
  /** As written; for a string or quoted name, without quotes and escapes. */
  readonly text: string;
  /** What patterns match: a word in lower case, a symbol, or a group's opening bracket. Otherwise empty. */
  readonly key: string;
  readonly items: readonly Token[];
}

const NONE: readonly Token[] = [];

export function token(kind: TokenKind, text: string, start: number, end: number, items = NONE): Token {
  const keyed = kind === 'symbol' || kind === 'group' || kind === 'terminator';
  return { kind, text, key: kind === 'word' ? text.toLowerCase() : keyed ? text : '', start, end, items };
}

/** Tokens that the text does not hold, standing at `place`. */
export function madeUp(text: string, place: number): Token[] {
  return text.split(' ').map((part) => token(/^\w/.test(part) ? 'word' : 'symbol', part, place, place));
}

export function parenthesised(items: readonly Token[]): Token {
  const { start, end } = spanOf(items);
  return token('group', '(', start, end, items);
}

export function spanOf(tokens: readonly Token[]): Span {
  return { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
}

export function isName(candidate: Token | undefined): candidate is Token & { kind: 'word' | 'quoted' } {
  return candidate?.kind === 'word' || candidate?.kind === 'quoted';
}

const QUERY_STARTS = words('select sel with values from table pivot unpivot');
const ROW_STARTS = words('row null true false current current_date current_timestamp next cast case');
const QUERY_CONTINUATIONS = words('union intersect except minus order limit offset fetch |>');

/** Whether the tokens are a query, rather than an expression or a join that merely starts with one. */
export function isQuery(tokens: readonly Token[]): boolean {
  let level = tokens;
  while (level[0]?.key === '(' && (!level[1] || QUERY_CONTINUATIONS.has(level[1].key) || level[2]?.key === 'union'))
    level = level[0].items;
  const [first, second] = level;
  if (!first || !second || !QUERY_STARTS.has(first.key)) return false;
  if (first.key === 'select' || first.key === 'from') return true;
  if (first.key === 'with') return second.key !== '(' || level.length > 2;
  if (first.key === 'table') return isName(second);
  // The other words may as well be columns, and `values(a)` is a function of MySQL's.
  const has = (key: string): boolean => level.some((each) => each.key === key);
  if (first.key === 'values')
    return (
      second.kind !== 'symbol' &&
      (second.kind !== 'word' || ROW_STARTS.has(second.key)) &&
      (level[2]?.kind !== 'symbol' || has(','))
    );
  return first.key === 'sel' ? has('from') || second.kind === 'number' : has('on') || has('using');
}

/** Splits at each separator outside brackets and `STRUCT<…>`. A trailing one leaves no empty part. */
export function split(tokens: readonly Token[], separator = ','): Token[][] {
  const parts: Token[][] = [];
  let part: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const each = tokens[index] as Token;
    if (each.key === separator) {
      parts.push(part);
      part = [];
      continue;
    }
    part.push(each);
    for (const last = endOfAngles(tokens, index + 1); index + 1 < last;) part.push(tokens[++index] as Token);
  }
  if (part.length > 0) parts.push(part);
  return parts;
}

const GENERIC_TYPES = words('struct array map range table row multiset uniontype');
const INSIDE_TYPES = words(', : . = <');

/** The index after the `<…>` of a type that opens at `from`; or `from`, when none does. */
export function endOfAngles(tokens: readonly Token[], from: number): number {
  if (tokens[from]?.key !== '<' || !GENERIC_TYPES.has(tokens[from - 1]?.key ?? '') || !isName(tokens[from + 1]))
    return from;
  let depth = 0;
  for (let index = from; index < tokens.length && depth < 64; index++) {
    const { kind, key } = tokens[index] as Token;
    if (key === '<') depth++;
    else if (key === '>' || key === '>>') depth -= key.length;
    else if (key === 'select' || (kind === 'symbol' && !INSIDE_TYPES.has(key))) break;
    if (depth <= 0) return index + 1;
  }
  return from;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

export type Nested = { tokens: Token[]; fault?: undefined } | { fault: Refusal };

/** Folds brackets into groups. */
export function nest(flat: readonly Token[]): Nested {
  const open: { opener: Token; outer: Token[] }[] = [];
  const fault = (reason: string, at: Token): Nested => ({ fault: new Refusal(reason, at.start) });
  let tokens: Token[] = [];
  for (const each of flat) {
    const { key } = each;
    if (each.kind === 'unclosed') return fault(`${each.text} is never closed`, each);
    if (key === '(' || key === '[' || key === '{') {
      if (open.push({ opener: each, outer: tokens }) > SQL_LIMITS.brackets)
        return { fault: PastLimit.tooDeep(each.start) };
      tokens = [];
    } else if (key === ')' || key === ']' || key === '}') {
      const level = open.pop();
      if (!level || CLOSERS[level.opener.key] !== key) return fault(`${key} closes nothing`, each);
      level.outer.push(token('group', level.opener.key, level.opener.start, each.end, tokens));
      tokens = level.outer;
    } else tokens.push(each);
  }
  const unclosed = open.at(-1)?.opener;
  return unclosed ? fault(`${unclosed.key} is never closed`, unclosed) : { tokens };
}

export function flatten(tokens: readonly Token[], into: Token[] = []): Token[] {
  for (const each of tokens) {
    if (each.kind !== 'group') {
      into.push(each);
      continue;
    }
    into.push(token('symbol', each.key, each.start, each.start + 1));
    flatten(each.items, into).push(token('symbol', CLOSERS[each.key] ?? '', each.end - 1, each.end));
  }
  return into;
}

/** The tokens as text without layout, case or comments. */
export function canonical(tokens: readonly Token[]): string {
  let text = '';
  let spaced = false;
  for (const each of flatten(tokens)) {
    const wordy = each.kind !== 'symbol';
    text += (spaced && wordy ? ' ' : '') + (each.kind === 'string' ? `'${each.text}'` : each.key || each.text);
    spaced = wordy || each.key === ')';
  }
  return text;
}
