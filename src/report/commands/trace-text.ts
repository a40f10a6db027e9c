import picocolors from 'picocolors';
import type { DocumentColumn, LineageDocument } from '../../graph/document-model.js';
import { groupBy } from '../../graph/collections.js';
import type { Colours } from '../print-terminal.js';
import { clip, visible } from '../safe-text.js';
import type { Trace, TraceEdge } from './trace.js';

const LONGEST_EXPRESSION = 100;
/** Deeper steps show their number instead, or a long chain would print its length squared. */
const DEEPEST_INDENT = 24;

interface Branch {
  readonly label: string;
  /** The column that it leads on from. */
  readonly column?: string;
}

/** The trace as trees for a terminal. A column that is met again is not unfolded again. */
export function traceText(document: LineageDocument, trace: Trace, colour: boolean): string {
  const colours = picocolors.createColors(colour);
  const { bold, cyan, dim } = colours;
  const columns = new Map(document.columns.map((column) => [column.id, column]));
  const branchesOf = (edges: readonly TraceEdge[], near: 'from' | 'to', far: 'from' | 'to'): Map<string, Branch[]> => {
    const branch = (edge: TraceEdge): Branch => {
      const how = `${edge.kind}${edge.uncertain ? ', uncertain' : ''}${edge.file ? `  ${edge.file}:${edge.line}` : ''}`;
      const name = cyan(visible(edge[far])) + badge(columns.get(edge[far]), colours);
      return { column: edge[far], label: `${name}  ${dim(visible(how))}` };
    };
    return new Map([...groupBy(edges, (edge) => edge[near])].map(([id, own]) => [id, own.map(branch)]));
  };
  const section = (title: string, branches: ReadonlyMap<string, Branch[]>, none: string): string[] => {
    const lines = treeLines(trace.column, branches, colours);
    return ['', bold(title), ...(lines.length > 0 ? lines : [dim(none)])];
  };

  const lines = [heading(trace.column, columns.get(trace.column), colours)];
  if (trace.upstream) lines.push(section('Comes from', branchesOf(trace.upstream, 'to', 'from'), 'no other column'));
  if (trace.downstream) {
    const branches = branchesOf(trace.downstream, 'from', 'to');
    for (const { from, to, kinds } of trace.rows ?? []) {
      const own = branches.get(from) ?? [];
      own.push({ label: `rows of ${visible(to)}  ${dim(kinds.join(', '))}` });
      branches.set(from, own);
    }
    lines.push(section('Goes to', branches, 'no other column'));
  }
  return `${lines.flat().join('\n')}\n`;
}

function heading(id: string, column: DocumentColumn | undefined, colours: Colours): string[] {
  const { file, line, type, expression, description, owner, tags = [] } = column ?? {};
  const facts = Object.entries({
    type,
    sql: expression && clip(expression.replace(/\s+/g, ' '), LONGEST_EXPRESSION),
    about: description,
    owner,
    tags: tags.join(', '),
    file: file && `${file}:${line}`,
  });
  return [
    colours.bold(visible(id)) + badge(column, colours),
    ...facts.flatMap(([name, value]) => (value ? `  ${colours.dim(name.padEnd(5))}  ${visible(value)}` : [])),
  ];
}

function badge(column: DocumentColumn | undefined, { red, yellow }: Colours): string {
  if (column?.pii) return ` ${red(column.piiForm === 'hashed' ? '[PII, hashed]' : '[PII]')}`;
  return column?.suspected ? ` ${yellow('[suspected PII]')}` : '';
}

function treeLines(root: string, branches: ReadonlyMap<string, readonly Branch[]>, { dim }: Colours): string[] {
  const lines: string[] = [];
  const unfolded = new Set<string>();
  const waiting: { branch: Branch; indent: string; depth: number; last: boolean }[] = [];
  const unfold = (column: string, indent: string, depth: number): void => {
    unfolded.add(column);
    for (const [at, branch] of (branches.get(column) ?? []).toReversed().entries())
      waiting.push({ branch, indent, depth, last: at === 0 });
  };
  unfold(root, '', 1);
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { branch, indent, depth, last } = next;
    const { column, label } = branch;
    const again = column !== undefined && unfolded.has(column) && branches.has(column);
    const step = depth > DEEPEST_INDENT ? `step ${depth}: ` : '';
    lines.push(dim(`${indent}${last ? '└─' : '├─'} ${step}`) + label + (again ? dim('  (see above)') : ''));
    if (column !== undefined && !again)
      unfold(column, depth < DEEPEST_INDENT ? indent + (last ? '   ' : '│  ') : indent, depth + 1);
  }
  return lines;
}
