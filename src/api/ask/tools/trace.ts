import { z } from 'zod';
import { unique } from '../../../graph/collections.js';
import { compact } from '../../../graph/document/compact.js';
import type { DocumentColumn } from '../../../graph/document-model.js';
import { count } from '../../../report/words.js';
import type { Direction } from '../../pipeline/column-graph.js';
import type { Column, Edge } from '../../pipeline/model.js';
import type { Lineage } from '../lineage.js';
import type { ToolArguments } from '../model.js';
import { findEither, findSubject, type Subject } from '../subject.js';
import { tableEntry, tableLine } from './tables.js';
import {
  columnEntry,
  formulaOf,
  listing,
  NAMED,
  noted,
  notesOn,
  PAGE,
  text,
  type Tool,
  type ToolResult,
} from './tool.js';

type TraceArguments = ToolArguments['trace_backward'];

const MOST_NAMED = 10;

export const traceBackward: Tool<'trace_backward'> = {
  description: 'Where a column comes from: its ultimate sources, each with its path. For a table, all tables upstream.',
  example: 'Where does revenue come from?',
  input: z.strictObject({ ...NAMED, ...PAGE }),
  async run(args, context) {
    const subject = findSubject(await context.lineage(), args);
    const { lineage, column, named } = subject;
    return { ...(column ? sourcesOf(lineage, column, args) : tableTrace(subject, 'backward', args)), arguments: named };
  },
};

export const traceForward: Tool<'trace_forward'> = {
  description:
    'Every column that a column feeds, and the tables whose rows it decides. For a table, all tables downstream.',
  example: 'What depends on raw.orders.amount?',
  input: z.strictObject({ ...NAMED, ...PAGE }),
  async run(args, context) {
    const subject = findSubject(await context.lineage(), args);
    const { lineage, column, named } = subject;
    return { ...(column ? impactsOf(lineage, column, args) : tableTrace(subject, 'forward', args)), arguments: named };
  },
};

export const getLineagePath: Tool<'get_lineage_path'> = {
  description: 'The shortest chain of steps by which one column or table feeds another.',
  example: 'How does subtotal get into revenue?',
  input: z.strictObject({
    from: text('The upstream column or table'),
    to: text('The downstream column or table'),
    ...PAGE,
  }),
  async run(args, context) {
    const from = findEither(await context.lineage(), args.from);
    const to = findEither(from.lineage, args.to);
    const [ahead, back] = [pathBetween(to.lineage, from, to), pathBetween(to.lineage, to, from)];
    const steps = (ahead.length > 0 ? ahead : back).map((edge) => {
      const { expression, file, line } = columnEntry(entryOf(to.lineage, edge.to));
      return compact({ from: edge.from.id, to: edge.to.id, kind: edge.kind, expression, file, line });
    });
    const [first, last] = ahead.length > 0 ? [from, to] : [to, from];
    const turned = ahead.length > 0 ? '' : 'It runs the other way: ';
    const headline =
      steps.length > 0
        ? `${turned}${first.id} feeds ${last.id} in ${count(steps.length, 'step')}:`
        : `No value flows between ${from.id} and ${to.id}, either way.${rowRemark(from, to)}`;
    const result = listing(
      headline,
      steps,
      (step) => noted(`${step.from} → ${step.to}`, [step.kind], step.expression),
      args,
    );
    return { ...result, arguments: { from: from.id, to: to.id } };
  },
};

const entryOf = (lineage: Lineage, { id }: Column): DocumentColumn => lineage.columns.get(id) as DocumentColumn;

function sourcesOf(lineage: Lineage, column: DocumentColumn, page: TraceArguments): ToolResult {
  const graph = lineage.state.plainGraph;
  const start = lineage.node(column.id);
  const onward = new Map<Column, Column | undefined>([[start, undefined]]);
  for (const node of onward.keys()) {
    for (const source of graph.next(node, 'backward')) if (!onward.has(source)) onward.set(source, node);
  }
  const sources = graph.origins(start).map((source) => {
    const path: string[] = [];
    for (let node: Column | undefined = source; node; node = onward.get(node)) path.push(node.id);
    return { ...columnEntry(entryOf(lineage, source)), path };
  });
  const formula = formulaOf(column);
  const is = formula === undefined ? column.id : `${column.id} is ${formula}, and`;
  const none = formula === undefined ? 'is a source: no column feeds it.' : 'takes its value from no column.';
  const headline = sources.length > 0 ? `${is} comes from ${count(sources.length, 'source column')}:` : `${is} ${none}`;
  const lineOf = (source: (typeof sources)[number]): string =>
    noted(source.id, notesOn(source)) +
    (source.path.length > 2 ? ` through ${source.path.slice(1, -1).join(' → ')}` : '');
  return listing(headline, sources, lineOf, page);
}

function impactsOf(lineage: Lineage, column: DocumentColumn, page: TraceArguments): ToolResult {
  const reached = [...lineage.state.plainGraph.reach(lineage.node(column.id), 'forward')];
  const impacts = reached.slice(1).map((node) => columnEntry(entryOf(lineage, node)));
  const headline = `${column.id} feeds ${impacts.length > 0 ? `${count(impacts.length, 'column')}:` : 'no column.'}`;
  const result = listing(headline, impacts, (impact) => noted(impact.id, notesOn(impact)), page);
  const filtered = rowsDecidedBy(lineage, column);
  if (filtered.length === 0) return result;
  const more = filtered.length > MOST_NAMED ? ` and ${filtered.length - MOST_NAMED} more` : '';
  const remark = `It decides the rows of ${filtered.slice(0, MOST_NAMED).join(', ')}${more}, by a filter, join or grouping.`;
  return { ...result, message: `${result.message}\n${remark}` };
}

function rowsDecidedBy(lineage: Lineage, column: DocumentColumn): string[] {
  const reached = [...lineage.state.plainGraph.reach(lineage.node(column.id), 'forward')];
  return unique(reached.flatMap(({ id }) => lineage.rowEdgesFrom(id).map((edge) => edge.to)));
}

function rowRemark({ lineage, column, id }: Subject, { table }: Subject): string {
  const affected = lineage.reachTables(
    column ? rowsDecidedBy(lineage, column) : lineage.nextTables(id, 'forward'),
    'forward',
  );
  return affected.has(table.id) ? ` But ${id} decides which rows reach ${table.id}.` : '';
}

function tableTrace({ lineage, id }: Subject, direction: Direction, page: TraceArguments): ToolResult {
  const direct = new Set(lineage.nextTables(id, direction));
  const tables = [...lineage.reachTables([id], direction)]
    .slice(1)
    .map((table) => ({ ...tableEntry(lineage, table), direct: direct.has(table) }));
  const verb = direction === 'forward' ? 'feeds' : 'is built from';
  const headline = `${id} ${verb} ${tables.length > 0 ? `${count(tables.length, 'table')}:` : 'no other table.'}`;
  return listing(headline, tables, (table) => tableLine(table, table.direct ? 'directly' : 'indirectly'), page);
}

/** A table stands for all its columns. */
export function pathBetween(
  lineage: Lineage,
  from: Pick<Subject, 'id' | 'column'>,
  to: Pick<Subject, 'id' | 'column'>,
): Edge[] {
  const idsOf = ({ id, column }: typeof from): string[] => (column ? [id] : lineage.columnsOf(id).map((own) => own.id));
  const ends = new Set(idsOf(to));
  const arrivals = new Map<string, Edge | undefined>(idsOf(from).map((id) => [id, undefined]));
  for (const [id, arrival] of arrivals) {
    if (arrival && ends.has(id)) {
      const path: Edge[] = [];
      for (let edge: Edge | undefined = arrival; edge; edge = arrivals.get(edge.from.id)) path.push(edge);
      return path.reverse();
    }
    for (const edge of lineage.state.plainGraph.getOutgoing(id))
      if (!arrivals.has(edge.to.id)) arrivals.set(edge.to.id, edge);
  }
  return [];
}
