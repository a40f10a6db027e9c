import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Git, GitError, type GitSettings } from './command.js';

export const ORIGIN = 'origin';
const TRIES = 3;

/** What git says when the server, or the way to it, failed rather than refused. */
const TRANSIENT =
  /returned error: (5\d\d|429)|HTTP (5\d\d|429)|early EOF|unexpected disconnect|hung up unexpectedly|timed out|Could not resolve host|Failed to connect|Connection reset|Empty reply/;

export function isTransientGitError(error: unknown): boolean {
  return error instanceof GitError && TRANSIENT.test(error.message);
}

/** Settings that give `token` to one server, and to no other. */
export function tokenConfig(serverUrl: string, token: string): NonNullable<GitSettings['config']> {
  const header = `http.${new URL(serverUrl).origin}/.extraheader`;
  const basic = Buffer.from(`x-access-token:${token}`).toString('base64');
  // The empty value drops the header that a checkout left behind: a request with two is refused.
  return [
    [header, ''],
    [header, `Authorization: Basic ${basic}`],
  ];
}

/** Runs a command that talks to a remote, and tries again when the network fails it. */
export async function overNetwork(git: Git, args: readonly string[], input?: string): Promise<string> {
  for (let tries = 1; ; tries++) {
    try {
      return await git.text(args, input);
    } catch (error) {
      if (tries === TRIES || !isTransientGitError(error)) throw error;
      await sleep(tries * 1000, undefined, { signal: git.settings.signal });
    }
  }
}

const FETCH = {
  // Told which commits we have, the server would take it that we have their blobs too.
  blobs: ['-c', 'fetch.negotiationAlgorithm=noop', 'fetch', '--filter=blob:none'],
  commits: ['fetch', '--depth=1'],
  history: ['fetch'],
};

/** Adds objects, and touches nothing else. Each of `wanted` starts with an object id. */
export async function fetchObjects(git: Git, remote: string, wanted: string[], how: keyof typeof FETCH): Promise<void> {
  const quiet = ['--no-tags', '--no-write-fetch-head', '--recurse-submodules=no', '--no-auto-gc'];
  await overNetwork(git, [...FETCH[how], ...quiet, '--stdin', '--', remote], `${wanted.join('\n')}\n`);
}

/** Which of `ids` the repository lacks. Asking in any other way would make a partial clone fetch them, one by one. */
export async function missingObjects(git: Git, ids: readonly string[], type: 'commit' | 'blob'): Promise<string[]> {
  if (ids.length === 0) return [];
  const listing = type === 'commit' ? ['--no-walk'] : ['--objects', '--no-object-names'];
  const args = ['rev-list', ...listing, '--ignore-missing', '--missing=allow-any', '--stdin'];
  const present = new Set((await git.text(args, `${ids.join('\n')}\n`)).split('\n'));
  return ids.filter((id) => !present.has(id));
}

/** Makes `directory` an empty, bare, partial clone of `url`, or points the one that is there at `url`. */
export async function prepareBareClone(directory: string, url: string, sampleId: string): Promise<void> {
  if (!fs.existsSync(`${directory}/HEAD`)) {
    fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
    const format = sampleId.length === 64 ? 'sha256' : 'sha1';
    await new Git(directory).text(['init', '--bare', `--object-format=${format}`]);
  }
  // One write in place of three `git config` processes.
  const file = `${directory}/config`;
  const [own = ''] = fs.readFileSync(file, 'utf8').split('[remote ', 1);
  const remote = [
    `[remote "${ORIGIN}"]`,
    `url = ${JSON.stringify(url)}`,
    'promisor = true',
    'partialclonefilter = blob:none',
  ];
  fs.writeFileSync(file, `${own}${remote.join('\n\t')}\n`);
}
