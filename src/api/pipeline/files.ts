import fs from 'node:fs/promises';
import { decodeText } from '../../project/files/decode.js';
import { UsageError } from '../../project/usage-error.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    return await fs.readFile(file);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UsageError(`${file} cannot be read: ${REASONS[code] ?? message}.`, { cause: error });
  }
}

/** A file's text, in whatever encoding it was saved. */
export async function readText(file: string): Promise<string> {
  const decoded = decodeText(await readBytes(file));
  if ('refusal' in decoded) throw new UsageError(`${file} cannot be read: ${decoded.refusal}.`);
  return decoded.text;
}

/** As `readText`, but UTF-8 stays just as it is: a no-break space in a JSON string is data. */
export async function readJsonText(file: string): Promise<string> {
  const bytes = await readBytes(file);
  return bytes.includes(0) ? readText(file) : new TextDecoder().decode(bytes);
}

export async function writeJson(file: string, value: unknown): Promise<void> {
  await fs.writeFile(file, `${JSON.stringify(value, undefined, 2)}\n`);
}
