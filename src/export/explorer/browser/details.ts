import { groupBy, reachable, unique } from '../../../graph/collections.js';
import { count, figure } from '../../../report/words.js';
import type { ExplorerData, FindingData } from '../data.js';
import { diffBlock, sqlBlock } from './code.js';
import { badges, type Child, fill, h, nameOf } from './dom.js';
import {
  type Column,
  type Graph,
  inputsOf,
  type Item,
  keyOf,
  outputsOf,
  type RowEdge,
  type Table,
  tableOf,
} from './graph.js';

const FIRST_PAGE = 12;
const PAGE = 200;

const KEYS = [
  ['/', 'Search'],
  ['↑ ↓ Enter', 'Move and select'],
  ['← →', 'Follow a wire'],
  ['g', 'Go to the graph'],
  ['Esc', 'Back to the overview'],
  ['+ − 0', 'Zoom in, out, to fit'],
  ['p c', 'Filter: PII, changed'],
  ['t', 'Light or dark'],
];

function section(title: string, ...body: Child[]): Child {
  return h('section', {}, h('h3', {}, title), body);
}

/** A titled list that grows on request, or nothing when it is empty. */
function listed<Entry>(title: string, entries: readonly Entry[], show: (entry: Entry) => Child): Child {
  const page = (start: number, size: number): HTMLElement => {
    const left = entries.length - start - size;
    const more = h(
      'button',
      { className: 'entry more', onclick: () => more.replaceWith(page(start + size, PAGE)) },
      `${figure(left)} more`,
    );
    return h('div', {}, entries.slice(start, start + size).map(show), left > 0 && more);
  };
  return entries.length > 0 && section(title, page(0, entries.length <= FIRST_PAGE + 1 ? entries.length : FIRST_PAGE));
}

function facts(pairs: readonly (readonly (string | undefined)[])[]): Child {
  return h(
    'dl',
    {},
    pairs.map(([name, value]) => !!value && [h('dt', {}, name), h('dd', {}, value)]),
  );
}

/** Text with its `code` set apart. */
function worded(text: string): Child {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? h('code', {}, part) : part));
}

function reach<One extends Item>(item: One, next: (item: One) => Iterable<One>): string {
  const found = [...reachable([item], next)].slice(1);
  if (found.length === 0) return 'none';
  const tables = count(unique(found.map(tableOf)).length, 'table');
  return item.kind === 'table' ? tables : `${count(found.length, 'column')} in ${tables}`;
}

/** One line, cut at its start if need be. */
function placeLine(text: string): Child {
  return h('small', { className: 'place qualifier', title: text }, h('bdi', {}, text));
}

/** Counted from 0 in the statement's text. Templating moves lines, so the column's own line is checked first. */
function lineOf({ name, line = 0 }: Column, sql: string, firstLine: number): number {
  const lines = sql.toLowerCase().split('\n');
  const holdsName = (text: string): boolean => text.split(/[^\p{L}\p{N}_]+/u).includes(name.toLowerCase());
  const own = lines[line - firstLine] ?? '';
  return holdsName(own) || own.includes('*') ? line - firstLine : lines.findLastIndex(holdsName);
}

function sqlOf(item: Item): Child {
  return listed('SQL', tableOf(item).statements, ({ file, line, sql, status }) => {
    const marked = item.kind === 'column' && item.file === file ? lineOf(item, sql, line) : -1;
    const doubt = status === 'partial' ? ' · read in part' : status === 'unread' ? ' · could not be read' : '';
    return [placeLine(`${file}:${line}${doubt}`), sqlBlock(sql, marked)];
  });
}

/** The panel beside the drawing: all that is known of the selected item. */
export class Details {
  readonly element = h('aside', { className: 'details', ariaLabel: 'Details' });
  private readonly findings: Map<string | undefined, FindingData[]>;

  constructor(
    private readonly graph: Graph,
    private readonly data: ExplorerData,
    private readonly select: (item: Item) => void,
  ) {
    this.findings = groupBy(data.findings, ({ subject }) => subject);
  }

  show(item: Item | undefined): void {
    fill(this.element, item ? this.about(item) : this.welcome());
    this.element.scrollTop = 0;
    const marked = this.element.querySelector<HTMLElement>('.marked');
    marked?.closest('pre')?.scrollTo(0, marked.offsetTop - 120);
  }

  private welcome(): Child {
    const { verdict, findings } = this.data;
    return [
      h('h2', {}, verdict ? 'Review' : 'Lineage'),
      verdict && h('p', `verdict ${verdict.tone}`, verdict.text),
      h('p', 'muted', 'Pick a table to see its columns, and a column to light what is upstream and downstream of it.'),
      listed(count(findings.length, verdict ? 'finding' : 'issue'), findings, (finding) => this.finding(finding)),
      section(
        'Keys',
        h(
          'dl',
          {},
          KEYS.map(([keys, what]) => [h('dt', {}, h('kbd', {}, keys)), h('dd', {}, what)]),
        ),
      ),
    ];
  }

  private finding({ level, title, message, subject = '', file, line }: FindingData): Child {
    const [item] = (['column', 'table'] as const).flatMap(
      (kind) => this.graph.items.get(keyOf({ kind, id: subject })) ?? [],
    );
    const heading = item
      ? h('button', { className: 'link', onclick: () => this.select(item) }, title)
      : h('b', {}, title);
    return h('div', `finding ${level}`, heading, h('p', {}, worded(message)), placeLine(`${file}:${line}`));
  }

  private about(item: Item): Child {
    const common = [['Owner', item.owner], ['Tags', item.tags?.join(', ')], ...Object.entries(item.custom ?? {})];
    return [
      item.kind === 'column' &&
        h('button', { className: 'link', onclick: () => this.select(item.table) }, item.table.id),
      h('h2', {}, item.kind === 'column' ? item.name : item.id, badges(item)),
      item.file && placeLine(`${item.file}:${item.line ?? 1}`),
      item.description && h('p', {}, item.description),
      item.note && h('p', 'muted', item.note),
      item.diff && diffBlock(item.diff),
      listed('Findings', this.findings.get(item.id) ?? [], (finding) => this.finding(finding)),
      item.kind === 'column' ? this.column(item, common) : this.table(item, common),
    ];
  }

  private column(column: Column, common: (string | undefined)[][]): Child {
    const piiPath = column.piiVia ? [...reachable([column], ({ piiVia }) => (piiVia ? [piiVia] : []))].reverse() : [];
    return [
      facts([
        ['Type', column.type],
        ['PII', column.pii],
        ['Upstream', reach(column, inputsOf)],
        ['Downstream', reach(column, outputsOf)],
        ...common,
      ]),
      column.expression && section('Expression', sqlBlock(column.expression)),
      listed('PII path', piiPath, (step) => this.entry(step)),
      sqlOf(column),
      listed('Made from', column.incoming, ({ from, kind, mark }) =>
        this.entry(from, mark === 'removed' ? 'no longer' : kind),
      ),
      listed('Feeds', column.outgoing, ({ to, kind, mark }) => this.entry(to, mark === 'removed' ? 'no longer' : kind)),
      this.rowEdges('Decides the rows of', column.decides, 'to'),
    ];
  }

  private table(table: Table, common: (string | undefined)[][]): Child {
    return [
      facts([
        ['Kind', table.role],
        ['Columns', figure(table.columns.length)],
        ['Upstream', reach(table, ({ upstream }) => upstream)],
        ['Downstream', reach(table, ({ downstream }) => downstream)],
        ...common,
      ]),
      sqlOf(table),
      listed('Reads', [...table.upstream], (other) => this.entry(other)),
      listed('Read by', [...table.downstream], (other) => this.entry(other)),
      this.rowEdges('Rows decided by', table.decidedBy, 'from'),
    ];
  }

  private rowEdges(title: string, edges: readonly RowEdge[], end: 'from' | 'to'): Child {
    const ends = [...groupBy(edges, (edge): Item => edge[end])];
    return listed(title, ends, ([item, ways]) => this.entry(item, ways.map(({ kind }) => kind).join(', ')));
  }

  private entry(item: Item, aside?: string): Child {
    const properties = { className: 'entry', onclick: () => this.select(item) };
    return h('button', properties, nameOf(item), badges(item), aside && h('small', 'muted', aside));
  }
}
