import { method, table } from './callable.js';
import type { Given, Method } from './callable.js';
import { percentFormat } from './format.js';
import { toJson, unicodeEscape } from './json.js';
import type { Run } from './run.js';
import { lengthOf, slice } from './sequences.js';
import { capitalized, centered, linesOf, replaced, replacedMatches, stripped } from './string-methods.js';
import { joined, repr, str } from './text.js';
import { Dict, integerOf, isTruthy, Tuple } from './values.js';
import type { Value } from './values.js';

const ENTITIES = table({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#34;', "'": '&#39;' });

function onText(parameters: string, body: (run: Run, text: string, ...values: Given[]) => Value): Method<Value> {
  return method(parameters, (run, value, ...values) => {
    const text = str(value, run);
    run.budget.allocate(text.length);
    return body(run, text, ...values);
  });
}

const escape = onText('', (run, text) =>
  replacedMatches(text, /[&<>"']/g, (found) => ENTITIES.get(found) ?? found, run),
);

function percentEncoded(character: string): string {
  return Array.from(
    new TextEncoder().encode(character),
    (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
  ).join('');
}

export const TEXT_FILTERS: Readonly<Record<string, Method<Value>>> = {
  string: method('', (run, value) => str(value, run)),
  safe: method('', (run, value) => str(value, run)),
  pprint: method('', (run, value) => repr(value, run)),
  lower: onText('', (_, text) => text.toLowerCase()),
  upper: onText('', (_, text) => text.toUpperCase()),
  capitalize: onText('', (_, text) => capitalized(text)),
  title: onText('', (run, text) => replacedMatches(text, /[^-\s({[<]+/g, capitalized, run)),
  trim: onText('chars', (run, text, characters) => stripped(text, characters, 'both', run)),
  center: onText('width', (run, text, width = 80n) => centered(text, integerOf(width), ' ', run)),
  replace: onText('old new count', (run, text, old = null, replacement = null, count) =>
    replaced(text, str(old, run), str(replacement, run), count, run),
  ),
  format: (value, args, run) =>
    percentFormat(str(value, run), args.named.size > 0 ? new Dict(args.named) : new Tuple(args.positional), run),
  indent: onText('width first blank', (run, text, width = 4n, first = false, blank = false) => {
    if (typeof width !== 'string') run.budget.allocate(Math.max(0, integerOf(width)));
    const margin = typeof width === 'string' ? width : ' '.repeat(Math.max(0, integerOf(width)));
    const indents = (line: string, at: number): boolean => isTruthy(at === 0 ? first : line !== '' || blank, run);
    return joined(
      linesOf(`${text}\n`, run).map((line, at) => (indents(line, at) ? margin + line : line)),
      '\n',
      run,
    );
  }),
  truncate: onText('length killwords end leeway', (run, text, length = 255n, kill = false, end = '...', leeway) => {
    if (lengthOf(text, run) <= integerOf(length) + integerOf(leeway ?? 5n)) return text;
    const kept = String(
      slice(text, [0n, BigInt(Math.max(0, Math.min(text.length, integerOf(length) - lengthOf(end, run))))], run),
    );
    return (isTruthy(kill, run) || !kept.includes(' ') ? kept : kept.slice(0, kept.lastIndexOf(' '))) + str(end, run);
  }),
  wordcount: onText('', (run, text) => {
    let count = 0n;
    replacedMatches(text, /[\p{L}\p{N}_]+/gu, () => String(count++), run);
    return count;
  }),
  striptags: onText('', (run, text) =>
    replacedMatches(
      replacedMatches(text, /<[^<>]*>/g, () => '', run),
      /\s+/g,
      () => ' ',
      run,
    ).trim(),
  ),
  urlencode: onText('', (run, text) => replacedMatches(text, /[^\w.~/-]/gu, percentEncoded, run)),
  escape,
  e: escape,
  forceescape: escape,
  tojson: method('indent', (run, value, indent) => {
    const json = toJson(value, { sortKeys: true, indent: indent == null ? undefined : integerOf(indent) }, run);
    return replacedMatches(json, /[<>&']/g, unicodeEscape, run);
  }),
};
