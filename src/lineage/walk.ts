import type { Expression, QueryBody, Source, Statement } from '../sql/tree.js';

export type TreeNode = Statement | QueryBody | Source | Expression | { readonly kind?: undefined };

/**
 * Visits every object in a tree without recursion: parents first, and CTEs before what may read them.
 * When `enter` returns false, what is under that node is skipped.
 */
export function walk(root: TreeNode, enter: (node: TreeNode) => unknown, leave?: (node: TreeNode) => void): void {
  const stack: (object | typeof LEAVE)[] = [root];
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (next === LEAVE) {
      leave?.(stack.pop() as TreeNode);
    } else if (Array.isArray(next)) {
      for (let index = next.length - 1; index >= 0; index--) pushObject(stack, next[index]);
    } else if (enter(next) !== false) {
      if (leave) stack.push(next, LEAVE);
      const node = next as Record<string, unknown>;
      for (const key in node) if (key !== 'ctes' && key !== 'span') pushObject(stack, node[key]);
      pushObject(stack, node.ctes);
    }
  }
}

const LEAVE = Symbol('leave');

function pushObject(stack: unknown[], value: unknown): void {
  if (typeof value === 'object' && value !== null) stack.push(value);
}
