import fs from 'node:fs';
import type { FileTree } from '../project/file-tree.js';
import { UsageError } from '../project/usage-error.js';
import { Blobs } from './blobs.js';
import { Git, GitError, type GitSettings } from './command.js';
import { commitTree } from './commit-tree.js';
import { lineMap, type LineMap } from './line-map.js';
import { fetchObjects, missingObjects, ORIGIN, overNetwork, prepareBareClone } from './remote.js';
import { workTree } from './work-tree.js';

const PLAIN_DIFF = ['diff', '-U0', '--inter-hunk-context=0', '--text', '--no-color', '--no-ext-diff', '--no-textconv'];

/** SHA-1 or SHA-256. */
export function isObjectId(text: string): boolean {
  return /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text);
}

/** A local repository, read as git objects. Nothing here changes its work tree, index or branches. */
export class Repository {
  readonly #trees = new Map<string, FileTree>();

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

  /** Opens a clone of `url` that holds only what it is asked for, and makes it if need be. Any `sampleId` will do. */
  static async openBare(directory: string, url: string, sampleId: string, settings?: GitSettings): Promise<Repository> {
    await prepareBareClone(directory, url, sampleId);
    const git = new Git(directory, settings);
    return new Repository(git, new Blobs(git, ORIGIN), '', true);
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

  /** Fetches those of `commits` that are not here yet, without their history unless the clone has all of it. */
  async fetch(commits: readonly string[]): Promise<void> {
    const stray = commits.find((commit) => !isObjectId(commit));
    if (stray !== undefined) throw new GitError(`"${stray}" is not a commit id`);
    const missing = await missingObjects(this.git, [...new Set(commits)], 'commit');
    if (missing.length === 0) return;
    // Our own clones have no refs but this one, which spares the next fetch the trees that it shares.
    if (this.bare) missing[0] = `+${missing[0]}:refs/lineage-guard/latest`;
    await fetchObjects(this.git, ORIGIN, missing, this.bare || (await this.isShallow()) ? 'commits' : 'history');
  }

  /** The commit that a branch or tag has on the remote now. */
  async findOnRemote(ref: string): Promise<string | undefined> {
    const names = (ref.startsWith('refs/') ? [ref] : [`refs/heads/${ref}`, `refs/tags/${ref}`]).flatMap((name) => [
      `${name}^{}`,
      name,
    ]);
    const commits = await this.remoteRefs(names);
    return names.map((name) => commits.get(name)).find((id) => id !== undefined);
  }

  /** The remote's refs that match any of `patterns`, with their ids. */
  async remoteRefs(patterns: readonly string[]): Promise<Map<string, string>> {
    const lines = (await overNetwork(this.git, ['ls-remote', '--', ORIGIN, ...patterns])).split('\n').slice(0, -1);
    return new Map(lines.map((line) => line.split('\t')).map(([id = '', name = '']) => [name, id]));
  }

  originUrl(): Promise<string | undefined> {
    return this.git.ask(['config', '--get', `remote.${ORIGIN}.url`]);
  }

  /** How the lines of each of `files` moved between two commits. Files that `to` lacks are left out. */
  async lineMaps(from: string, to: string, files: Iterable<string>): Promise<Map<string, LineMap>> {
    const [before, after] = await Promise.all([contentIds(this.tree(from)), contentIds(this.tree(to))]);
    const pairs = [...files].flatMap((file) => {
      const [old, now] = [before.get(file), after.get(file)];
      return now === undefined ? [] : [{ file, ids: old === undefined || old === now ? [] : [old, now] }];
    });
    await this.blobs.sizes(pairs.flatMap(({ ids }) => ids));
    const maps = new Map<string, LineMap>();
    for (const { file, ids } of pairs) {
      maps.set(file, lineMap(ids.length === 0 ? '' : await this.git.text([...PLAIN_DIFF, ...ids])));
    }
    return maps;
  }

  tree(commit: string): FileTree {
    const tree = this.#trees.get(commit) ?? commitTree(this.git, this.blobs, commit);
    this.#trees.set(commit, tree);
    return tree;
  }

  workTree(): FileTree {
    if (this.bare) throw new UsageError('This repository has no work tree. Name a commit with --head.');
    return workTree(this.git, this.blobs);
  }
}

/** The blob of each file, by path. */
export async function contentIds(tree: FileTree): Promise<Map<string, string | undefined>> {
  const files = (await tree.list()).filter((entry) => entry.kind !== 'submodule');
  return new Map(files.map((entry) => [entry.path, entry.contentId]));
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
