/**
 * What a value or a set of rows is computed from, after names are resolved.
 * CTEs are shared nodes rather than copies, so a deep chain stays small.
 */
export type Logic = LogicLeaf | LogicNode;

/** A real column, or with no `column` the rows of a real table. */
export interface LogicLeaf {
  readonly table: string;
  readonly column?: string;
}

export interface LogicNode {
  readonly op: string;
  readonly args: readonly Logic[];
  /** The order of the arguments means nothing, as for `AND`. */
  readonly unordered?: boolean;
  /** It is just one of its arguments, though nothing tells which. Where they are all equal, so is it. */
  readonly choice?: boolean;
}

export function node(op: string, args: readonly Logic[] = []): LogicNode {
  return { op, args };
}

export function unordered(op: string, args: readonly Logic[]): LogicNode {
  return { op, args, unordered: true };
}

/** Computes a result for each node from those of its arguments, once, and without recursion. */
export function foldLogic<T>(root: Logic, done: Map<Logic, T>, combine: (logic: Logic, args: T[]) => T): T {
  const known = done.get(root);
  if (known !== undefined) return known;
  const stack: { logic: Logic; results: T[] }[] = [{ logic: root, results: [] }];
  for (;;) {
    const { logic, results } = stack[stack.length - 1] as (typeof stack)[number];
    const next = 'op' in logic ? logic.args[results.length] : undefined;
    if (next) {
      const result = done.get(next);
      if (result === undefined) stack.push({ logic: next, results: [] });
      else results.push(result);
      continue;
    }
    const result = combine(logic, results);
    done.set(logic, result);
    stack.pop();
    if (stack.length === 0) return result;
    stack[stack.length - 1]?.results.push(result);
  }
}

/** Numbers logic so that two numbers from one instance are equal exactly when the logic is. */
export class Fingerprints {
  private readonly numbers = new Map<string, number>();
  private readonly done = new Map<Logic, number>();

  /** `canonical` lets two names of one column or table, before and after a rename, count as one. */
  constructor(private readonly canonical: (leaf: LogicLeaf) => LogicLeaf = (leaf) => leaf) {}

  of(logic: Logic): number {
    return foldLogic(logic, this.done, (item, args) => {
      const settled = 'op' in item && item.choice && args.every((arg) => arg === args[0]) ? args[0] : undefined;
      return settled ?? this.number(this.key(item, args));
    });
  }

  private key(logic: Logic, args: number[]): string {
    if ('op' in logic) return `${(logic.unordered ? args.sort((a, b) => a - b) : args).join()}:${logic.op}`;
    const { table, column } = this.canonical(logic);
    return `\0${table}\0${column ?? ''}`;
  }

  private number(key: string): number {
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.numbers.size);
    return this.numbers.size - 1;
  }
}
