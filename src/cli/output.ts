import fs from 'node:fs';
import path from 'node:path';
import { Option } from 'commander';
import type { Command } from 'commander';
import { parseChoice } from '../project/config/choices.js';
import { UsageError } from '../project/usage-error.js';
import { isTerminal, takesColour } from './terminal.js';

export interface OutputFlags<Format extends string> {
  readonly format: Format;
  readonly output?: string;
}

const FORMAT_BY_ENDING: ReadonlyMap<string, string> = new Map([
  ['md', 'markdown'],
  ['mmd', 'mermaid'],
  ['gv', 'dot'],
  ['htm', 'html'],
]);

/** Adds `--format` and `--output`. With no format given, the output's ending chooses; failing that, the first. */
export function addOutputOptions(command: Command, formats: readonly string[]): Command {
  const format = new Option('-f, --format <format>', formats.join(', '))
    .default(formats[0], `by the output's ending, else ${formats[0]}`)
    .argParser((text) => parseChoice('format', text, formats));
  return command
    .addOption(format)
    .option('-o, --output <file>', 'write the result to a file', (file) => (file === '-' ? '' : file))
    .hook('preAction', () => {
      const { output = '' } = command.opts<OutputFlags<string>>();
      const ending = path.extname(output).slice(1).toLowerCase();
      const implied = FORMAT_BY_ENDING.get(ending) ?? ending;
      if (command.getOptionValueSource('format') === 'default' && formats.includes(implied))
        command.setOptionValue('format', implied);
    });
}

export const wantsColour = ({ output }: OutputFlags<string>): boolean => !output && takesColour(process.stdout);

export function writeResult(result: string | Uint8Array, { output }: OutputFlags<string>): void {
  if (output) return writeFile(output, result);
  if (typeof result !== 'string' && isTerminal(process.stdout))
    throw new UsageError('This format is binary. Name a file for it with --output.');
  process.stdout.write(result);
}

/** As `writeResult`, for text that is too long to hold at once. */
export async function writePieces(pieces: Iterable<string>, { output }: OutputFlags<string>): Promise<void> {
  if (output) return writeFile(output, pieces);
  // Waiting for each piece keeps a slow reader from leaving them all in memory.
  for (const piece of pieces) await new Promise((written) => process.stdout.write(piece, written));
}

/** Makes the folders on the way. With the flag `wx` it never replaces a file, nor follows a link. */
export function writeFile(file: string, content: string | Uint8Array | Iterable<string>, flag: 'w' | 'wx' = 'w'): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const descriptor = fs.openSync(file, flag);
    const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    for (const piece of pieces) fs.writeFileSync(descriptor, piece);
    fs.closeSync(descriptor);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UsageError(`Cannot write "${file}": ${code === 'EISDIR' ? 'it is a folder. Name a file' : message}.`);
  }
}

export const asJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
