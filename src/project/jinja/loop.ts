import { Callable } from './callable.js';
import { equal } from './compare.js';
import { fail } from './error.js';
import type { Run } from './run.js';
import { Instance, Tuple, Undefined } from './values.js';
import type { Arguments, Value } from './values.js';

/** The `loop` variable. */
export class LoopState extends Instance {
  readonly type = 'loop';
  at = 0;
  private watched?: Tuple;

  constructor(
    private readonly visited: readonly Value[],
    private readonly depth: number,
    private readonly recurse?: (items: Value) => string,
  ) {
    super();
  }

  override attribute(name: string, run: Run): Value | undefined {
    const { at, visited, depth } = this;
    switch (name) {
      case 'first':
        return at === 0;
      case 'last':
        return at === visited.length - 1;
      case 'index':
        return BigInt(at + 1);
      case 'index0':
        return BigInt(at);
      case 'revindex':
        return BigInt(visited.length - at);
      case 'revindex0':
        return BigInt(visited.length - at - 1);
      case 'length':
        return BigInt(visited.length);
      case 'depth':
        return BigInt(depth + 1);
      case 'depth0':
        return BigInt(depth);
      case 'previtem':
        return visited[at - 1];
      case 'nextitem':
        return visited[at + 1];
      case 'cycle':
        return new Callable(
          ({ positional }) => positional[at % positional.length] ?? new Undefined('a cycle of nothing'),
        );
      case 'changed':
        return new Callable(({ positional }) => {
          const earlier = this.watched;
          this.watched = new Tuple(positional);
          return !earlier || !equal(earlier, this.watched, run);
        });
      default:
        return undefined;
    }
  }

  override call({ positional: [items = null] }: Arguments): Value {
    return this.recurse ? this.recurse(items) : fail('this loop is not marked as recursive');
  }
}
