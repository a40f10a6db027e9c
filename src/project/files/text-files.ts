import type { FileEntry, FileTree } from '../file-tree.js';
import { describeSize, LIMITS, sizeLimitOf } from '../limits.js';
import { decodeText } from './decode.js';
import type { Decoded } from './decode.js';

type Located = { readonly path: string } | { readonly refusal: string };

const OUTSIDE: Located = { refusal: 'it is a symbolic link that leads out of the project' };
/** Bounds the bytes that are held at once beside the decoded text. */
const FILES_PER_READ = 4000;

/** The files of a tree as text. Each is read once, through links that stay inside the tree. */
export class TextFiles {
  /** Files that were asked for and could not be read, with the reason. */
  readonly refused = new Map<string, string>();
  /** Every file that was read, the targets of links included. */
  readonly touched = new Set<string>();
  private readonly texts = new Map<string, string>();
  private linkTargets?: Promise<ReadonlyMap<string, Uint8Array>>;

  private constructor(
    private readonly tree: FileTree,
    readonly entries: ReadonlyMap<string, FileEntry>,
    private readonly known?: Map<string, string>,
  ) {}

  /** `known` holds the texts that other trees have read, and gains this one's. */
  static async of(tree: FileTree, known?: Map<string, string>): Promise<TextFiles> {
    return new TextFiles(tree, new Map((await tree.list()).map((entry) => [entry.path, entry])), known);
  }

  /** Leaves out what is absent or refused. */
  async read(paths: readonly string[]): Promise<ReadonlyMap<string, string>> {
    const fresh = paths.filter((path) => this.entries.has(path) && !this.texts.has(path) && !this.refused.has(path));
    for (let at = 0; at < fresh.length; at += FILES_PER_READ) await this.load(fresh.slice(at, at + FILES_PER_READ));
    const found = new Map<string, string>();
    for (const path of paths) {
      const text = this.texts.get(path);
      if (text !== undefined) found.set(path, text);
    }
    return found;
  }

  /** The file or folder that a link ends at. It is worked out from the listing, never by the file system. */
  async follow(link: string): Promise<Located> {
    const targets = await this.links();
    const ahead = link.split('/').reverse();
    const behind: string[] = [];
    let hops = 0;
    for (let part = ahead.pop(); part !== undefined; part = ahead.pop()) {
      if (part === '' || part === '.') continue;
      if (part === '..') {
        if (behind.pop() === undefined) return OUTSIDE;
        continue;
      }
      const bytes = targets.get([...behind, part].join('/'));
      if (!bytes) {
        behind.push(part);
        continue;
      }
      if (++hops > LIMITS.symlinkHops) return { refusal: 'it is a symbolic link that goes round in a circle' };
      const target = new TextDecoder().decode(bytes.subarray(0, 4096));
      if (/^([/\\]|[a-z]:)/i.test(target)) return OUTSIDE;
      ahead.push(...target.split('/').reverse());
    }
    return { path: behind.join('/') };
  }

  private links(): Promise<ReadonlyMap<string, Uint8Array>> {
    this.linkTargets ??= this.tree.read(
      [...this.entries.values()].filter((entry) => entry.kind === 'symlink').map((entry) => entry.path),
    );
    return this.linkTargets;
  }

  private async load(paths: readonly string[]): Promise<void> {
    const sources = new Map<string, string>();
    for (const path of paths) {
      this.touched.add(path);
      const source = await this.sourceOf(path);
      if ('refusal' in source) {
        this.refused.set(path, source.refusal);
        continue;
      }
      this.touched.add(source.path);
      const text = this.known?.get(this.contentKey(path, source.path) ?? '');
      if (text === undefined) sources.set(path, source.path);
      else this.texts.set(path, text);
    }
    await this.refuseLarge(sources);
    const contents = await this.tree.read([...new Set(sources.values())]);
    for (const [path, source] of sources) {
      const decoded = decodeWithinLimit(path, contents.get(source));
      if ('refusal' in decoded) this.refused.set(path, decoded.refusal);
      else {
        const key = this.contentKey(path, source);
        this.texts.set(path, decoded.text);
        if (key !== undefined) this.known?.set(key, decoded.text);
      }
    }
  }

  /** The same content may be within the limit under one name, and over it under another. */
  private contentKey(path: string, source: string): string | undefined {
    const id = this.known && this.entries.get(source)?.contentId;
    return id === undefined ? undefined : `${id} ${sizeLimitOf(path)}`;
  }

  private async sourceOf(path: string): Promise<Located> {
    const source = this.entries.get(path)?.kind === 'symlink' ? await this.follow(path) : { path };
    if ('refusal' in source) return source;
    const entry = this.entries.get(source.path);
    if (!entry) return { refusal: 'it is a symbolic link to something that is not a file of the project' };
    if (entry.kind === 'submodule') return { refusal: 'it is a submodule' };
    return source;
  }

  /** Takes out of `sources` what is over the limit, before any of it is loaded. */
  private async refuseLarge(sources: Map<string, string>): Promise<void> {
    const unsized = [...sources.values()].filter((source) => this.entries.get(source)?.size === undefined);
    const sizes = unsized.length > 0 ? await this.tree.sizes?.(unsized) : undefined;
    for (const [path, source] of sources) {
      const large = tooLarge(path, this.entries.get(source)?.size ?? sizes?.get(source) ?? 0);
      if (!large) continue;
      this.refused.set(path, large.refusal);
      sources.delete(path);
    }
  }
}

function decodeWithinLimit(path: string, bytes: Uint8Array | undefined): Decoded {
  if (!bytes) return { refusal: 'it could not be opened' };
  return tooLarge(path, bytes.length) ?? decodeText(bytes);
}

function tooLarge(path: string, size: number): { refusal: string } | undefined {
  const limit = sizeLimitOf(path);
  if (size <= limit) return undefined;
  return { refusal: `it is ${describeSize(size)}, over the limit of ${describeSize(limit)}; split it or exclude it` };
}
