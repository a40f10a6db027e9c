import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { Repo } from './jobs/model.js';

/** Each fetch leaves a pack. Past this many files a new clone is quicker than the old one. */
const MOST_FILES = 500;

const remove = (directory: string): Promise<void> => fs.rm(directory, { recursive: true, force: true, maxRetries: 3 });

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Bytes on disk, or nothing when the clone is not worth keeping. */
async function measure(directory: string): Promise<number | undefined> {
  const files = await fs.readdir(directory, { recursive: true });
  if (files.length > MOST_FILES) return undefined;
  const stats = await Promise.all(files.map((file) => fs.lstat(path.join(directory, file))));
  return stats.reduce((bytes, { size }) => bytes + size, 0);
}

/** Folders for bare clones, apart by installation. Each is lent to one review at a time, since fetches take locks. */
export class CloneCache {
  /** Those not lent out, with their sizes, least recently used first. */
  readonly #idle = new Map<string, number>();
  #made = 0;

  private constructor(
    private readonly root: string,
    private readonly mostBytes: number,
  ) {}

  /** Makes a private folder in `parent`, and clears those of servers that were killed. */
  static async open(parent: string, mostBytes: number): Promise<CloneCache> {
    const prefix = `lineage-guard-cache-${os.hostname()}-`;
    await fs.mkdir(parent, { recursive: true });
    for (const name of await fs.readdir(parent)) {
      const pid = name.startsWith(prefix) ? Number(/^(\d+)-\w+$/.exec(name.slice(prefix.length))?.[1]) : NaN;
      // In a container every server has the same pid. Another user's folder is not ours to clear.
      if (pid > 0 && (pid === process.pid || !isRunning(pid))) await remove(path.join(parent, name)).catch(() => {});
    }
    return new CloneCache(await fs.mkdtemp(path.join(parent, `${prefix}${process.pid}-`)), mostBytes);
  }

  get bytes(): number {
    return [...this.#idle.values()].reduce((sum, bytes) => sum + bytes, 0);
  }

  /** A clone whose use failed is thrown away: a git that was killed leaves its locks behind. */
  async lend<T>({ installation, id }: Repo, use: (directory: string) => Promise<T>): Promise<T> {
    const stem = path.join(this.root, String(installation), `${id}-`);
    const directory = [...this.#idle.keys()].findLast((idle) => idle.startsWith(stem)) ?? `${stem}${++this.#made}.git`;
    this.#idle.delete(directory);
    let bytes: number | undefined;
    try {
      const result = await use(directory);
      bytes = await measure(directory).catch(() => undefined);
      return result;
    } finally {
      if (bytes === undefined) await remove(directory);
      else this.#idle.set(directory, bytes);
      await this.#evict();
    }
  }

  close(): Promise<void> {
    return remove(this.root);
  }

  async #evict(): Promise<void> {
    for (const directory of this.#idle.keys()) {
      if (this.bytes <= this.mostBytes) return;
      this.#idle.delete(directory);
      await remove(directory);
    }
  }
}
