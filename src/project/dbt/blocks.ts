import { lineFinder } from '../../sql/lines.js';

/** A top-level `{% macro %}`, `{% snapshot %}`, `{% docs %}` or the like. dbt reads nothing else of such a file. */
export interface Block {
  readonly kind: string;
  readonly name: string;
  readonly file: string;
  /** With its tags, and the line that it starts on. */
  readonly whole: string;
  readonly line: number;
  /** Between its tags. */
  readonly body: string;
  readonly bodyLine: number;
}

const KINDS = new Set(['macro', 'snapshot', 'docs', 'test', 'data_test', 'materialization']);

/** A block that is never closed runs to the end of the file, where parsing it will tell. */
export function blocksIn(text: string, file: string): Block[] {
  const blocks: Block[] = [];
  const lineAt = lineFinder(text);
  const tag = /\{#|\{%[-+]?\s*(\w+)\s*(\w*)/g;
  const skipPast = (closer: RegExp): number => {
    closer.lastIndex = tag.lastIndex;
    return (tag.lastIndex = closer.test(text) ? closer.lastIndex : text.length);
  };
  let open: { kind: string; name: string; start: number; bodyStart: number; depth: number } | undefined;
  const close = (bodyEnd: number, end: number): void => {
    if (!open) return;
    const { kind, name, start, bodyStart } = open;
    const [whole, body] = [text.slice(start, end), text.slice(bodyStart, bodyEnd)];
    blocks.push({ kind, name, file, whole, line: lineAt(start), body, bodyLine: lineAt(bodyStart) });
    open = undefined;
  };
  for (let found = tag.exec(text); found; found = tag.exec(text)) {
    const [, word, name = ''] = found;
    if (word === undefined) skipPast(/#\}/g);
    else if (word === 'raw') skipPast(/\{%[-+]?\s*endraw/g);
    else if (!open && KINDS.has(word))
      open = { kind: word, name, start: found.index, bodyStart: skipPast(/%\}/g), depth: 1 };
    else if (open?.kind === word) open.depth++;
    else if (open && word === `end${open.kind}` && --open.depth === 0) close(found.index, skipPast(/%\}/g));
  }
  close(text.length, text.length);
  return blocks;
}
