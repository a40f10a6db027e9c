import { Callable, callable, Members, table } from './callable.js';
import { updated } from './collection-methods.js';
import { fail } from './error.js';
import { Unknown } from './unknown.js';
import { Dict, Instance, integerOf } from './values.js';
import type { Value } from './values.js';

/** The one object whose attributes `{% set %}` can assign. */
export class Namespace extends Instance {
  readonly type = 'Namespace';

  constructor(readonly members: Dict) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.members.get(name);
  }
}

export const GLOBALS = table<Value>({
  range: callable('start stop step', (run, first = null, second, third = 1n) => {
    const unknown = [first, second, third].find((bound) => bound instanceof Unknown);
    if (unknown) return unknown.derive('|range');
    const [start, stop] = second === undefined ? [0, integerOf(first)] : [integerOf(first), integerOf(second)];
    const step = integerOf(third) || fail('the step of a range is zero');
    const length = Math.max(0, Math.ceil((stop - start) / step));
    run.budget.allocateItems(length);
    return Array.from({ length }, (_, at) => BigInt(at && at * step) + BigInt(start));
  }),
  dict: new Callable((args, run) => updated(new Dict(), args, run)),
  namespace: new Callable((args, run) => new Namespace(updated(new Dict(), args, run))),
  joiner: callable('sep', (_, separator = ', ') => {
    let calls = 0;
    return new Callable(() => (calls++ === 0 ? '' : separator));
  }),
  cycler: new Callable(({ positional: items }) => {
    let at = 0;
    return new Members('Cycler', {
      current: () => items[at % items.length] ?? null,
      next: new Callable(() => items[at++ % items.length] ?? null),
      reset: new Callable(() => ((at = 0), null)),
    });
  }),
});
