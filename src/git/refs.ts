import { UsageError } from '../project/usage-error.js';
import type { Repository } from './repository.js';

const USUAL_DEFAULTS = ['main', 'master', 'trunk', 'develop'];
const DEEPEN = 'Fetch more history with `git fetch --unshallow`.';

/** The id of the commit that a user named. */
export async function resolveRef(repository: Repository, ref: string): Promise<string> {
  const commit = await repository.find(ref);
  if (commit !== undefined) return commit;
  const fault = `"${ref}" names no commit in this repository.`;
  if (await repository.find(`origin/${ref}`)) throw new UsageError(`${fault} Did you mean origin/${ref}?`);
  if (await repository.isShallow()) throw new UsageError(`${fault} The clone is shallow, and may lack it. ${DEEPEN}`);
  if (ref === 'HEAD') throw new UsageError('This branch has no commit yet. Commit once, so that there is a base.');
  throw new UsageError(`${fault} Give a branch, tag or commit id; \`git fetch\` brings those of the remote.`);
}

/** The remote's default branch; failing that, a branch with a usual name, or the only one. */
export async function defaultBranch(repository: Repository): Promise<string> {
  const listing = await repository.git.text([
    'for-each-ref',
    '--format=%(refname) %(symref)',
    'refs/heads',
    'refs/remotes',
  ]);
  const targets = new Map(
    listing
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split(' '))
      .map(([name = '', target]) => [name, target || name]),
  );
  const local = [...targets.keys()].filter((name) => name.startsWith('refs/heads/'));
  const candidates = [
    ...['HEAD', ...USUAL_DEFAULTS].map((name) => `refs/remotes/origin/${name}`),
    ...USUAL_DEFAULTS.map((name) => `refs/heads/${name}`),
    ...[...targets.keys()].filter((name) => /^refs\/remotes\/[^/]+\/HEAD$/.test(name)),
    // A shallow clone's only branch is the one under review: against itself it would pass unseen.
    ...(local.length === 1 && targets.size === 1 ? local : []),
  ];
  const found = targets.get(candidates.find((name) => targets.has(name)) ?? '');
  if (found === undefined) throw new UsageError('No default branch was found. Name the base with --base REF.');
  return found;
}

/** Where `head` left `base`, so that later commits on the base are not blamed on it. */
export async function forkPoint(repository: Repository, base: string, head: string): Promise<string> {
  const common = await repository.mergeBase(base, head);
  if (common !== undefined) return common;
  if (!(await repository.isShallow())) return base;
  throw new UsageError(`The clone is too shallow to show where the head left the base. ${DEEPEN}`);
}
