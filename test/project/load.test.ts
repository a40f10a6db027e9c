import { describe, expect, test } from 'vitest';
import { DEFAULT_CONFIG } from '../../src/project/config/model.js';
import { pathMatcher } from '../../src/project/files/globs.js';
import { LIMITS } from '../../src/project/limits.js';
import { loadProject } from '../../src/project/load.js';
import { withGivenFiles } from '../../src/project/memory-tree.js';
import { relevanceIn } from '../../src/project/relevance.js';
import { filesOf, projectOf, treeOf } from './trees.js';

const Q = 'SELECT a FROM t';
const queries = (...files: string[]) => Object.fromEntries(files.map((file) => [file, Q]));
const produced = async (entries: any, file: string) =>
  (await projectOf(entries)).units.find((unit) => unit.file === file)!.produce({} as any);

describe('selection', () => {
  test('SQL in any letter case, outside installed software', async () => {
    const files = queries('A.SQL', 'b.hql', 'c.sql.j2', 'd.txt', 'node_modules/x/e.sql', '.hidden/f.sql');
    expect(await filesOf(files)).toEqual(['.hidden/f.sql', 'A.SQL', 'b.hql', 'c.sql.j2']);
    expect(await filesOf(files, { paths: ['node_modules/x'] })).toEqual(['node_modules/x/e.sql']);
  });

  test('include, exclude and paths all narrow', async () => {
    const files = {
      ...queries('sql/a.sql', 'sql/b/c.sql', 'sql/scratch/d.sql', 'sql2/e.sql'),
      'lineage-guard.yml': 'include: [./sql/]\nexclude: ["**/scratch"]',
    };
    expect(await filesOf(files)).toEqual(['sql/a.sql', 'sql/b/c.sql']);
    expect(await filesOf(files, { paths: ['sql/b', 'sql2'] })).toEqual(['sql/b/c.sql']);
    expect(await filesOf(files, { includes: [['sql'], ['sql2']] })).toContain('sql2/e.sql');
  });

  test.each([
    ['sql/**/*.sql', 'sql/A.SQL'],
    ['sql/**/*.sql', 'sql/line\nbreak/.a.sql'],
    ['old (2)/*.sql', 'old (2)/a.sql'],
    ['c++/*.sql', 'c++/a.sql'],
    ['[draft]', '[draft]/a.sql'],
    ['{a,b}/*.sql', 'b/x.sql'],
  ])('%j takes %j', (pattern, path) => {
    expect(pathMatcher([pattern])(path)).toBe(true);
    expect(pathMatcher([pattern])('other/a.sql')).toBe(false);
  });

  test('a glob is no regular expression', () => {
    expect(pathMatcher(['(a+)+b*'])(`${'a'.repeat(60)}c`)).toBe(false);
  });

  test('a file that is handed over is read whatever include says', async () => {
    const tree = withGivenFiles(treeOf(queries('a.sql')), { 'stdin.sql': Q });
    const { units } = await loadProject(tree, { config: { ...DEFAULT_CONFIG, include: ['sql'] } });
    expect(units.map(({ file }) => file)).toEqual(['stdin.sql']);
  });
});

describe('dialect', () => {
  const files = { 'a.sql': 'SELECT SAFE_CAST(a AS INT64) FROM `p.d.t`' };
  test.each([
    ['the SQL', {}, {}, 'bigquery', false],
    ['SQLFluff', { '.sqlfluff': '[sqlfluff]\ndialect = sparksql' }, {}, 'spark', false],
    ["the SQL, over SQLFluff's default", { '.sqlfluff': 'dialect = ansi' }, {}, 'bigquery', false],
    ['the config', { 'lineage-guard.yml': 'dialect: mysql' }, {}, 'mysql', true],
    ['the caller', { 'lineage-guard.yml': 'dialect: mysql' }, { dialect: 'tsql' }, 'tsql', true],
  ])('comes from %s', async (_, more, options, name, dialectChosen) => {
    expect(await projectOf({ ...files, ...more }, options)).toMatchObject({ dialect: { name }, dialectChosen });
  });
});

describe('what cannot be read is reported, and opaque', () => {
  test.each([
    ['a link upwards', { link: '../../x.sql' }, 'leads out of the project'],
    ['an absolute link', { link: '/tmp/x.sql' }, 'leads out of the project'],
    ['a link through a link', { link: '../out/x.sql' }, 'leads out of the project'],
    ['a link into .git', { link: '../.git/config' }, 'not a file of the project'],
    ['a link to itself', { link: 'a.sql' }, 'circle'],
    ['a submodule', { submodule: true }, 'submodule'],
    ['a binary', new Uint8Array([31, 139, 8, 0, 0, 0, 3]), 'binary'],
    ['a padded file', ' '.repeat(LIMITS.sourceBytes + 1), 'over the limit of 8 MiB'],
  ])('%s', async (_, entry, reason) => {
    expect(await produced({ 'sql/a.sql': entry, out: { link: '..' } }, 'sql/a.sql')).toMatchObject({
      opaque: true,
      issues: [{ code: 'unreadable-file', file: 'sql/a.sql', message: expect.stringContaining(reason) }],
    });
  });

  test('a file over the limit is never loaded, nor through a link', async () => {
    const tree = treeOf({ 'big.dat': { size: 2 ** 32 }, 'a.sql': { link: 'big.dat' }, 'b.sql': { size: 2 ** 32 } });
    expect((await loadProject(tree, { config: DEFAULT_CONFIG })).units).toHaveLength(2);
    expect(tree.loaded).toEqual(['a.sql']);
  });

  test('a submodule is a note', async () => {
    expect((await projectOf({ vendor: { submodule: true } })).issues).toMatchObject([
      { code: 'submodule', severity: 'info' },
    ]);
  });
});

describe('links inside the tree', () => {
  test('a linked file is read', async () => {
    const { scripts } = await produced({ 'sql/a.sql': { link: '../shared/q.txt' }, 'shared/q.txt': Q }, 'sql/a.sql');
    expect(scripts).toMatchObject([{ text: Q }]);
  });

  test('a linked folder hides nothing from include', async () => {
    const entries = {
      ...queries('far/a.sql', 'farther/b.sql', 'other/c.sql'),
      'lineage-guard.yml': 'include: ["sql/**/*.sql"]',
      'sql/more': { link: '../far' },
      'far/on': { link: '../farther' },
      'sql/root': { link: '..' },
    };
    expect(await filesOf(entries)).toEqual(['far/a.sql', 'farther/b.sql']);
  });

  test('folders that link to each other end', async () => {
    const entries = { ...queries('a/x.sql'), 'a/b': { link: '../b' }, 'b/a': { link: '../a' } };
    expect(await filesOf(entries, { paths: ['c'] })).toEqual(['a/x.sql']);
  });
});

test('relevance: only what could alter the analysis', async () => {
  const matter = [
    'sql/a.sql',
    'lineage-guard.yml',
    '.sqlfluff',
    'columns.csv',
    'dbt/models/s.yml',
    'q.txt',
    'far/b.sql',
  ];
  const idle = ['README.md', 'other/b.sql', 'sql/data.csv', '.github/workflows/ci.yml'];
  const tree = treeOf({
    ...queries(...matter, ...idle, 'dbt/dbt_project.yml'),
    'sql/link.sql': { link: '../q.txt' },
    'sql/more': { link: '../far' },
  });
  const matters = await relevanceIn(tree, { config: { ...DEFAULT_CONFIG, include: ['sql'], catalog: ['*.csv'] } });
  expect([...matter, ...idle].filter(matters)).toEqual(matter);
  expect(tree.loaded).toEqual(['sql/link.sql', 'sql/more']);
});
