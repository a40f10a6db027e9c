import type { Matcher, RE2JS } from 're2js';
import { call } from './access.js';
import { overBudget } from './budget.js';
import { bind, Callable, callable, Members, positional } from './callable.js';
import type { Given } from './callable.js';
import { fail } from './error.js';
import type { Run } from './run.js';
import { replacedMatches } from './string-methods.js';
import { joined, stringOf } from './text.js';
import { Unknown } from './unknown.js';
import { Dict, Instance, integerOf, Tuple } from './values.js';
import type { Value } from './values.js';

const FLAGS = {
  I: 2n,
  IGNORECASE: 2n,
  M: 8n,
  MULTILINE: 8n,
  S: 16n,
  DOTALL: 16n,
  U: 32n,
  UNICODE: 32n,
  A: 256n,
  ASCII: 256n,
};
const LONGEST_PATTERN = 4096;
const MOST_REPEATS = 100_000;
const REPLACEMENT_ESCAPE = /\\(?:(\d\d?)|g<(\w{1,99})>|(.))/gs;
const ESCAPED = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', '\\': '\\' }));

/** A compiled pattern. Each search is charged as if it read all the text that is left. */
class Pattern {
  constructor(
    private readonly compiled: RE2JS,
    private readonly run: Run,
  ) {}

  first(text: string, how: 'find' | 'lookingAt' | 'matches'): Value {
    const matcher = this.compiled.matcher(text);
    this.charge(matcher, text.length);
    return matcher[how]() ? matchObject(matcher) : null;
  }

  /** Calls `each` with the text since the last match, and gives the text after the last. */
  scan(text: string, most: number, each: (before: string, matcher: Matcher) => void): string {
    const matcher = this.compiled.matcher(text);
    let at = 0;
    for (let count = 0; most === 0 || count < most; count++) {
      this.charge(matcher, text.length - at);
      if (!matcher.find()) break;
      each(text.slice(at, matcher.start()), matcher);
      at = matcher.end();
    }
    return text.slice(at);
  }

  private charge(matcher: Matcher, length: number): void {
    this.run.budget.allocateItems(matcher.groupCount() + 4);
    this.run.budget.scan(length * matcher.programSize());
  }
}

function groupsOf(matcher: Matcher): (string | null)[] {
  return Array.from({ length: matcher.groupCount() + 1 }, (_, at) => matcher.group(at));
}

function groupOf(matcher: Matcher): (key: Value) => string | null {
  const [groups, names] = [groupsOf(matcher), new Map(Object.entries(matcher.namedGroups))];
  return (key) => {
    const group = groups[typeof key === 'string' ? (names.get(key) ?? -1) : integerOf(key)];
    return group === undefined ? fail('a pattern has no such group') : group;
  };
}

function matchObject(matcher: Matcher): Value {
  const [group, groups, start, end] = [
    groupOf(matcher),
    groupsOf(matcher),
    BigInt(matcher.start()),
    BigInt(matcher.end()),
  ];
  const members = new Members('Match', {
    group: new Callable(({ positional: keys }) =>
      keys.length > 1 ? new Tuple(keys.map(group)) : group(keys[0] ?? 0n),
    ),
    groups: callable('default', (_, fallback = null) => new Tuple(groups.slice(1).map((text) => text ?? fallback))),
    groupdict: callable('', () => new Dict(Object.keys(matcher.namedGroups).map((name) => [name, group(name)]))),
    start: callable('', () => start),
    end: callable('', () => end),
    span: callable('', () => new Tuple([start, end])),
  });
  return Object.assign(members, { item: group });
}

function substitute(run: Run, pattern: Pattern, replacement: Given, text: Given, count: Given): string {
  const pieces: string[] = [];
  const rest = pattern.scan(stringOf(text, run), integerOf(count ?? 0n), (before, matcher) => {
    if (replacement instanceof Instance && !(replacement instanceof Unknown)) {
      pieces.push(before, stringOf(call(replacement, positional(matchObject(matcher)), run), run));
      return;
    }
    const group = groupOf(matcher);
    const expand = (whole: string, number?: string, name?: string, letter = ''): string => {
      const key = number ?? name;
      const piece =
        key === undefined ? (ESCAPED.get(letter) ?? whole) : (group(/^\d+$/.test(key) ? BigInt(key) : key) ?? '');
      run.budget.step();
      run.budget.allocate(piece.length);
      return piece;
    };
    pieces.push(before, stringOf(replacement, run).replace(REPLACEMENT_ESCAPE, expand));
  });
  return joined([...pieces, rest], '', run);
}

function collect(run: Run, pattern: Pattern, text: Given, itemOf: (matcher: Matcher) => Value): Value[] {
  const found: Value[] = [];
  pattern.scan(stringOf(text, run), 0, (_, matcher) => found.push(itemOf(matcher)));
  return found;
}

type Operation = readonly [parameters: string, body: (run: Run, pattern: Pattern, ...values: Given[]) => Value];

const OPERATIONS: Readonly<Record<string, Operation>> = {
  search: ['string', (run, pattern, text) => pattern.first(stringOf(text, run), 'find')],
  match: ['string', (run, pattern, text) => pattern.first(stringOf(text, run), 'lookingAt')],
  fullmatch: ['string', (run, pattern, text) => pattern.first(stringOf(text, run), 'matches')],
  sub: ['repl string count', substitute],
  finditer: ['string', (run, pattern, text) => collect(run, pattern, text, matchObject)],
  findall: [
    'string',
    (run, pattern, text) =>
      collect(run, pattern, text, (matcher) => {
        const groups = groupsOf(matcher).map((group) => group ?? '');
        return groups.length > 2 ? new Tuple(groups.slice(1)) : (groups.at(-1) ?? '');
      }),
  ],
  split: [
    'string maxsplit',
    (run, pattern, text, most) => {
      const pieces: Value[] = [];
      const rest = pattern.scan(stringOf(text, run), integerOf(most ?? 0n), (before, matcher) =>
        pieces.push(before, ...groupsOf(matcher).slice(1)),
      );
      return [...pieces, rest];
    },
  ],
};

/** Python's `re` on RE2, which takes linear time and so has no back-references or look-ahead. */
export function regexModule(engine: typeof RE2JS): Value {
  const compiledBy = new WeakMap<Run, Map<string, Pattern>>();
  const sources = new WeakMap<Instance, Pattern>();

  const compile = (given: Given, flags: Given, run: Run): Pattern => {
    const ready = given instanceof Instance && sources.get(given);
    if (ready) return ready;
    const bits = integerOf(flags ?? 0n);
    const inline = `${bits & 2 ? 'i' : ''}${bits & 8 ? 'm' : ''}${bits & 16 ? 's' : ''}`;
    const source = (inline && `(?${inline})`) + stringOf(given, run).replaceAll('\\Z', '\\z');
    const known = compiledBy.get(run) ?? new Map<string, Pattern>();
    compiledBy.set(run, known);
    const pattern = known.get(source) ?? new Pattern(compileWithin(engine, source, run), run);
    known.set(source, pattern);
    return pattern;
  };

  const functions = Object.entries(OPERATIONS).map(([name, [parameters, body]]) => [
    name,
    new Callable((args, run) => {
      const [pattern, ...values] = bind(args, `pattern ${parameters} flags`);
      const unknown = values.find((value) => value instanceof Unknown);
      if (unknown) return unknown.combine(`|${name}`, [pattern ?? null], run);
      return body(run, compile(pattern, values[parameters.split(' ').length], run), ...values);
    }),
  ]);
  return new Members('module', {
    ...FLAGS,
    ...Object.fromEntries(functions),
    escape: callable('pattern', (run, text) =>
      replacedMatches(stringOf(text, run), /[-()[\]{}?*+|^$\\.&~#\s]/g, (found) => `\\${found}`, run),
    ),
    compile: callable('pattern flags', (run, source, flags) => {
      const pattern = compile(source, flags, run);
      const methods = Object.entries(OPERATIONS).map(([name, [parameters, body]]) => [
        name,
        callable(parameters, (_, ...values) => body(run, pattern, ...values)),
      ]);
      const object = new Members('Pattern', Object.fromEntries(methods));
      sources.set(object, pattern);
      return object;
    }),
  });
}

function compileWithin(engine: typeof RE2JS, source: string, run: Run): RE2JS {
  // RE2 spells a counted repeat out, so each one multiplies the size of the program.
  const repeats = Array.from(source.matchAll(/\{(?:\d*,)?(\d+),?\}/g)).reduce(
    (most, [, count]) => Math.max(most, Number(count)),
    1,
  );
  if (source.length > LONGEST_PATTERN || source.length * repeats > MOST_REPEATS)
    overBudget('a pattern in it is too large');
  run.budget.step(200 + source.length * repeats * 4);
  try {
    return engine.compile(source, /\(\?<[=!]/.test(source) ? engine.LOOKBEHINDS : 0);
  } catch {
    return fail(`the pattern ${source.slice(0, 80)} is malformed, or needs backtracking`);
  }
}
