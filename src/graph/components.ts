interface Visit<T> {
  readonly node: T;
  readonly index: number;
  readonly rest: Iterator<T>;
  low: number;
}

/** Strongly connected components (Tarjan's, without recursion). Each comes after all those that `next` leads to. */
export function components<T>(nodes: Iterable<T>, next: (node: T) => Iterable<T>): T[][] {
  const found: T[][] = [];
  const indexes = new Map<T, number>();
  const pending: T[] = [];
  const path: Visit<T>[] = [];
  const enter = (node: T): void => {
    const index = pending.push(node) - 1;
    indexes.set(node, index);
    path.push({ node, index, low: index, rest: next(node)[Symbol.iterator]() });
  };
  const leave = (visit: Visit<T>): void => {
    path.pop();
    const parent = path.at(-1);
    if (parent) parent.low = Math.min(parent.low, visit.low);
    if (visit.low < visit.index) return;
    const component = pending.splice(visit.index);
    for (const node of component) indexes.set(node, Infinity);
    found.push(component);
  };

  for (const root of nodes) {
    if (!indexes.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const step = visit.rest.next();
      if (step.done) leave(visit);
      else if (indexes.has(step.value)) visit.low = Math.min(visit.low, indexes.get(step.value) as number);
      else enter(step.value);
    }
  }
  return found;
}
