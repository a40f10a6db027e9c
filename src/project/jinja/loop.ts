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
  private readonly visited: Value[] = [];
  private read = 0;
  private watched?: Tuple;

  constructor(
    private readonly all: readonly Value[],
    private readonly passes: (item: Value) => boolean,
    private readonly depth: number,
    private readonly recurse?: (items: Value) => string,
  ) {
    super();
  }

  /** As in Jinja, an item is filtered only when it is needed, so the filter sees what earlier turns did. */
  itemAt(index: number): Value | undefined {
    while (this.visited.length <= index && this.read < this.all.length) {
      const item = this.all[this.read++] ?? null;
      if (this.passes(item)) this.visited.push(item);
    }
    return this.visited[index];
  }

  private get length(): number {
    this.itemAt(Infinity);
    return this.visited.length;
  }

  override attribute(name: string, run: Run): Value | undefined {
    const { at, visited, depth } = this;
    switch (name) {
      case 'first':
        return at === 0;
      case 'last':
        return this.itemAt(at + 1) === undefined;
      case 'index':
        return BigInt(at + 1);
      case 'index0':
        return BigInt(at);
      case 'revindex':
        return BigInt(this.length - at);
      case 'revindex0':
        return BigInt(this.length - at - 1);
      case 'length':
        return BigInt(this.length);
      case 'depth':
        return BigInt(depth + 1);
      case 'depth0':
        return BigInt(depth);
      case 'previtem':
        return visited[at - 1];
      case 'nextitem':
        return this.itemAt(at + 1);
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
