import { known } from '../run/text.js';
import { argument, type Call, frameOf, isTrue, listed, NONE, type Value } from '../run/values.js';
import { operation, reference } from './column.js';
import { joinFrames, joinType } from './combine.js';
import type { Frame } from './frame.js';
import { namesOf, project, unknownStep } from './steps.js';
import { columnsOf } from './pandas-arguments.js';

export function merge(left: Frame, call: Call, onIndex = false): Frame {
  const other = argument(call, 0, 'right', 'other') ?? NONE;
  const right =
    frameOf(other) ?? (other.kind === 'column' && other.frame ? project(other.frame, [other], call.span) : undefined);
  if (!right) return unknownStep(left, 'a join with a frame whose source is not known');
  const keys = (...names: string[]): string[] | undefined => {
    const given = argument(call, undefined, ...names);
    return given && namesOf(left, columnsOf(given, call));
  };
  const indexed = (frame: Frame, flag: string): readonly string[] | undefined =>
    onIndex || isTrue(call.named.get(flag)) ? (frame.index ?? []) : undefined;
  const shared = keys('on') ?? (call.args[2] && namesOf(left, columnsOf(call.args[2], call)));
  const leftKeys = keys('left_on') ?? shared ?? indexed(left, 'left_index');
  const rightKeys = keys('right_on') ?? indexed(right, 'right_index') ?? shared;
  const pairs = (leftKeys ?? []).flatMap((key, index) =>
    rightKeys?.[index] === undefined ? [] : [[key, rightKeys[index]] as const],
  );
  const terms = pairs
    .filter(([a, b]) => a !== b)
    .map(([a, b]) =>
      operation('=', [
        reference({ frame: left, name: a, spark: true }),
        reference({ frame: right, name: b, spark: true }),
      ]),
    );
  const type = joinType(argument(call, onIndex ? undefined : 1, 'how'), onIndex ? 'left' : 'inner');
  const [a, b] = onIndex ? [call.named.get('lsuffix'), call.named.get('rsuffix')] : listed(call.named.get('suffixes'));
  const suffix = (given: Value | undefined, usual: string): string =>
    given ? (known(given)?.toLowerCase() ?? '') : onIndex ? '' : usual;
  return joinFrames(left, right, {
    type,
    using: pairs.filter(([x, y]) => x === y).map(([key]) => key),
    on: terms.length > 1 ? operation('and', terms) : terms[0],
    natural: type !== 'cross' && !leftKeys && !rightKeys && !call.named.has('on'),
    suffixes: [suffix(a, '_x'), suffix(b, '_y')],
    span: call.span,
  });
}
