import { groupBy } from '../../../graph/collections.js';
import { mergeFrames } from '../frames/combine.js';
import { frameValue } from '../frames/frame.js';
import { isSql } from '../libraries/databases.js';
import { lengthOf, spell } from './text.js';
import { optionsOf, unknown, type Value } from './values.js';

const MOST_OPTIONS = 16;
const MOST_STATEMENTS = 200;
const OPENING = 64;
const LONGEST_NAME = 64;

function identity(value: Value): unknown {
  if (value.kind === 'constant') return value.value;
  if (value.kind === 'unknown') return `unknown ${value.path}`;
  const plain = value.kind === 'text' && value.pieces.every((piece) => 'text' in piece || !piece.column);
  return plain ? `text ${spell(value)}` : value;
}

export function distinct(values: readonly Value[]): Value[] {
  return [...new Map(values.map((value) => [identity(value), value])).values()];
}

/** Any one of the values. Frames become one frame, with the columns of them all. */
export function oneOf(values: readonly Value[]): Value {
  if (values.length === 1 && values[0]) return values[0];
  let options = distinct(values.flatMap(optionsOf));
  const frames = options.filter((option) => option.kind === 'frame');
  const [frame] = frames;
  if (frame && frames.length === 1) return frame;
  if (frame) return frameValue(frames.map(({ state }) => state.value).reduce(mergeFrames), frame.flavour);
  if (options.length > MOST_OPTIONS) {
    // A query that grows under many conditions is longest where it has every part.
    const sizes = new Map(options.map((value) => [value, value.kind === 'text' ? lengthOf(value) : 0]));
    const size = (value: Value): number => sizes.get(value) ?? 0;
    const longestFirst = options.sort((a, b) => size(b) - size(a));
    options = longestFirst.slice(0, MOST_OPTIONS);
    // One name is no part of another, so those that are left out must not be forgotten.
    if (options.every((value) => size(value) < LONGEST_NAME)) options.splice(-1, 1, unknown('value'));
    options = distinct([...options, ...differentStatements(longestFirst)]);
  }
  return options.length > 1 ? { kind: 'choice', options } : (options[0] ?? unknown('value'));
}

/** The first of each group of SQL texts that open alike, and an unknown for those that there is no room for. */
function differentStatements(options: readonly Value[]): Value[] {
  const groups = groupBy(options.filter(isSql), (text) => spell(text).slice(0, OPENING));
  const firsts = [...groups.values()].flatMap((group) => group.slice(0, 1));
  return firsts.length > MOST_STATEMENTS ? [...firsts.slice(0, MOST_STATEMENTS), unknown('value')] : firsts;
}

/** Computes with each combination of the choices among the values; of too many, with each option at least once. */
export function across(values: readonly Value[], compute: (values: readonly Value[]) => Value): Value {
  if (!values.some((value) => value.kind === 'choice')) return compute(values);
  const lists = values.map(optionsOf);
  const count = lists.reduce((product, list) => product * list.length, 1);
  const all = count <= MOST_OPTIONS;
  const results = Array.from(
    { length: all ? count : Math.max(...lists.map((list) => list.length)) },
    (_, combination) => {
      let rest = combination;
      return compute(
        lists.map((list) => {
          const option = list[rest % list.length] as Value;
          if (all) rest = Math.floor(rest / list.length);
          return option;
        }),
      );
    },
  );
  return oneOf(results);
}
