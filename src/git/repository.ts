import fs from 'node:fs';
import type { FileTree } from '../project/file-tree.js';
import { UsageError } from '../project/usage-error.js';
import { Blobs } from './blobs.js';
import { Git, GitError, type GitSettings } from './command.js';
import { commitTree } from './commit-tree.js';
import { workTree } from './work-tree.js';

/** SHA-1 or SHA-256. */
export function isObjectId(text: string): boolean {
  return /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text);
}

/** A local repository, read as git objects. Nothing here changes its work tree, index or refs. */
export class Repository {
  private constructor(
    /** Runs at the root of the work tree, or in a bare repository. */
    readonly git: Git,
    private readonly blobs: Blobs,
    /** From the root to the folder that was opened: empty, or ending in `/`. */
    readonly prefix: string,
    readonly bare: boolean,
  ) {}

  /** Opens the repository that holds `directory`. */
  static async open(directory: string, settings?: GitSettings): Promise<Repository> {
    if (!fs.existsSync(directory)) throw new UsageError(`The folder ${directory} does not exist.`);
    const here = new Git(directory, settings);
    const [place, promisor] = await Promise.all([
      here.text(['rev-parse', '--is-inside-work-tree', '--show-cdup', '--show-prefix']),
      promisorRemote(here),
    ]).catch((error: unknown) => {
      throw explainClosed(error, directory);
    });
    const [inside, up = '', prefix = ''] = place.split('\n');
    const bare = inside !== 'true';
    const git = bare || up === '' ? here : new Git(fs.realpathSync.native(`${directory}/${up}`), settings);
    return new Repository(git, new Blobs(git, promisor), bare ? '' : prefix, bare);
  }

  /** Whether blobs are fetched on demand. */
  get partial(): boolean {
    return this.blobs.promisor !== undefined;
  }

  async isShallow(): Promise<boolean> {
    return (await this.git.ask(['rev-parse', '--is-shallow-repository'])) === 'true';
  }

  /** The id of the commit that `ref` names, if it names one. */
  async find(ref: string): Promise<string | undefined> {
    if (ref === '' || ref.startsWith('-') || ref.includes('\0')) return undefined;
    const verify = (name: string): Promise<string | undefined> =>
      this.git.ask(['rev-parse', '--verify', '--quiet', '--end-of-options', name]).catch((error: unknown) => {
        // `@{upstream}` with none set, or a reflog that is too short, is fatal even under `--quiet`.
        if (error instanceof GitError && error.exitCode === 128) return undefined;
        throw error;
      });
    // In `:/text` a suffix would become part of the text.
    const id = await verify(ref.startsWith(':/') ? ref : `${ref}^{commit}`);
    return id !== undefined && isObjectId(id) ? id : undefined;
  }

  /** The commit's own parents, which a shallow clone hides from `commit^`. */
  async parents(commit: string): Promise<string[]> {
    const [header = ''] = (await this.git.text(['cat-file', 'commit', commit])).split('\n\n', 1);
    return header.split('\n').flatMap((line) => (line.startsWith('parent ') ? line.slice('parent '.length) : []));
  }

  mergeBase(one: string, other: string): Promise<string | undefined> {
    return this.git.ask(['merge-base', one, other]);
  }

  tree(commit: string): FileTree {
    return commitTree(this.git, this.blobs, commit);
  }

  workTree(): FileTree {
    if (this.bare) throw new UsageError('This repository has no work tree. Name a commit with --head.');
    return workTree(this.git, this.blobs);
  }
}

async function promisorRemote(git: Git): Promise<string | undefined> {
  const found = await git.ask([
    'config',
    '--get-regexp',
    String.raw`^(remote\..*\.promisor|extensions\.partialclone)$`,
  ]);
  const match = /^remote\.(.*)\.promisor true$|^extensions\.partialclone (.+)$/m.exec(found ?? '');
  return match?.[1] ?? match?.[2];
}

function explainClosed(error: unknown, directory: string): unknown {
  if (!(error instanceof GitError)) return error;
  const advice = 'or compare two folders with --base-dir and --head-dir.';
  if (error.exitCode === undefined) return new UsageError(`${error.message}. Install it, ${advice}`);
  if (!error.message.includes('not a git repository'))
    return new UsageError(`git cannot open ${directory}: ${error.message}`);
  return new UsageError(`${directory} is not in a git repository. Run this inside one, ${advice}`);
}
