import { GitError, type Git } from './command.js';
import { fetchObjects, missingObjects } from './remote.js';

/** One `cat-file` answers with about this much, since simple-git holds its output twice. */
const BATCH_BYTES = 32 * 1024 * 1024;
const NEWLINE = 0x0a;

/** Reads blobs in bulk. A partial clone fetches those it lacks in one go, where git would fetch them one by one. */
export class Blobs {
  readonly #sizes = new Map<string, number>();
  #fetching: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly git: Git,
    /** The remote that owes a partial clone its blobs. */
    private readonly promisor: string | undefined,
  ) {}

  /** Sizes in bytes, by id. No content is loaded. */
  async sizes(ids: readonly string[]): Promise<ReadonlyMap<string, number>> {
    const measured = this.#fetching.then(() => this.#measure(ids));
    this.#fetching = measured.catch(() => undefined);
    await measured;
    return this.#sizes;
  }

  async read(ids: readonly string[]): Promise<Map<string, Uint8Array>> {
    const contents = new Map<string, Uint8Array>();
    for (const batch of batches(new Set(ids), await this.sizes(ids))) {
      const output = await this.git.catFile('--batch', batch);
      for (let offset = 0; offset < output.length;) {
        const start = output.indexOf(NEWLINE, offset) + 1;
        const { id, size } = parseHeader(output.toString('latin1', offset, start - 1));
        contents.set(id, output.subarray(start, start + size));
        offset = start + size + 1;
      }
    }
    return contents;
  }

  async #measure(ids: readonly string[]): Promise<void> {
    const unknown = [...new Set(ids)].filter((id) => !this.#sizes.has(id));
    if (this.promisor !== undefined && unknown.length > 0) await this.#prefetch(this.promisor, unknown);
    const output = await this.git.catFile('--batch-check', unknown);
    for (const line of output.toString('latin1').split('\n').slice(0, -1)) {
      const { id, size } = parseHeader(line);
      this.#sizes.set(id, size);
    }
  }

  async #prefetch(remote: string, ids: readonly string[]): Promise<void> {
    const missing = await missingObjects(this.git, ids, 'blob');
    if (missing.length > 0) await fetchObjects(this.git, remote, missing, 'blobs');
  }
}

function parseHeader(line: string): { id: string; size: number } {
  const [id = '', type, size] = line.split(' ');
  if (type !== 'blob') throw new GitError(`the repository lacks the object ${id}; \`git fsck\` may say why`);
  return { id, size: Number(size) };
}

function* batches(ids: Iterable<string>, sizes: ReadonlyMap<string, number>): Generator<string[]> {
  let batch: string[] = [];
  let bytes = 0;
  for (const id of ids) {
    batch.push(id);
    bytes += sizes.get(id) ?? 0;
    if (bytes < BATCH_BYTES) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  yield batch;
}
