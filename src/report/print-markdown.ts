import type { Place } from '../graph/model.js';
import { type Block, type Inline, isSequence, type ListItem, type Snippet, type Tone } from './blocks.js';
import { clip, escapeHtml, logSafe, visible } from './safe-text.js';

/** The address of a line at the head commit. */
export type Link = (place: Place) => string | undefined;

const ICONS: Record<Tone, string> = { bad: '❌', warn: '⚠️', good: '✅', plain: 'ℹ️' };
const LONGEST_SPAN = 300;
const LONGEST_PROSE = 600;

/** A word that means nothing to Markdown, and that GitHub does not turn into a link, mention or emoji. */
function isInert(word: string): boolean {
  return !/[!-&(-+./:-@[-`{-~]|^-|\p{L}-\d|[\da-f]{7}/iu.test(word);
}

function backticksBeyond(text: string, least: number): string {
  let longest = least - 1;
  for (const [run] of text.matchAll(/`+/g)) longest = Math.max(longest, run.length);
  return '`'.repeat(longest + 1);
}

/** Callers find their comment again by an HTML comment in its raw text, so input must not be able to spell one. */
function withoutMarkers(text: string): string {
  return text.replaceAll('<!--', '<! --');
}

function codeSpan(raw: string): string {
  const text = withoutMarkers(visible(clip(raw, LONGEST_SPAN))) || ' ';
  const ticks = backticksBeyond(text, 1);
  const pad = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return ticks + pad + text + pad + ticks;
}

/** Two code spans that touch would read as one run of backticks. */
function concatenated(parts: readonly string[]): string {
  return parts.reduce(
    (text, part) => (text.endsWith('`') && part.startsWith('`') ? `${text} ${part}` : text + part),
    '',
  );
}

function word(text: string): string {
  const [, before = '', core = '', after = ''] = /^([("]?)(.*?)([)",.:;?]{0,3})$/su.exec(text) ?? [];
  if (isInert(core)) return text;
  // Brackets that belong to the word, as in `sum(x)`, stay with it.
  if (core.includes('(') && after.startsWith(')')) return before + codeSpan(`${core})`) + after.slice(1);
  return before + codeSpan(core) + after;
}

/** A backslash stops Markdown but not GitHub's mentions and autolinks. A code span stops both. */
function prose(text: string): string {
  const parts = visible(clip(text, LONGEST_PROSE)).split(/(`[^`]+`| )/);
  return concatenated(parts.map((part) => (/^`[^`]+`$/.test(part) ? codeSpan(part.slice(1, -1)) : word(part))));
}

function linked(label: string, url: string | undefined): string {
  if (!url || !/^https?:\/\//.test(url)) return label;
  const safe = visible(url).replace(/[\s()<>\\|`"[\]]/g, (character) =>
    character === '(' ? '%28' : character === ')' ? '%29' : encodeURIComponent(character),
  );
  // Parsers disagree on a label with backticks inside its code span.
  return label.includes('``') ? `${label} [↗](${safe})` : `[${label}](${safe})`;
}

function fenced({ language, text }: Snippet): string {
  const body = withoutMarkers(logSafe(text));
  const fence = backticksBeyond(body, 3);
  return `${fence}${language}\n${body}\n${fence}`;
}

/** A file's name is enough beside a link, unless it is one that many folders hold. */
function shortPath(file: string): string {
  const parts = file.split('/');
  return parts.slice(/^(query|view|schema|script|init|main|up|down)\./.test(parts.at(-1) ?? '') ? -2 : -1).join('/');
}

class MarkdownPrinter {
  constructor(private readonly link?: Link) {}

  blocks(blocks: readonly Block[]): string {
    return blocks.map((block) => this.block(block)).join('\n\n');
  }

  private block(block: Block): string {
    switch (block.kind) {
      case 'verdict':
        return `### ${ICONS[block.tone]} ${prose(block.text)}`;
      case 'heading':
        return `#### ${this.inline(block.text)}`;
      case 'paragraph':
        return this.inline(block.text);
      case 'footnote':
        return `<sub>${this.inline(block.text)}</sub>`;
      case 'list':
        return block.items.map((item) => this.item(item)).join('\n');
      case 'table':
        return [block.head, undefined, ...block.rows]
          .map((row) => `| ${(row?.map((cell) => this.cell(cell)) ?? block.head.map(() => '---')).join(' | ')} |`)
          .join('\n');
      case 'fold':
        return [
          `<details${block.open ? ' open' : ''}><summary><b>${escapeHtml(block.title)}</b></summary>`,
          this.blocks(block.body),
          '</details>',
        ].join('\n\n');
      case 'snippet':
        return fenced(block);
    }
  }

  private item({ text, notes = [], snippet }: ListItem): string {
    const lines = [text, ...notes].map((line) => this.inline(line)).join('<br>');
    return `- ${snippet ? `${lines}\n${fenced(snippet)}`.replaceAll('\n', '\n  ') : lines}`;
  }

  /** A pipe ends a cell even inside a code span, and parsers disagree on a backslash before an escaped one. */
  private cell(cell: Inline): string {
    return this.inline(cell).replaceAll('\\|', '\\ |').replaceAll('|', '\\|');
  }

  private inline(inline: Inline): string {
    if (inline === undefined || typeof inline === 'string') return prose(inline ?? '');
    if (isSequence(inline)) return concatenated(inline.map((part) => this.inline(part)));
    if ('code' in inline) return linked(codeSpan(inline.code), inline.at && this.link?.(inline.at));
    if ('strong' in inline) return `**${prose(inline.strong)}**`;
    if ('url' in inline) return linked(this.inline(inline.label), inline.url);
    const { file, line } = inline.place;
    const url = this.link?.(inline.place);
    return linked(codeSpan(`${url ? shortPath(file) : file}:${line}`), url);
  }
}

export function printMarkdown(blocks: readonly Block[], link?: Link): string {
  return `${new MarkdownPrinter(link).blocks(blocks)}\n`;
}
