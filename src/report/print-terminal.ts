import picocolors from 'picocolors';
import { type Block, type Inline, isSequence, type ListItem, plainText, type Snippet, type Tone } from './blocks.js';
import { logSafe, visible } from './safe-text.js';

export type Colours = ReturnType<typeof picocolors.createColors>;

export const coloursFor = (colour: boolean): Colours => picocolors.createColors(colour);

const SIGNS: Record<Tone, string> = { bad: '✖ ', warn: '! ', good: '✔ ', plain: '' };

const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);

class TerminalPrinter {
  constructor(private readonly colours: Colours) {}

  block(block: Block): string[] {
    switch (block.kind) {
      case 'verdict':
        return [this.toned(`${SIGNS[block.tone]}${block.text}`, block.tone)];
      case 'heading':
        return ['', this.colours.bold(this.inline(block.text))];
      case 'paragraph':
        return ['', this.inline(block.text)];
      case 'footnote':
        return ['', this.colours.dim(visible(plainText(block.text).replaceAll('`', '')))];
      case 'list':
        return indented(block.items.flatMap((item) => this.item(item)));
      case 'table':
        return indented(block.rows.flatMap((row) => this.item(record(block.head, row))));
      case 'fold':
        return ['', this.toned(block.title), ...block.body.flatMap((inner) => this.block(inner))];
      case 'snippet':
        return indented(this.snippet(block));
    }
  }

  private item({ text, notes = [], snippet }: ListItem): string[] {
    const under = [...notes.map((note) => this.inline(note)), ...(snippet ? this.snippet(snippet) : [])];
    return [`• ${this.inline(text)}`, ...indented(indented(under))];
  }

  private snippet({ language, text }: Snippet): string[] {
    const { red, green, dim } = this.colours;
    const lines = logSafe(text).split('\n');
    if (language !== 'diff') return lines;
    return lines.map((line) => (line.startsWith('-') ? red : line.startsWith('+') ? green : dim)(line));
  }

  private toned(text: string, tone: Tone = 'plain'): string {
    const { bold, red, yellow, green } = this.colours;
    return bold({ bad: red, warn: yellow, good: green, plain: String }[tone](visible(text)));
  }

  private prose(text: string): string {
    return visible(text).replace(/`([^`]+)`/g, (_, name: string) => this.colours.cyan(name));
  }

  private inline(inline: Inline): string {
    if (inline === undefined || typeof inline === 'string') return this.prose(inline ?? '');
    if (isSequence(inline)) return inline.map((part) => this.inline(part)).join('');
    if ('code' in inline) return this.colours.cyan(visible(inline.code));
    if ('strong' in inline) return this.toned(inline.strong, inline.tone);
    if ('url' in inline) return this.inline(inline.label);
    return this.colours.dim(visible(plainText(inline)));
  }
}

/** A terminal is too narrow for cells full of names, so a row becomes a title with labelled lines. */
function record(head: readonly string[], [first, ...cells]: readonly Inline[]): ListItem {
  const notes = cells.flatMap((cell, index) => (plainText(cell) ? [[`${head[index + 1]}: `, cell]] : []));
  return { text: first, notes };
}

export function printTerminal(blocks: readonly Block[], colour: boolean): string {
  const printer = new TerminalPrinter(coloursFor(colour));
  return `${blocks.flatMap((block) => printer.block(block)).join('\n')}\n`;
}
