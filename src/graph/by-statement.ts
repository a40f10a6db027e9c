import { append, ensure } from './collections.js';
import type { GraphStatement } from './model.js';

interface Owned {
  readonly statement: GraphStatement;
}

/** Up to here, looking through a list is faster than indexing it. */
const FEW = 16;

/** Finds one statement's items in lists that only grow, such as the edges into a column that thousands write. */
export class ByStatement {
  private readonly indexes = new Map<readonly Owned[], { size: number; items: Map<GraphStatement, Owned[]> }>();

  of<T extends Owned>(list: readonly T[], statement: GraphStatement): readonly T[] {
    if (list.length <= FEW) return list.filter((item) => item.statement === statement);
    const index = ensure(this.indexes, list, () => ({ size: 0, items: new Map() }));
    for (const item of list.slice(index.size)) append(index.items, item.statement, item);
    index.size = list.length;
    return (index.items.get(statement) ?? []) as T[];
  }
}
