import { analyseTree, lineageDocument } from '../../api/analyse.js';
import { findColumn } from '../../api/find-column.js';
import type { Site } from '../../api/publish/subject.js';
import { lineUrl } from '../../github/links.js';
import type { LineageDocument } from '../../graph/document-model.js';
import { nameColumns } from '../../graph/stars.js';
import { UsageError } from '../../project/usage-error.js';
import { type Block, code, type Inline, joined } from '../../report/blocks.js';
import { type Trace, traceColumn, type TraceEdge } from '../../report/commands/trace.js';
import { groupBy, unique } from '../../graph/collections.js';
import { printMarkdown } from '../../report/print-markdown.js';
import { count } from '../../report/words.js';
import type { QuestionTask } from './model.js';

const COMMENT_LENGTH = 64_000;
/** Rows to a table, tried in turn until the answer fits. */
const ROWS = [60, 20, 5];
const NAMES = 8;

function table(head: readonly string[], rows: readonly (readonly Inline[])[], most: number): Block[] {
  if (rows.length === 0) return [];
  const rest: Block = { kind: 'paragraph', text: `And ${count(rows.length - most, 'more row')}.` };
  return [{ kind: 'table', head, rows: rows.slice(0, most) }, ...(rows.length > most ? [rest] : [])];
}

function some(names: readonly Inline[]): Inline {
  return [joined(names.slice(0, NAMES), ', '), names.length > NAMES ? ` and ${names.length - NAMES} more` : ''];
}

function traceBlocks(
  document: LineageDocument,
  { column, upstream = [], downstream = [] }: Trace,
  most: number,
): Block[] {
  const pii = new Set(document.columns.filter((one) => one.pii).map(({ id }) => id));
  const name = (id: string): Inline => [code(id), pii.has(id) ? ' (PII)' : ''];
  const step = ({ from, to, kind, file, line }: TraceEdge): Inline[] => [
    name(from),
    name(to),
    kind,
    file === undefined ? '' : { place: { file, line } },
  ];
  const section = (title: string, edges: readonly TraceEdge[]): Block[] => [
    { kind: 'heading', text: edges.length > 0 ? title : `${title} no other column` },
    ...table(['From', 'To', 'How', 'Where'], edges.map(step), most),
  ];
  return [
    { kind: 'paragraph', text: ['The lineage of ', name(column), ', nearest steps first.'] },
    ...section('Comes from', upstream),
    ...section('Goes to', downstream),
  ];
}

function impactBlocks(document: LineageDocument, { column, downstream = [], rows = [] }: Trace, most: number): Block[] {
  const byId = new Map(document.columns.map((one) => [one.id, one]));
  const reached = unique(downstream.map(({ to }) => to)).flatMap((id) => (id === column ? [] : (byId.get(id) ?? [])));
  const byTable = [...groupBy(reached, (one) => one.table)].map(([id, columns]) => [
    code(id),
    some(columns.map(({ name, file, line = 1 }) => code(name, file === undefined ? undefined : { file, line }))),
    some(unique(columns.flatMap(({ owner }) => owner ?? [])).map((owner) => code(owner))),
  ]);
  const decided = [...groupBy(rows, ({ to }) => to)].map(([id, ways]) => [
    code(id),
    some(ways.map(({ from }) => code(from))),
  ]);
  const reach = `${count(reached.length, 'column')} in ${count(byTable.length, 'table')}`;
  return [
    {
      kind: 'paragraph',
      text: ['A change to ', code(column), ` reaches ${reach}, and the rows of ${count(decided.length, 'table')}.`],
    },
    ...table(['Table', 'Columns', 'Owners'], byTable, most),
    ...table(['Rows of', 'Decided by'], decided, most),
  ];
}

/** The reply to `/lineage trace` or `/lineage impact`, from the lineage at the pull request's head. */
export async function answer({ repository, url }: Site, { head, question }: QuestionTask): Promise<string> {
  await repository.fetch([head]);
  try {
    const analysis = await analyseTree(repository.tree(head));
    const column = findColumn(analysis.graph, question.column);
    nameColumns(analysis.graph, [column]);
    const document = lineageDocument(analysis);
    const trace = traceColumn(document, column, { up: question.verb === 'trace', down: true });
    const footer: Block = { kind: 'footnote', text: ['lineage-guard · ', code(head.slice(0, 7))] };
    const blocksOf = question.verb === 'trace' ? traceBlocks : impactBlocks;
    const print = (most: number): string =>
      printMarkdown([...blocksOf(document, trace, most), footer], ({ file, line }) => lineUrl(url, head, file, line));
    return ROWS.map(print).find((text) => text.length <= COMMENT_LENGTH) ?? print(0);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const [first, ...rest] = error.message.split('\n');
    const items = rest.map((line) => ({ text: line.trim() }));
    return printMarkdown([
      { kind: 'paragraph', text: first },
      { kind: 'list', items },
    ]);
  }
}
