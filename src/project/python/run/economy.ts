import { ensure } from '../../../graph/collections.js';
import type { Span } from '../../../sql/tree.js';
import { firstData } from '../frames/column.js';
import { isSql } from '../libraries/databases.js';
import { spell } from './text.js';
import { type Call, type Closure, isNone, optionsOf, unknown, type Value } from './values.js';

/** In steps: a call that has nothing to do with data is given up after this many. */
const LONGEST_DETOUR = 800;
/** In steps: the same once the fuel is spent, and how long such calls are still tried. */
const SHORT_DETOUR = 150;
const RESERVE = 4400;
/** In steps: what such a call gains whenever it comes to a function that holds SQL. */
const LONGEST_BUILD = 3000;
/** In steps: a shorter call is not worth remembering. */
const COSTLY_CALL = 30;
const MOST_IN_VAIN = 2;
const LARGEST_ARGUMENTS = 200;

/** Ends a call that has nothing to do with data. */
export class GivenUp extends Error {}

/** What a script's calls of one function have shown. */
export interface History {
  /** Calls that were followed with no fuel left, and came to no data. */
  inVain: number;
  givenUp: boolean;
  /** The results of calls that came to no data, by their arguments. */
  readonly results: Map<string, Value>;
}

export type Histories = Map<Span, History>;

/**
 * Follows a call unless that is known to lead nowhere, and then gives nothing: its result counts as
 * unknown, and so fails closed where it is used as SQL, a table or columns. A call that is given data
 * is always followed.
 */
export function sparingly(closure: Closure, call: Call, follow: () => Value): Value | undefined {
  const { machine } = call;
  const { ledger, steps, deadline } = machine;
  const { path } = closure.scope.module;
  const given = [...call.args, ...call.named.values()].flatMap(optionsOf);
  const history = ensure(machine.histories, closure.node, () => ({ inVain: 0, givenUp: false, results: new Map() }));
  const unrelated = machine.environment.sources.bearing(path, closure.node) === 'none';
  const onData = ledger.frames > 0 && given.some((value) => value.kind === 'frame' || firstData(value));
  const outOfFuel = steps > machine.fuelUntil && !onData && !given.some(isSql);
  if (outOfFuel && (unrelated ? steps > machine.fuelUntil + RESERVE : history.inVain >= MOST_IN_VAIN)) return undefined;
  if (unrelated && !onData && history.givenUp) return undefined;

  // The script's own functions may depend on its variables, which change between calls.
  const key = onData || path === ledger.file || ledger.isMuted ? undefined : keyOf(closure, call);
  const remembered = key === undefined ? undefined : history.results.get(key);
  if (remembered) return copyOf(remembered, call);

  const { findings } = ledger;
  const isDetour = unrelated && !onData && deadline === Infinity && path !== ledger.file;
  if (isDetour) machine.deadline = steps + (outOfFuel ? SHORT_DETOUR : LONGEST_DETOUR);
  else if (onData) machine.deadline = Infinity;
  else if (!unrelated) machine.deadline = Math.max(deadline, steps + LONGEST_BUILD);
  try {
    const result = follow();
    // A formatter that takes SQL apart gives text of which nothing is known. Its argument says more.
    if (unrelated && !onData && given.some(isSql) && optionsOf(result).every(isAllHoles)) {
      history.givenUp = true;
      return undefined;
    }
    if (ledger.findings > findings) history.inVain = 0;
    else if (outOfFuel && !optionsOf(result).some(isSql)) history.inVain++;
    const keeps = ledger.findings === findings && machine.steps - steps > COSTLY_CALL && isRepeatable(result);
    if (key !== undefined && keeps) history.results.set(key, copyOf(result, call));
    return result;
  } catch (error) {
    if (!isDetour || !(error instanceof GivenUp)) throw error;
    history.givenUp = true;
    // It may have been about to add to a list.
    for (const list of given.filter((value) => value.kind === 'list')) {
      list.items.set([...list.items.value, unknown('value')]);
      list.inexact = true;
    }
    return undefined;
  } finally {
    if (isDetour) machine.deadline = Infinity;
  }
}

const isAllHoles = (value: Value): boolean =>
  value.kind === 'text' && spell(value) !== '' && spell(value, () => '').trim() === '';

const isScalar = (value: Value): boolean =>
  optionsOf(value).every(({ kind }) => /^(unknown|text|constant)$/.test(kind));

/** A function that gives nothing is called for what it changes. */
function isRepeatable(result: Value): boolean {
  const isFlat = (value: Value): boolean => /^(list|dict)$/.test(value.kind) && (partsOf(value) ?? []).every(isScalar);
  return !isNone(result) && optionsOf(result).every((value) => isScalar(value) || isFlat(value));
}

/** Each caller may change the container that it gets. */
function copyOf(value: Value, call: Call): Value {
  if (value.kind === 'list') return call.machine.list(value.items.value, value.inexact);
  if (value.kind === 'dict') return call.machine.dict(value.entries.value, value.inexact);
  return value.kind === 'choice' ? { ...value, options: value.options.map((each) => copyOf(each, call)) } : value;
}

/** Equal for calls whose arguments are described alike. None where they hold functions or data, or are large. */
function keyOf({ self }: Closure, { args, named }: Call): string | undefined {
  const parts = [...named.keys()];
  const values = [...(self ? [self] : []), ...args, ...named.values()];
  for (const value of values) {
    if (values.length > LARGEST_ARGUMENTS) return undefined;
    if (value.kind === 'text') parts.push(`"${spell(value)}`);
    else if (value.kind === 'constant') parts.push(String(value.value));
    else if (value.kind === 'unknown') parts.push(`?${value.label} ${value.excused} ${value.sql && spell(value.sql)}`);
    else {
      const inner = partsOf(value);
      if (!inner || inner.length > LARGEST_ARGUMENTS) return undefined;
      parts.push(`${value.kind} ${'inexact' in value && value.inexact} ${namesOf(value).join()} ${inner.length}`);
      values.push(...inner);
    }
  }
  return parts.join('\0');
}

function partsOf(value: Value): readonly Value[] | undefined {
  if (value.kind === 'list') return value.items.value;
  if (value.kind === 'dict') return [...value.entries.value.values()];
  if (value.kind === 'instance') return value.scope.names.flatMap((name) => value.scope.own(name) ?? []);
  return value.kind === 'choice' ? value.options : value.kind === 'class' ? [] : undefined;
}

function namesOf(value: Value): readonly string[] {
  if (value.kind === 'dict') return [...value.entries.value.keys()];
  if (value.kind === 'instance') return [value.of.name, ...value.scope.names];
  return value.kind === 'class' ? [value.name] : [];
}
