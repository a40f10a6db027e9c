import { distance } from 'fastest-levenshtein';
import type { Comment, ParsedScript } from '../sql/tree.js';
import type { Mark, Problem } from './model.js';
import { malformedMark } from './problems.js';
import { walk } from './walk.js';

const TRUE_WORDS = new Set(['true', 'yes', 'y', '1', 'on']);
const FALSE_WORDS = new Set(['false', 'no', 'n', '0', 'off']);
const BRACKETS = /\[([^[\]]*)\]/g;
const ENTRY = /^([a-z_][\w.-]*) ?:(?!\/\/)(.*)$/i;
/** `pii: true` or `pii=true` with its square brackets missing or wrong, and `[pii` left open. */
const LOOSE_PII = /\bpii["']? ?[:=] ?["']?(true|yes|false|no)\b|[[({] ?pii ?(?:[:=,})]|$)/i;
const LONGEST_QUOTE = 80;
const ADVICE = 'Write [pii: true] or [pii: false].';

interface Draft {
  pii?: boolean;
  owner?: string;
  tags?: string[];
  custom: Map<string, string>;
  fault?: string;
}

export interface ParsedMark {
  readonly mark?: Mark;
  /** Why it is a near miss. One that seems to say PII counts as PII all the same; one that seems to deny it does not. */
  readonly fault?: string;
}

function unquoted(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/, '$2');
}

function quoted(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

function resemblesPii(key: string): boolean {
  return /^(?:(?:is|has|contains)[_-]?pii|ppi|pi|piii|pil|ipi|pll)$/.test(key);
}

function nearMiss(draft: Draft, fault: string, value: string): void {
  const word = value.toLowerCase();
  const denies = FALSE_WORDS.has(word) || distance(word, 'false') <= 2;
  draft.fault ??= `${fault} ${denies ? 'It has no effect.' : 'It is taken to mean PII.'} ${ADVICE}`;
  if (!denies) draft.pii = true;
}

function applyEntry(draft: Draft, key: string, value: string): void {
  const word = value.toLowerCase();
  if (key === 'pii' && (TRUE_WORDS.has(word) || FALSE_WORDS.has(word))) draft.pii = draft.pii || TRUE_WORDS.has(word);
  else if (key === 'pii')
    nearMiss(draft, `The mark says pii is ${quoted(value)}, which is neither true nor false.`, value);
  else if (resemblesPii(key) && (TRUE_WORDS.has(word) || FALSE_WORDS.has(word)))
    nearMiss(draft, `The mark has the key "${key}".`, value);
  else if (key === 'owner') draft.owner = value || undefined;
  else if (key === 'tags' || key === 'tag')
    for (const tag of value.match(/[^ ,]+/g) ?? []) (draft.tags ??= []).push(tag);
  else draft.custom.set(key, value);
}

/** The entries between one pair of brackets; none when they hold prose, as in `[0, 100]`. */
function entriesOf(inside: string, draft: Draft): [string, string][] {
  const entries: [string, string][] = [];
  for (const piece of inside.split(',').map((text) => text.trim())) {
    const [, key, value = ''] = ENTRY.exec(piece) ?? [];
    const loose = /^["']?pii["']?[ =:]+["']?(\w+)["']?$/i.exec(piece)?.[1];
    const previous = entries.at(-1);
    if (key !== undefined) entries.push([key.toLowerCase(), unquoted(value)]);
    else if (/^pii$/i.test(piece)) entries.push(['pii', 'true']);
    else if (loose !== undefined) nearMiss(draft, `The mark ${quoted(piece)} is not written as key: value.`, loose);
    else if (previous && previous[0] !== 'pii' && piece) previous[1] += `, ${piece}`;
  }
  return entries;
}

/** Reads `Description [pii: true, owner: x, tags: a b, anything: else]`. */
export function parseMark(comment: string): ParsedMark {
  const draft: Draft = { custom: new Map() };
  const text = comment.replace(/\s+/g, ' ');
  const prose = text.replace(BRACKETS, (whole, inside: string) => {
    const entries = entriesOf(inside, draft);
    for (const [key, value] of entries) applyEntry(draft, key, value);
    return entries.length > 0 ? '' : whole;
  });
  // A missing comma hides it in another entry: `[owner: x pii: true]`.
  const loose = draft.pii === undefined && !draft.fault ? LOOSE_PII.exec(text) : null;
  if (loose)
    nearMiss(
      draft,
      `"${loose[0].trim()}" looks like a mark, but is not an entry in square brackets.`,
      loose[1] ?? 'true',
    );

  const description = /^ ?(?:noqa\b|sqlfluff:)/.test(prose) ? '' : prose.replace(/ +/g, ' ').trim();
  const mark: Mark = {
    ...(description && { description }),
    ...(draft.pii !== undefined && { pii: draft.pii }),
    ...(draft.owner !== undefined && { owner: draft.owner }),
    ...(draft.tags && { tags: draft.tags }),
    ...(draft.custom.size > 0 && { custom: Object.fromEntries(draft.custom) }),
  };
  return { mark: Object.keys(mark).length > 0 ? mark : undefined, fault: draft.fault };
}

/** Where those of the comments start that stand in an unread statement. */
function* insideUnread(comments: readonly Comment[], { statements }: ParsedScript): Iterable<number> {
  const spans = statements.flatMap(({ tree, span }) => (tree.kind === 'unread' ? span : []));
  spans.sort((a, b) => b.start - a.start);
  for (const { start } of comments.toSorted((a, b) => a.start - b.start)) {
    while ((spans.at(-1)?.end ?? Infinity) <= start) spans.pop();
    if ((spans.at(-1)?.start ?? Infinity) <= start) yield start;
  }
}

/** Comments that mark something as PII but stand beside no column, so that they do nothing. */
export function strayMarks(script: ParsedScript): Problem[] {
  const claims = script.comments.filter(({ text }) => /\[ ?pii\b/i.test(text) && parseMark(text).mark?.pii);
  if (claims.length === 0) return [];
  const attached = new Set(insideUnread(claims, script));
  for (const { tree, comments = [] } of script.statements) {
    for (const comment of comments) attached.add(comment.start);
    walk(tree, (item) => {
      for (const comment of (item as { comments?: readonly Comment[] }).comments ?? []) attached.add(comment.start);
    });
  }
  const fault =
    'This mark stands beside no column, so it has no effect. Put it on the line of a selected or declared column.';
  return claims.filter(({ start }) => !attached.has(start)).map(({ text, start }) => malformedMark(fault, text, start));
}
