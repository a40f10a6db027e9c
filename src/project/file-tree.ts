export interface FileEntry {
  /** Relative to the root, with `/`. */
  readonly path: string;
  readonly kind: 'file' | 'symlink' | 'submodule';
  /** In bytes, where it is known without fetching the file. */
  readonly size?: number;
  /** Equal ids mean equal content: the git object id, where there is one. */
  readonly contentId?: string;
  /** The user handed it over, as on standard input, so it is always selected. */
  readonly given?: boolean;
}

/** A commit, a folder on disk, or files in memory. */
export interface FileTree {
  list(): Promise<readonly FileEntry[]>;
  /** Reads many files at once, since git fetches them in one go. A symbolic link gives its target's path. */
  read(paths: readonly string[]): Promise<ReadonlyMap<string, Uint8Array>>;
  /** Sizes in bytes, for entries that have none in the listing. No content is loaded. */
  sizes?(paths: readonly string[]): Promise<ReadonlyMap<string, number>>;
}
