import fs from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { reviewRefs } from '../../src/api/review-refs.js';
import { defaultBranch, forkPoint, resolveRef } from '../../src/git/refs.js';
import { Repository } from '../../src/git/repository.js';
import type { FileTree } from '../../src/project/file-tree.js';
import { type Files, git, Origin, temporaryFolder } from '../support/github/origin.ts';
import { LEAK, leakTo, SHOP } from '../support/github/shop.ts';

const root = temporaryFolder();
afterAll(() => fs.rmSync(root, { recursive: true }));

function originOf(files: Files): Origin {
  const origin = new Origin(fs.mkdtempSync(`${root}/origin-`));
  origin.commit('main', files);
  return origin;
}

function clone(origin: Origin, ...options: string[]): string {
  const directory = fs.mkdtempSync(`${root}/clone-`);
  git(directory, ['clone', ...options, `file://${origin.directory}`, '.']);
  return directory;
}

async function textsOf(tree: FileTree) {
  const contents = await tree.read((await tree.list()).map(({ path }) => path));
  return Object.fromEntries([...contents].map(([path, bytes]) => [path, Buffer.from(bytes).toString()]));
}

describe('trees', () => {
  test('a commit gives every file, whatever its name or content', async () => {
    const files = { 'a b/é\t"\n.sql': 'one\n', '-x.sql': '', 'same.sql': 'one\n', 'odd.bin': '\0\n1234 blob 5\n' };
    const origin = originOf(files);
    const tree = (await Repository.open(origin.directory)).tree(origin.tip('main')!);
    expect(await textsOf(tree)).toEqual(files);
    expect(await tree.sizes!(['same.sql', 'absent'])).toEqual(new Map([['same.sql', 4]]));
    expect(await tree.read([])).toEqual(new Map());
  });

  test('the work tree is what `git add --all` would commit', async () => {
    const directory = clone(
      originOf({ 'kept.sql': 'a', 'sub/edited.sql': 'b', 'gone.sql': 'c', '.gitignore': '*.tmp' }),
    );
    fs.writeFileSync(`${directory}/sub/edited.sql`, 'edited');
    fs.writeFileSync(`${directory}/new.sql`, 'new');
    fs.writeFileSync(`${directory}/ignored.tmp`, 'no');
    fs.symlinkSync('kept.sql', `${directory}/link.sql`);
    fs.rmSync(`${directory}/gone.sql`);
    const repository = await Repository.open(`${directory}/sub`);
    expect(repository.prefix).toBe('sub/');
    expect(await textsOf(repository.workTree())).toEqual({
      ...{ '.gitignore': '*.tmp', 'kept.sql': 'a', 'link.sql': 'kept.sql' },
      ...{ 'new.sql': 'new', 'sub/edited.sql': 'edited' },
    });
  });

  test('a bare clone fetches the blobs that are read in one go, and no others', async () => {
    const origin = originOf({ 'a.sql': 'a', 'b.sql': 'b', 'c.sql': 'c', 'big.csv': 'unwanted' });
    const head = origin.commit('main', { 'a.sql': 'newer' });
    const directory = `${root}/bare.git`;
    const repository = await Repository.openBare(directory, `file://${origin.directory}`, head);
    await repository.fetch([head]);
    expect((await repository.tree(head).read(['a.sql', 'b.sql', 'c.sql'])).size).toBe(3);
    expect(fs.readdirSync(`${directory}/objects/pack`).filter((file) => file.endsWith('.pack'))).toHaveLength(2);
    const types = git(directory, ['cat-file', '--batch-all-objects', '--batch-check=%(objecttype)']).split('\n');
    expect(types.sort()).toEqual(['blob', 'blob', 'blob', 'commit', 'tree']);
  });

  test('lines are followed from one commit to another', async () => {
    const origin = originOf({ 'a.sql': 'a\nb\nc\nd\ne\n', 'same.sql': 'x\n', 'gone.sql': 'y\n' });
    const from = origin.tip('main')!;
    const to = origin.commit('main', { 'a.sql': 'new\nnew\na\nc\nD\ne\n', 'gone.sql': null });
    const maps = await (await Repository.open(origin.directory)).lineMaps(from, to, ['a.sql', 'same.sql', 'gone.sql']);
    expect([1, 2, 3, 4, 5].map(maps.get('a.sql')!)).toEqual([3, 3, 4, 5, 6]);
    expect(maps.get('same.sql')!(7)).toBe(7);
    expect(maps.has('gone.sql')).toBe(false);
  });
});

describe('refs', () => {
  test('a ref that is an option, or names nothing, is refused with advice', async () => {
    const origin = originOf({ a: '' });
    origin.commit('topic', { b: '' });
    const directory = clone(origin);
    const repository = await Repository.open(directory);
    await expect(resolveRef(repository, `--output=${directory}/written`)).rejects.toThrow('names no commit');
    await expect(resolveRef(repository, 'topic')).rejects.toThrow('Did you mean origin/topic?');
    await expect(repository.fetch(['--upload-pack=false'])).rejects.toThrow('not a commit id');
    expect(fs.existsSync(`${directory}/written`)).toBe(false);
    expect(await defaultBranch(repository)).toBe('refs/remotes/origin/main');
  });

  test('a shallow clone shows parents, and says when it cannot find the fork', async () => {
    const origin = originOf({ a: '' });
    const first = origin.tip('main');
    const [topic, main] = [origin.commit('topic', { b: '' }), origin.commit('main', { c: '' })];
    const repository = await Repository.open(clone(origin, '--depth=1'));
    await repository.fetch([topic]);
    expect(await repository.parents(main)).toEqual([first]);
    await expect(forkPoint(repository, main, topic)).rejects.toThrow('--unshallow');
  });

  test('a folder outside any repository is a usage error', async () => {
    await expect(Repository.open(root)).rejects.toMatchObject({ name: 'UsageError' });
  });
});

test('reviewRefs compares the work tree with where it left the default branch', async () => {
  const origin = originOf(SHOP);
  const directory = clone(origin);
  origin.commit('main', leakTo('theirs'));
  git(directory, ['fetch']);
  fs.writeFileSync(`${directory}/sql/totals.sql`, LEAK['sql/totals.sql']);
  const { review } = await reviewRefs({ cwd: `${directory}/sql`, paths: ['.'] });
  expect(review.pii.flows).toMatchObject([{ column: 'mart.totals.email', file: 'sql/totals.sql' }]);
  expect(review.tables.removed).toEqual([]);
  await expect(reviewRefs({ cwd: directory, paths: ['..'] })).rejects.toThrow('outside the repository');
});
