import { STAR } from '../nodes.js';
import type { Cursor } from '../tokens/cursor.js';
import { readColumnName, readColumnPath, readName } from '../tokens/names.js';
import { canonical, type Token } from '../tokens/token.js';
import type { Expression, Star } from '../tree.js';
import { readSelectItems } from './items.js';

/** A list in parentheses, or its one member without them. */
function optionList<T>(cursor: Cursor, read: (cursor: Cursor) => T): T[] {
  return cursor.key() === '(' ? cursor.group().list(read) : [read(cursor)];
}

function readRenaming(cursor: Cursor): { from: string; to: string } {
  const from = readColumnName(cursor);
  cursor.take('as');
  return { from, to: readName(cursor) };
}

/** `t.a` is the column `a` in the dialects that spell it `EXCLUDE`, and a field in those that spell it `EXCEPT`. */
function readExcepted(cursor: Cursor, qualifier: readonly string[]): string {
  const parts = readColumnPath(cursor);
  return (parts.length > 1 && parts[0] === qualifier.at(-1) ? parts.slice(1) : parts).join('.');
}

/** Adds `EXCEPT`, `EXCLUDE`, `REPLACE`, `RENAME`, `APPLY` and name patterns, in any order. */
export function readStarOptions(plain: Star, cursor: Cursor): Star {
  for (let star = plain; ;) {
    const except = (names: string[]): Star => ({ ...star, except: [...(star.except ?? []), ...names] });
    if (cursor.sees('exclude <name>|(') && cursor.take('exclude')) star = except(optionList(cursor, readColumnName));
    else if (cursor.take('except strict?'))
      star = except(optionList(cursor, (name) => readExcepted(name, star.qualifier)));
    else if (cursor.sees('replace strict? <any>') && !cursor.sees(',', 1) && cursor.take('replace strict?'))
      star = { ...star, replace: readSelectItems(cursor.key() === '(' ? cursor.group() : cursor.rest()) };
    else if (cursor.sees('rename (|<name>') && cursor.take('rename'))
      star = { ...star, rename: optionList(cursor, readRenaming) };
    else if (cursor.take('like|ilike <string>'))
      star = { ...star, pattern: { syntax: 'like', text: cursor.peek(-1)?.text ?? '' } };
    else if (cursor.take('similar to <string>'))
      star = { ...star, pattern: { syntax: 'regex', text: `^(?:${cursor.peek(-1)?.text})$` } };
    else if (cursor.take('apply (|<name>')) cursor.reading.gaps.add('APPLY on a list of columns');
    else return star;
  }
}

/** `COLUMNS(…)` over a star, a pattern, a list of names or a lambda. */
export function readColumns(inner: Cursor): Expression {
  const star: Star = { kind: 'star', qualifier: [], repeats: true, start: inner.start };
  const matching = (text: string): Star => ({ ...star, pattern: { syntax: 'regex', text } });
  if (inner.sees('<string> <end>')) return matching(inner.next().text);
  const isList =
    inner.sees('[ <end>') && inner.peek()?.items.every(({ kind, key }) => kind === 'string' || key === ',');
  if (isList || inner.sees('<name> ,|<end>')) {
    const names = (inner.key() === '[' ? inner.over(inner.next().items) : inner).list(readName);
    return matching(`^(?:${names.map((name) => name.replace(/[^\w\s]/g, '\\$&')).join('|')})$`);
  }
  if (inner.sees('<name> -> <name> like|ilike <string> <end>'))
    return { ...star, pattern: { syntax: 'like', text: inner.peek(4)?.text ?? '' } };
  const qualifier = inner.sees('<name> . *') ? [readName(inner)] : [];
  if (inner.take('.? *')) return inner.whole((options) => readStarOptions({ ...star, qualifier }, options));
  return { kind: 'unknown', label: canonical(inner.tokens), parts: [star] };
}

/** A column that the text does not name, and that may be any. */
export function anyColumn(tokens: readonly Token[]): Expression {
  return { kind: 'unknown', label: canonical(tokens), parts: [STAR] };
}
