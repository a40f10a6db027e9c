import { method, table } from './callable.js';
import type { Given, Method } from './callable.js';
import { fail } from './error.js';
import { padded } from './format.js';
import type { Run } from './run.js';
import { itemsOf, slice } from './sequences.js';
import { charactersOf, joined, stringOf } from './text.js';
import { integerOf, isTruthy, sequenceOf, Tuple } from './values.js';
import type { Value } from './values.js';

const CASED = /[\p{Lu}\p{Ll}\p{Lt}]+/gu;

export function capitalized(text: string): string {
  const [first = ''] = text;
  return first.toUpperCase() + text.slice(first.length).toLowerCase();
}

/** Each match costs a step, since each makes a piece of text. */
export function replacedMatches(text: string, pattern: RegExp, change: (match: string) => string, run: Run): string {
  run.budget.allocate(text.length);
  return text.replace(pattern, (match) => {
    run.budget.step();
    return change(match);
  });
}

export function stripped(text: string, characters: Given, sides: 'left' | 'right' | 'both', run: Run): string {
  if (characters == null) return sides === 'both' ? text.trim() : sides === 'left' ? text.trimStart() : text.trimEnd();
  const unwanted = new Set(stringOf(characters, run));
  const source = charactersOf(text, run);
  let [start, end] = [0, source.length];
  while (sides !== 'right' && start < end && unwanted.has(source[start] ?? '')) start++;
  while (sides !== 'left' && end > start && unwanted.has(source[end - 1] ?? '')) end--;
  return typeof source === 'string' ? source.slice(start, end) : source.slice(start, end).join('');
}

/** Splits at most `most` times, or everywhere if that is negative. */
function pieces(text: string, separator: string, most: number, run: Run): string[] {
  const found: string[] = [];
  let at = 0;
  for (let next = text.indexOf(separator); next >= 0 && found.length !== most; next = text.indexOf(separator, at)) {
    run.budget.allocateItems(1);
    found.push(text.slice(at, next));
    at = next + separator.length;
  }
  return [...found, text.slice(at)];
}

function words(text: string, most: number, run: Run): string[] {
  const found: string[] = [];
  for (const word of text.matchAll(/\S+/g)) {
    run.budget.allocateItems(1);
    if (found.length === most) return [...found, text.slice(word.index)];
    found.push(word[0]);
  }
  return found;
}

function split(text: string, separator: Given, most: Given, run: Run): string[] {
  if (separator == null) return words(text, integerOf(most ?? -1n), run);
  return pieces(text, stringOf(separator, run) || fail('the separator is empty'), integerOf(most ?? -1n), run);
}

export function backwards(text: string, run: Run): string {
  return itemsOf(text, run).reverse().join('');
}

export function replaced(text: string, old: string, replacement: string, count: Given, run: Run): string {
  const most = integerOf(count ?? -1n);
  if (old !== '') return joined(pieces(text, old, most, run), replacement, run);
  const gaps = ['', ...itemsOf(text, run).map(String), ''];
  const cut = most < 0 ? gaps.length : most + 1;
  return joined(gaps.slice(0, cut), replacement, run) + gaps.slice(cut).join('');
}

export function linesOf(text: string, run: Run, keepEnds = false): string[] {
  const lines: string[] = [];
  for (const [line, content = ''] of text.matchAll(/([^\r\n\f\v]*)(?:\r\n|[\r\n\f\v]|$)/g)) {
    run.budget.allocateItems(1);
    if (line !== '') lines.push(keepEnds ? line : content);
  }
  return lines;
}

export function centered(text: string, width: number, fill: string, run: Run): string {
  const length = charactersOf(text, run).length;
  const before = Math.floor((width - length) / 2) + ((width - length) & width & 1);
  return padded(padded(text, length + before, fill, '>', run), width, fill, '<', run);
}

const part = (text: string, start: Given, end: Given, run: Run): string =>
  String(slice(text, [start ?? null, end ?? null], run));

function finder(fromRight: boolean, absent: () => Value): Method<string> {
  return method('sub start end', (run, text, sub, start, end) => {
    const [within, sought] = [part(text, start, end, run), stringOf(sub, run)];
    // Unlike indexOf, lastIndexOf compares afresh at every position.
    if (fromRight) run.budget.scan((within.length * sought.length) / 8);
    const at = fromRight ? within.lastIndexOf(sought) : within.indexOf(sought);
    const before = part(text, 0n, start ?? 0n, run) + within.slice(0, at);
    return at < 0 ? absent() : BigInt(charactersOf(before, run).length);
  });
}

function affixTest(test: (text: string, affix: string) => boolean): Method<string> {
  return method('affix start end', (run, text, affix = null, start, end) => {
    const within = part(text, start, end, run);
    return (sequenceOf(affix) ?? [affix]).some((candidate) => {
      run.budget.step();
      if (typeof candidate === 'string') run.choices.compared(text, candidate);
      return test(within, stringOf(candidate, run));
    });
  });
}

function partition(text: string, separator: string, run: Run): string[] {
  const [before = '', after] = split(text, separator, 1n, run);
  return after === undefined ? [before, '', ''] : [before, separator, after];
}

const mapping = (change: (text: string) => string): Method<string> =>
  method('', (run, text) => {
    run.budget.allocate(text.length);
    return change(text);
  });
const only = (other: RegExp): Method<string> => method('', (_, text) => text !== '' && !other.test(text));
const justified = (align: string): Method<string> =>
  method('width fillchar', (run, text, width = null, fill = ' ') =>
    padded(text, integerOf(width), stringOf(fill, run), align, run),
  );
const notFound = (): Value => fail('the text was not found');

export const STRING_METHODS = table<Method<string>>({
  lower: mapping((text) => text.toLowerCase()),
  casefold: mapping((text) => text.toLowerCase()),
  upper: mapping((text) => text.toUpperCase()),
  capitalize: mapping(capitalized),
  title: method('', (run, text) => replacedMatches(text, CASED, capitalized, run)),
  swapcase: method('', (run, text) =>
    replacedMatches(
      text,
      /\p{L}/gu,
      (letter) => (letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase()),
      run,
    ),
  ),
  strip: method('chars', (run, text, characters) => stripped(text, characters, 'both', run)),
  lstrip: method('chars', (run, text, characters) => stripped(text, characters, 'left', run)),
  rstrip: method('chars', (run, text, characters) => stripped(text, characters, 'right', run)),
  removeprefix: method('prefix', (run, text, given) => {
    const prefix = stringOf(given, run);
    return text.startsWith(prefix) ? text.slice(prefix.length) : text;
  }),
  removesuffix: method('suffix', (run, text, given) => {
    const suffix = stringOf(given, run);
    return text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text;
  }),
  split: method('sep maxsplit', (run, text, separator, most) => split(text, separator, most, run)),
  rsplit: method('sep maxsplit', (run, text, separator, most) =>
    split(backwards(text, run), separator == null ? null : backwards(stringOf(separator, run), run), most, run)
      .map((piece) => backwards(piece, run))
      .reverse(),
  ),
  splitlines: method('keepends', (run, text, keep = false) => linesOf(text, run, isTruthy(keep, run))),
  partition: method('sep', (run, text, separator) => new Tuple(partition(text, stringOf(separator, run), run))),
  rpartition: method('sep', (run, text, separator) => {
    const parts = partition(backwards(text, run), backwards(stringOf(separator, run), run), run);
    return new Tuple(parts.map((piece) => backwards(piece, run)).reverse());
  }),
  join: method('iterable', (run, text, items = null) =>
    joined(
      itemsOf(items, run).map((item) => stringOf(item, run)),
      text,
      run,
    ),
  ),
  replace: method('old new count', (run, text, old, replacement, count) =>
    replaced(text, stringOf(old, run), stringOf(replacement, run), count, run),
  ),
  startswith: affixTest((text, affix) => text.startsWith(affix)),
  endswith: affixTest((text, affix) => text.endsWith(affix)),
  find: finder(false, () => -1n),
  rfind: finder(true, () => -1n),
  index: finder(false, notFound),
  rindex: finder(true, notFound),
  count: method('sub start end', (run, text, sub, start, end) => {
    const within = part(text, start, end, run);
    return BigInt(
      sub === '' ? charactersOf(within, run).length + 1 : split(within, stringOf(sub, run), -1n, run).length - 1,
    );
  }),
  ljust: justified('<'),
  rjust: justified('>'),
  center: method('width fillchar', (run, text, width = null, fill = ' ') =>
    centered(text, integerOf(width), stringOf(fill, run), run),
  ),
  zfill: method('width', (run, text, width = null) => {
    const sign = /^[-+]?/.exec(text)?.[0] ?? '';
    return sign + padded(text.slice(sign.length), integerOf(width) - sign.length, '0', '>', run);
  }),
  isdigit: only(/\P{Nd}/u),
  isdecimal: only(/\P{Nd}/u),
  isnumeric: only(/\P{N}/u),
  isalpha: only(/\P{L}/u),
  isalnum: only(/[^\p{L}\p{N}]/u),
  isspace: only(/\S/),
  isidentifier: only(/^[^\p{ID_Start}_]|\P{ID_Continue}/u),
  isascii: method('', (_, text) => !/\P{ASCII}/u.test(text)),
  islower: method('', (_, text) => /\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text)),
  isupper: method('', (_, text) => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text)),
});
