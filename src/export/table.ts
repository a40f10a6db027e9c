import type { DocumentIssue, DocumentStatement, LineageDocument } from '../graph/document-model.js';
import { groupBy } from '../graph/collections.js';
import { type Colours, coloursFor } from '../report/print-terminal.js';
import { visible } from '../report/safe-text.js';
import { count } from '../report/words.js';
import { waysOf } from './lookup.js';

export interface TableOptions {
  /** List each written column with what it is made from. */
  readonly columns?: boolean;
  readonly colour?: boolean;
}

interface Mapping {
  readonly statement: string;
  readonly to: string;
  readonly from: string;
  readonly how: string;
}

/** One long name must not push every other line to the right. */
const WIDEST_GUTTER = 60;

function widest(texts: readonly string[]): number {
  return texts.reduce((most, { length }) => (length > WIDEST_GUTTER ? most : Math.max(most, length)), 0);
}

/** By statement, in the order of each table's columns. A column made from no other has an empty `from`. */
function mappingsOf(document: LineageDocument): Map<string, Mapping[]> {
  const incoming = groupBy(document.edges, ({ to }) => to);
  const mappings = document.columns.flatMap(({ id, statement }): Mapping[] => {
    const edges = incoming.get(id);
    if (!edges) return statement ? [{ statement, to: id, from: '', how: 'no input column' }] : [];
    return edges.flatMap((edge) =>
      [...groupBy(waysOf(edge), (way) => way.statement)].map(([statement, ways]) => ({
        statement,
        to: id,
        from: edge.from,
        how: [...new Set(ways.map(({ kind, uncertain }) => (uncertain ? `${kind}?` : kind)))].join(', '),
      })),
    );
  });
  return groupBy(mappings, ({ statement }) => statement);
}

function mappingLines(mappings: readonly Mapping[], pii: ReadonlySet<string>, { dim, magenta }: Colours): string[] {
  const toWidth = widest(mappings.map(({ to }) => visible(to)));
  const fromWidth = widest(mappings.map(({ from }) => visible(from)));
  return mappings.map(({ to, from, how }, index) => {
    const first = mappings[index - 1]?.to !== to;
    const ends = `${visible(first ? to : '').padEnd(toWidth)}  ${from ? '←' : ' '} ${visible(from).padEnd(fromWidth)}`;
    return `    ${ends}  ${dim(`(${how})`)}${first && pii.has(to) ? magenta(' PII') : ''}`;
  });
}

function statementLines({ type, file, line, status, reads, writes }: DocumentStatement, colours: Colours): string[] {
  const { bold, dim, cyan, yellow } = colours;
  const tables = (label: string, ids: readonly string[]): string[] =>
    ids.length > 0 ? [`  ${label} ${ids.map((id) => cyan(visible(id))).join(', ')}`] : [];
  const doubt = status === 'exact' ? '' : yellow(`  ${status}`);
  return [
    `${bold(type)}  ${dim(`${visible(file)}:${line}`)}${doubt}`,
    ...tables('reads: ', reads),
    ...tables('writes:', writes),
  ];
}

function issueLine({ severity, code, message, file, line }: DocumentIssue, { red, yellow, dim }: Colours): string {
  const tint = { error: red, warning: yellow, info: dim }[severity];
  return `${visible(file)}:${line}: ${tint(severity === 'info' ? 'note' : severity)}: ${visible(message)} ${dim(`[${code}]`)}`;
}

/** Each statement with what it reads and writes, for a terminal. */
export function lineageTable(document: LineageDocument, { columns, colour = false }: TableOptions = {}): string {
  const colours = coloursFor(colour);
  const mappings = columns ? mappingsOf(document) : new Map<string, Mapping[]>();
  const pii = new Set(document.columns.filter((column) => column.pii).map(({ id }) => id));
  const statements = document.statements
    .filter(
      ({ type, status, reads, writes }) =>
        status !== 'skipped' && (status !== 'exact' || reads.length + writes.length > 0 || type === 'select'),
    )
    .map((statement) => {
      const lines = mappingLines(mappings.get(statement.id) ?? [], pii, colours);
      return [...statementLines(statement, colours), ...(lines.length > 0 ? ['  columns:'] : []), ...lines];
    });
  const totals = [
    `${count(document.statements.length, 'statement')} read as ${document.dialect}`,
    count(document.tables.length, 'table'),
    count(document.columns.length, 'column'),
    count(document.edges.length, 'edge'),
    ...(pii.size > 0 ? [count(pii.size, 'PII column')] : []),
  ];
  const footer = document.statements.length > 0 ? colours.dim(totals.join(' · ')) : 'No SQL found.';
  const paragraphs = [...statements, document.issues.map((issue) => issueLine(issue, colours)), [footer]];
  return `${paragraphs.flatMap((lines) => lines.join('\n') || []).join('\n\n')}\n`;
}
