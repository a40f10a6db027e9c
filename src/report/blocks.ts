import type { Place } from '../graph/model.js';

export type Tone = 'bad' | 'warn' | 'good' | 'plain';

/**
 * A report before it is Markdown or terminal text. Nothing in it is markup, so whoever writes a
 * section cannot forget to escape: that is the printers' job.
 */
export type Inline =
  | string
  | undefined
  | { readonly code: string; readonly at?: Place }
  | { readonly strong: string; readonly tone?: Tone }
  | { readonly place: Place }
  | { readonly label: Inline; readonly url: string }
  | readonly Inline[];

export interface ListItem {
  readonly text: Inline;
  /** Further lines under it. */
  readonly notes?: readonly Inline[];
  readonly snippet?: Snippet;
}

export interface Snippet {
  readonly kind: 'snippet';
  readonly language: 'diff' | 'sh' | 'mermaid';
  readonly text: string;
}

export type Block =
  | { readonly kind: 'verdict'; readonly tone: Tone; readonly text: string }
  | { readonly kind: 'heading' | 'paragraph' | 'footnote'; readonly text: Inline }
  | { readonly kind: 'list'; readonly items: readonly ListItem[] }
  | { readonly kind: 'table'; readonly head: readonly string[]; readonly rows: readonly (readonly Inline[])[] }
  | { readonly kind: 'fold'; readonly title: string; readonly open?: boolean; readonly body: readonly Block[] }
  | Snippet;

export function code(text: string, at?: Place): Inline {
  return { code: text, at };
}

export function joined(parts: readonly Inline[], separator: string): Inline {
  return parts.flatMap((part, index) => (index === 0 ? [part] : [separator, part]));
}

export function isSequence(inline: Inline): inline is readonly Inline[] {
  return Array.isArray(inline);
}

/** The text alone, with code between backticks. */
export function plainText(inline: Inline): string {
  if (inline === undefined || typeof inline === 'string') return inline ?? '';
  if (isSequence(inline)) return inline.map(plainText).join('');
  if ('code' in inline) return `\`${inline.code}\``;
  if ('strong' in inline) return inline.strong;
  if ('place' in inline) return `${inline.place.file}:${inline.place.line}`;
  return plainText(inline.label);
}
