import type { Chunk, Expr } from './ast.js';
import { type Node, textOf } from './nodes.js';

const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', '\n': '', '\\': '\\', "'": "'", '"': '"' }));
const ESCAPE = /\\(x[\da-f]{2}|u[\da-f]{4}|[^])/gi;

function unescape(text: string): string {
  return text.replace(ESCAPE, (whole, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES.get(code) ?? whole),
  );
}

/** A literal's text, line by line so that each part knows its place, and an f-string's expressions. */
export function stringParts(node: Node, replacement: (node: Node) => Expr[]): (Chunk | Expr)[] {
  if (node.type === 'ContinuedString') return node.children.flatMap((child) => stringParts(child, replacement));
  const [opening = '', prefix = '', quote = ''] = /^([a-z]*)('''|"""|'|")/i.exec(textOf(node)) ?? [];
  const parts: (Chunk | Expr)[] = [];
  let start = node.start + opening.length;
  const takeUntil = (end: number): void => {
    for (const line of node.source.slice(start, end).split(/(?<=\n)/)) {
      const text = /r/i.test(prefix) ? line : unescape(line);
      parts.push({ kind: 'chunk', text: /f/i.test(prefix) ? text.replace(/([{}])\1/g, '$1') : text, start });
      start += line.length;
    }
  };
  for (const child of node.children) {
    if (child.type !== 'FormatReplacement') continue;
    takeUntil(child.start);
    parts.push(...replacement(child));
    start = child.end;
  }
  takeUntil(node.end - quote.length);
  return parts;
}
