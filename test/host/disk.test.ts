import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { locateProject } from '../../src/host/disk-project.js';
import { diskTree } from '../../src/host/disk-tree.js';
import { findConfig } from '../../src/project/config/find.js';
import { loadProject } from '../../src/project/load.js';
import { commitAll, folderOf, writeFiles } from '../support/folder.js';

const Q = 'SELECT a FROM t';
const listed = async (tree: any) =>
  (await tree.list()).map(({ path, kind }: any) => (kind === 'file' ? path : `${path} (${kind})`));

describe('a folder as a tree', () => {
  test('leaves out what git ignores, but for what dbt installs', async () => {
    const root = folderOf({
      '.gitignore': 'out\ndbt_packages',
      'a.sql': Q,
      'gone.sql': Q,
      'out/b.sql': Q,
      'dbt_project.yml': '',
      'dbt_packages/u/m.sql': Q,
    });
    writeFiles(commitAll(root), { 'new.sql': Q });
    fs.rmSync(`${root}/gone.sql`);
    expect(await listed(diskTree(root))).toEqual([
      '.gitignore',
      'a.sql',
      'dbt_packages/u/m.sql',
      'dbt_project.yml',
      'new.sql',
    ]);
    expect(await listed(diskTree(root, { named: ['out'] }))).toContain('out/b.sql');
    expect(await listed(diskTree(`${root}/out`))).toEqual(['b.sql']);
  });

  test.each([false, true])('odd names (in git: %s)', async (inGit) => {
    const names = [' lead.sql', '-rf.sql', 'a "b" $(c).sql', 'back\\slash.sql', 'line\nbreak.sql', '売上.sql'];
    const root = folderOf(Object.fromEntries(names.map((name) => [name, Q])));
    const tree = diskTree(inGit ? commitAll(root) : root);
    expect([...(await tree.read(await listed(tree))).keys()]).toEqual(names);
  });

  test('never follows a link, nor reads what it does not list', async () => {
    const outside = folderOf({ 'secret.sql': Q });
    const root = commitAll(folderOf({ 'file.sql': { link: `${outside}/secret.sql` }, 'was/secret.sql': '' }));
    fs.rmSync(`${root}/was`, { recursive: true });
    const tree = diskTree(writeFiles(root, { was: { link: outside } }));
    expect(await listed(tree)).toEqual(['file.sql (symlink)', 'was (symlink)']);
    const contents = await tree.read(['file.sql', 'was/secret.sql', `../${outside.split('/').at(-1)}/secret.sql`]);
    expect([...contents.values()].map(String)).toEqual([`${outside}/secret.sql`]);
  });

  test('a repository inside it is a submodule', async () => {
    const root = commitAll(folderOf({ 'a.sql': Q }));
    commitAll(writeFiles(`${root}/vendor`, { 'b.sql': Q }));
    expect(await listed(diskTree(root))).toEqual(['a.sql', 'vendor (submodule)']);
  });

  test('a folder that is not there', async () => {
    await expect(diskTree(`${folderOf()}/no`).list()).rejects.toThrow('There is no folder');
  });
});

describe('the project around typed paths', () => {
  const FILES = { 'lineage-guard.yml': 'exclude: [sql/tmp]', 'sql/a.sql': Q, 'sql/tmp/b.sql': Q, 'etl/c.sql': Q };
  async function filesAt(typed: string[], cwd: string, configFile?: string) {
    const located = locateProject(typed, { cwd, configFile });
    const { config } = await findConfig(located.tree, { file: located.configFile });
    return (await loadProject(located.tree, { config, paths: located.paths })).units.map(({ file }) => file);
  }

  test.each([
    [[], '', ['etl/c.sql', 'sql/a.sql']],
    [[], 'sql', ['sql/a.sql']],
    [['a.sql', '../etl/'], 'sql', ['etl/c.sql', 'sql/a.sql']],
    [['**/c.sql'], '', ['etl/c.sql']],
    [['../e*/*.sql'], 'sql', ['etl/c.sql']],
  ])('%j from %j', async (typed, from, files) => {
    expect(await filesAt(typed, `${folderOf(FILES)}/${from}`)).toEqual(files);
  });

  test('a project elsewhere is read under its own config', async () => {
    expect(await filesAt([`${folderOf(FILES)}/sql`], folderOf())).toEqual(['sql/a.sql']);
  });

  test('a config may lie outside', async () => {
    const config = `${folderOf({ 'c.yml': 'include: [sql/tmp]' })}/c.yml`;
    expect(await filesAt([], folderOf(FILES), config)).toEqual(['sql/tmp/b.sql']);
  });

  test('with no project around it, only what is named is listed', async () => {
    const cwd = folderOf({ 'a.sql': Q, 'more/b.sql': Q });
    expect(await listed(locateProject(['a.sql'], { cwd }).tree)).toEqual(['a.sql']);
  });

  test('a linked file that the user names is read', async () => {
    const cwd = folderOf({ 'a.sql': { link: 'real/b.sql' }, 'real/b.sql': Q });
    expect(await filesAt(['a.sql'], cwd)).toEqual(['a.sql']);
    expect(await listed(locateProject(['a.sql'], { cwd }).tree)).toContain('real/b.sql');
  });

  test('a mistyped path gets the nearest', () => {
    expect(() => locateProject(['sql/b.sql'], { cwd: folderOf(FILES) })).toThrow('Did you mean "sql/a.sql"?');
  });
});
