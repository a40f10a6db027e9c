import { compute, dataIn } from '../frames/column.js';
import { attribute, setAttribute, setting } from '../run/access.js';
import { invoke, superOf } from '../run/calls.js';
import { distinct } from '../run/choices.js';
import { forEach, isExact, itemsOf } from '../run/iteration.js';
import { asText, eachColumnBut, known } from '../run/text.js';
import {
  argument,
  type Call,
  callWith,
  constant,
  entriesOf,
  listed,
  NONE,
  numberOf,
  unknown,
  type Value,
  words,
} from '../run/values.js';
import type { Library } from './index.js';
import { stringMethod } from './strings.js';

/** The built-ins that `from pyspark.sql.functions import *` hides. */
export const SHADOWED_BUILTINS = words('sum min max abs round hash filter pow slice');

const BUILTINS = words(`
  str int float bool list tuple set frozenset dict len range enumerate zip map sorted reversed iter next open print
  isinstance getattr setattr hasattr super type repr any all format input vars`);

const MOST_UNROLLED = 50;

export const isBuiltin = (name: string): boolean => BUILTINS.has(name) || SHADOWED_BUILTINS.has(name);

export const builtins: Library = (callee, call) => {
  const { machine } = call;
  const [first = NONE, second, third] = call.args;
  if (callee.path.startsWith('str.') && first.kind === 'text')
    return stringMethod(first, callee.label, { ...call, args: call.args.slice(1) });
  if (callee.label === 'add_argument') return addOption(call);
  if (
    /^(get|getenv)$/.test(callee.label) &&
    known(first) !== undefined &&
    !/requests|http|session/i.test(callee.path)
  ) {
    const given = setting(
      {
        ...unknown(known(/config/i.test(callee.path) ? second : undefined) ?? known(first) ?? ''),
        excused: callee.excused,
      },
      call,
    );
    const fallback = /environ|getenv|Variable/.test(callee.path)
      ? argument(call, 1, 'default', 'default_var')
      : undefined;
    return given.kind === 'unknown' && fallback?.kind === 'text' ? fallback : given;
  }
  switch (
    callee.path.replace(/^(functools|copy|textwrap|inspect|collections|typing|contextlib|tqdm|itertools)\./, '')
  ) {
    case 'print':
      return NONE;
    case 'super':
      return superOf(call);
    case 'str':
      return first.kind === 'column' ? first : { ...asText(first, call.span.start), path: false };
    case 'dedent':
    case 'cleandoc':
    case 'indent':
    case 'closing':
    case 'tqdm':
    case 'iter':
      return first;
    case 'cast':
      return second;
    case 'next':
      return itemsOf(first, call)[0];
    case 'len':
      if (first.kind === 'column') return compute('length', [first]);
      return isExact(first) && !itemsOf(first, call).some(eachColumnBut)
        ? constant(itemsOf(first, call).length)
        : unknown('count');
    case 'isinstance': {
      const type = second?.kind === 'unknown' ? second.path : undefined;
      const own =
        first.kind === 'text' && !first.path
          ? 'str'
          : first.kind === 'dict'
            ? 'dict'
            : first.kind === 'list'
              ? 'list'
              : undefined;
      return own && type && /^(str|dict|list)$/.test(type) ? constant(own === type) : unknown('value');
    }
    case 'getattr':
      return known(second) === undefined ? third : attribute(first, known(second) ?? '', call);
    case 'setattr':
      setAttribute(first, known(second) ?? '', third ?? NONE, call);
      return NONE;
    case 'copy':
    case 'deepcopy':
    case 'list':
    case 'tuple':
    case 'sorted':
    case 'reversed':
    case 'set':
    case 'frozenset':
      return copyOf(first, callee.label, call);
    case 'dict':
    case 'OrderedDict':
      return dictOf(call);
    case 'range': {
      const [from, to] = second ? [numberOf(first), numberOf(second)] : [0, numberOf(first)];
      if (from === undefined || to === undefined || third || to - from > MOST_UNROLLED)
        return machine.list([unknown('index')], true);
      return machine.list(Array.from({ length: to - from }, (_, index) => constant(from + index)));
    }
    case 'enumerate':
      return machine.list(
        itemsOf(first, call).map((item, index) =>
          machine.list([isExact(first) && !second ? constant(index) : unknown('index'), item]),
        ),
        !isExact(first),
      );
    case 'zip': {
      const lists = call.args.map((each) => itemsOf(each, call));
      const length = Math.max(0, ...lists.map((list) => list.length));
      const rows = Array.from({ length }, (_, index) =>
        machine.list(lists.map((list) => list[index] ?? list[0] ?? NONE)),
      );
      return machine.list(rows, !call.args.every(isExact));
    }
    case 'map': {
      const results: Value[] = [];
      forEach(second ?? NONE, call, (item) => results.push(invoke(first, callWith(call, item))) > 0);
      return machine.list(results, !isExact(second ?? NONE));
    }
    case 'reduce': {
      const [start = NONE, ...items] = [...listed(third), ...itemsOf(second ?? NONE, call)];
      return items.reduce((sum, item) => invoke(first, callWith(call, sum, item)), start);
    }
    case 'partial':
      return {
        kind: 'native',
        call: (later) =>
          invoke(first, {
            ...later,
            args: [...call.args.slice(1), ...later.args],
            named: new Map([...call.named, ...later.named]),
          }),
      };
    default:
      return undefined;
  }
};

function copyOf(value: Value, name: string, call: Call): Value {
  const { machine } = call;
  if (call.args.length === 0) return machine.list([]);
  if (value.kind === 'column') return compute('list', [value]);
  if (value.kind === 'dict' && name.endsWith('copy')) return machine.dict(value.entries.value, value.inexact);
  if (name.endsWith('copy') && value.kind !== 'list') return value;
  if ((value.kind === 'frame' && value.flavour === 'rows') || (value.kind === 'native' && value.row)) return value;
  const items = itemsOf(value, call);
  return machine.list(name.endsWith('set') ? distinct(items) : items, !isExact(value) && value.kind !== 'frame');
}

function dictOf(call: Call): Value {
  const [source] = call.args;
  if (source?.kind === 'native' && source.row) return source;
  const pairs =
    source && source.kind !== 'dict'
      ? itemsOf(source, call).map(
          (pair) => [known(listed(pair)[0]) ?? '*', listed(pair)[1] ?? dataIn(pair) ?? unknown('value')] as const,
        )
      : [];
  return call.machine.dict([...entriesOf(source), ...pairs, ...call.named], source && !isExact(source));
}

/** An option's default is what the script runs with unless told otherwise. */
function addOption(call: Call): Value {
  const flag = call.args.map(known).findLast((name) => name?.startsWith('--'));
  const fallback = call.named.get('default');
  if (flag && fallback?.kind === 'text') call.machine.handedOn.set(`--${flag.slice(2).replaceAll('-', '_')}`, fallback);
  return NONE;
}
