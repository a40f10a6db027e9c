import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../../../project/usage-error.js';
import { isMapping } from '../../../project/variables.js';
import { readBytes } from '../../pipeline/files.js';

export interface StoredDescription {
  readonly column: string;
  readonly description: string;
  readonly generatedBy: string;
  /** A digest of what the model was told. When that changes, the description is out of date. */
  readonly basis: string;
}

const FORMAT_VERSION = 1;
const LINE_START = '{"formatVersion":';
const { O_APPEND, O_CREAT, O_NOFOLLOW, O_WRONLY } = fs.constants;

/** Descriptions in a JSON Lines file. It is only appended to, so that no interruption can cost a finished line. */
export class DescriptionStore {
  private constructor(
    private readonly file: string,
    private readonly entries: ReadonlyMap<string, StoredDescription>,
  ) {}

  static async open(file: string): Promise<DescriptionStore> {
    const text = fs.existsSync(file) ? new TextDecoder().decode(await readBytes(file)) : '';
    // Lines are added in UTF-8, which would damage a file in UTF-16.
    if (text.includes('\0'))
      throw new UsageError(`${file} is not UTF-8 text. Save it as UTF-8, or name another store.`);
    const entries = text.split('\n').flatMap((line, index) => parseLine(line.trim(), `${file}:${index + 1}`) ?? []);
    const store = new DescriptionStore(file, new Map(entries.map((entry) => [entry.column, entry])));
    // This ends a line that was cut off, and shows that the file can be written before any request is paid for.
    store.append(text === '' || text.endsWith('\n') ? '' : '\n');
    return store;
  }

  find(column: string, basis: string): StoredDescription | undefined {
    const entry = this.entries.get(column);
    return entry?.basis === basis ? entry : undefined;
  }

  add(entry: StoredDescription): void {
    this.append(`${JSON.stringify({ formatVersion: FORMAT_VERSION, ...entry })}\n`);
  }

  private append(text: string): void {
    try {
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      const descriptor = fs.openSync(this.file, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW);
      try {
        fs.writeFileSync(descriptor, text);
      } finally {
        fs.closeSync(descriptor);
      }
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw new UsageError(`Cannot write "${this.file}": ${code === 'ELOOP' ? 'it is a symbolic link' : message}.`);
    }
  }
}

function parseLine(line: string, place: string): StoredDescription | undefined {
  const foreign = (): UsageError =>
    new UsageError(`${place}: this is not a stored description. Mend the line, or name another store.`);
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    const isCutOff = line.startsWith(LINE_START) || (line !== '{' && LINE_START.startsWith(line));
    if (isCutOff) return undefined;
    throw foreign();
  }
  if (!isMapping(value)) throw foreign();
  const { formatVersion, column, description, generatedBy, basis } = value;
  if (typeof formatVersion === 'number' && formatVersion > FORMAT_VERSION) {
    throw new UsageError(`${place}: this has format version ${formatVersion}. Upgrade lineage-guard.`);
  }
  if (![column, description, generatedBy, basis].every((field) => typeof field === 'string')) throw foreign();
  return { column, description, generatedBy, basis } as StoredDescription;
}
