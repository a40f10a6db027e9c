import { createHash } from 'node:crypto';
import { unique } from '../../graph/collections.js';
import type { Script } from '../../graph/unit.js';
import { mentions } from '../../lineage/mentions.js';
import type { Dialect } from '../../sql/dialect.js';
import { PastLimit, unscanned } from '../../sql/limits.js';
import { lineFinder } from '../../sql/lines.js';
import type { ParsedScript, ParsedStatement, TableName, Unread } from '../../sql/tree.js';
import { edited } from './edits.js';
import type { Edit } from './edits.js';

export interface Unrenderable {
  readonly source: string;
  readonly firstLine?: number;
  /** The macros that it may call: a change to one is a change to it. */
  readonly macros?: readonly string[];
  readonly dialect: Dialect;
  read(sql: string): ParsedScript;
  /** The text of an expression in `{{ }}`, where it is plain what it prints. */
  print(expression: string): string | undefined;
  /** Tables that it may read, beyond those that its SQL shows. */
  readonly tables?: readonly TableName[];
  readonly result?: TableName;
  readonly pastLimit?: boolean;
}

const LONGEST_TAG = 500;
/** A longer template that is past a limit is not searched for names: its file fails closed without them. */
const LONGEST_SEARCHED = 1024 * 1024;
const REASON = 'its template could not be rendered';
const CLOSERS = new Map(Object.entries({ '{{': '}}', '{%': '%}', '{#': '#}' }));

/**
 * What names alone tell of a template that cannot be rendered. Its statements are unread. One that
 * prints something computed could name any column, and so counts as having a `*`.
 */
export function unreadScript(template: Unrenderable): Script {
  const { source, dialect, result, firstLine = 1 } = template;
  if (template.pastLimit && source.length > LONGEST_SEARCHED) {
    const tree = unscanned(new PastLimit(REASON));
    const statements = [{ tree, reader: 'names-only', span: { start: 0, end: source.length } } as const];
    return { text: source, lineAt: () => firstLine, result, parsed: { statements, comments: [] } };
  }
  const { edits, computes } = withoutTags(template);
  const lineOf = lineFinder(source);
  const { text, lineAt } = edited({ text: source, lineAt: (offset) => lineOf(offset) + firstLine - 1 }, edits);
  const words = unique(source.match(/[\p{L}_][\p{L}\p{N}_$]*/gu) ?? []).map((word) => dialect.foldColumn(word));
  const star = computes || /(?:select|distinct|all|[,.])\s*\*/i.test(text);
  const canonical = createHash('sha256')
    .update([source, ...(template.macros ?? [])].join().replace(/\s+/g, ' '))
    .digest('hex');
  const { statements: shown } = template.read(text);
  const pastLimit = template.pastLimit || shown.some(({ tree }) => tree.kind === 'unread' && tree.pastLimit);
  const tables = [...(template.tables ?? []), ...tablesInMacros(template)];
  const unread = (
    span: ParsedStatement['span'],
    parts: Pick<Unread, 'tables' | 'target' | 'creates'>,
  ): ParsedStatement => ({
    reader: 'names-only',
    span,
    tree: {
      kind: 'unread',
      reason: REASON,
      words,
      star,
      canonical,
      pastLimit,
      ...parts,
      tables: [...parts.tables, ...tables],
    },
  });

  const named = shown.map((statement) => ({ ...statement, ...mentions(statement.tree, dialect) }));
  const writing = named.flatMap(({ tree, span, reads, writes }) => {
    const creates = tree.kind === 'create' || (tree.kind === 'unread' && tree.creates);
    return tree.kind === 'alter' ? [] : writes.map((target) => unread(span, { tables: reads, target, creates }));
  });
  const reading = named.filter(({ writes }) => writes.length === 0).flatMap(({ reads }) => reads);
  const whole = unread({ start: 0, end: text.length }, { tables: reading });
  const statements = reading.length > 0 || writing.length === 0 ? [...writing, whole] : writing;
  return { text, lineAt, result, parsed: { statements, comments: [] } };
}

function tablesInMacros(template: Unrenderable): TableName[] {
  return (template.macros ?? []).flatMap((source) => {
    const { text } = edited({ text: source, lineAt: () => 1 }, withoutTags({ ...template, source }).edits);
    return template.read(text).statements.flatMap(({ tree }) => mentions(tree, template.dialect).reads);
  });
}

function withoutTags({ source, print }: Unrenderable): { edits: Edit[]; computes: boolean } {
  const edits: Edit[] = [];
  // Where each kind of tag is next closed, so that many openers cost one search.
  const closes = new Map<string, number>();
  const opener = /\{[{%#]/g;
  let computes = false;
  for (let found = opener.exec(source); found; found = opener.exec(source)) {
    const [kind, start] = [found[0], found.index];
    const known = closes.get(kind) ?? 0;
    const close = known < 0 || known >= start + 2 ? known : source.indexOf(CLOSERS.get(kind) ?? '', start + 2);
    closes.set(kind, close);
    const inside = source.slice(start + 2, Math.max(close, start + 2)).slice(0, LONGEST_TAG);
    // A tag that is left open costs only its opener, so that the SQL after it is still seen.
    if (close < 0 || (kind !== '{#' && /\{[{%]|\bfrom\s/i.test(inside.replace(/'[^']*'|"[^"]*"/g, '')))) {
      edits.push({ start, end: start + 2, text: ' ' });
      computes = true;
      continue;
    }
    const printed = kind === '{{' ? print(inside.replace(/^[-+]|-$/g, '').trim()) : ' ';
    computes ||=
      printed === undefined || (kind === '{%' && /^[-+\s]*(?:call|include|extends|print|filter)\b/.test(inside));
    edits.push({ start, end: close + 2, text: printed ?? /[a-z_]\w*/i.exec(inside)?.[0] ?? '' });
    opener.lastIndex = close + 2;
  }
  return { edits, computes };
}
