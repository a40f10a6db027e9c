import { code, joined } from '../blocks.js';
import type { Block, Inline } from '../blocks.js';
import { printCsv } from '../csv.js';
import { groupBy } from '../../graph/collections.js';
import { printMarkdown } from '../print-markdown.js';
import { printTerminal } from '../print-terminal.js';
import { count } from '../words.js';
import type { AuditedColumn, PiiAudit } from './pii-audit.js';

const placeOf = ({ file, line = 1 }: Pick<AuditedColumn, 'file' | 'line'>): Inline =>
  file === undefined ? undefined : { place: { file, line } };
const between = (path: readonly string[]): Inline =>
  joined(
    path.slice(1, -1).map((id) => code(id)),
    ' → ',
  );
const spaced = (parts: readonly Inline[]): Inline => joined(parts.filter(Boolean), '  ');

export function piiText(audit: PiiAudit, colour: boolean): string {
  const bySource = [...groupBy(audit.columns, ({ source }) => source)].flatMap(([source, columns]): Block[] => [
    { kind: 'heading', text: source },
    {
      kind: 'list',
      items: columns.map((entry) => ({
        text: spaced([
          code(entry.column),
          entry.column === source ? 'source' : entry.form,
          entry.owner && `owner ${entry.owner}`,
          placeOf(entry),
        ]),
        notes: entry.path.length > 2 ? [['through ', between(entry.path)]] : [],
      })),
    },
  ]);
  return printTerminal(framed(audit, bySource), colour);
}

export function piiMarkdown(audit: PiiAudit): string {
  const rows = audit.columns.map((entry) => [
    code(entry.column),
    entry.form,
    code(entry.source),
    between(entry.path),
    entry.owner,
    placeOf(entry),
  ]);
  const table: Block = { kind: 'table', head: ['Column', 'Form', 'Source', 'Through', 'Owner', 'Defined at'], rows };
  return printMarkdown(framed(audit, rows.length > 0 ? [table] : []));
}

export function piiCsv({ columns, suspected }: PiiAudit): string {
  const tail = ({ owner = '', file = '', line }: PiiAudit['suspected'][number]): string[] => [
    owner,
    file,
    String(line ?? ''),
  ];
  return printCsv([
    ['column', 'status', 'form', 'source', 'path', 'owner', 'file', 'line'],
    ...columns.map((entry) => [entry.column, 'pii', entry.form, entry.source, entry.path.join(' > '), ...tail(entry)]),
    ...suspected.map((entry) => [entry.column, 'suspected', 'raw', entry.column, entry.column, ...tail(entry)]),
  ]);
}

/** The summary, the body, then what the audit cannot be sure of. */
function framed({ columns, suspected, unread }: PiiAudit, body: readonly Block[]): Block[] {
  const sources = new Set(columns.map(({ source }) => source)).size;
  const summary =
    columns.length === 0
      ? 'No column is marked as PII'
      : `${count(columns.length, 'column holds', 'columns hold')} PII, from ${count(sources, 'source')}`;
  const blocks: Block[] = [{ kind: 'verdict', tone: 'plain', text: summary }, ...body];
  if (suspected.length > 0) {
    blocks.push(
      { kind: 'heading', text: `${count(suspected.length, 'unmarked source')} with a personal name` },
      { kind: 'list', items: suspected.map((entry) => ({ text: spaced([code(entry.column), placeOf(entry)]) })) },
    );
  }
  if (suspected.length > 0 || columns.length === 0) {
    const text = 'Mark a column with the comment `[pii: true]` or `[pii: false]`, or list it under `pii.columns`.';
    blocks.push({ kind: 'footnote', text });
  }
  if (unread > 0) {
    const what = count(unread, 'statement or file', 'statements or files');
    blocks.push({ kind: 'footnote', text: `${what} could not be read; \`lineage-guard check\` says why.` });
  }
  return blocks;
}
