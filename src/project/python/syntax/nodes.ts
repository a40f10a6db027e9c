import { parser } from '@lezer/python';
import type { Comment, Span } from '../../../sql/tree.js';
import { OverBudget } from './ast.js';

/** A node of the grammar's tree, without comments. */
export interface Node extends Span {
  readonly type: string;
  readonly children: Node[];
  readonly source: string;
}

const MAX_DEPTH = 700;
const MOST_TOKENS = 500_000;

export function textOf(node: Node): string {
  return node.source.slice(node.start, node.end);
}

/** Splits at every node of one type, leaving out empty groups. */
export function splitAt(nodes: readonly Node[], type: string): Node[][] {
  const groups: Node[][] = [[]];
  for (const node of nodes) {
    if (node.type === type) groups.push([]);
    else groups.at(-1)?.push(node);
  }
  return groups.filter((group) => group.length > 0);
}

export function parseNodes(source: string): { root: Node; comments: Comment[]; fault?: number } {
  if (hasTooManyTokens(source)) throw new OverBudget(`it has more than ${MOST_TOKENS} words and signs`);
  const root: Node = { type: '', start: 0, end: source.length, children: [], source };
  const open = [{ node: root, depth: 0 }];
  const comments: Comment[] = [];
  let fault: number | undefined;
  parser.parse(aroundGrammarGaps(source)).iterate({
    enter({ type, from, to }) {
      const { node: parent, depth } = open.at(-1) ?? { node: root, depth: 0 };
      if (type.name === 'Comment') {
        comments.push({ text: source.slice(from + 1, to), start: from });
        return false;
      }
      if (depth > MAX_DEPTH) throw new OverBudget(`it nests more than ${MAX_DEPTH} levels deep`);
      const node: Node = { type: type.name, start: from, end: to, children: [], source };
      if (type.isError && !isGrammarGap(parent, node)) fault ??= from;
      const chained = node.type === 'BinaryExpression' && parent.type === node.type && parent.children.length === 0;
      if (!type.isError) parent.children.push(node);
      open.push({ node, depth: chained ? depth : depth + 1 });
      return true;
    },
    leave: () => void open.pop(),
  });
  return { root: root.children[0] ?? root, comments, fault };
}

/** The grammar cannot be stopped midway, so this is told from the text. */
function hasTooManyTokens(source: string): boolean {
  if (source.length <= MOST_TOKENS) return false;
  const token = /\w+|\S/g;
  let count = 0;
  while (count <= MOST_TOKENS && token.test(source)) count++;
  return count > MOST_TOKENS;
}

/**
 * Respells, at the same length, what the grammar cannot read: the number `1.`, and `with (a / b).open()`,
 * where a sign makes the parentheses an expression. Nodes still take their text from the source.
 */
function aroundGrammarGaps(source: string): string {
  return source
    .replace(/(?<![\w.])(\d+)\.(?![\w.])/g, (_, digits: string) => `${digits}0`)
    .replace(/\bwith (?=\(.{0,200}\)(?:\.\w| as ).*:$)/gm, 'with+');
}

/** Valid Python that the grammar refuses, and recovers from with no loss: a bare `yield`, `lambda a, /`, `@a[0]`. */
function isGrammarGap(parent: Node, error: Node): boolean {
  return (parent.type.startsWith('Yield') && error.start === error.end) || parent.type === 'ParamList';
}
