import { expect, test } from 'vitest';
import { review } from '../../src/index.js';
import { commitAll, folderOf, writeFiles } from '../support/folder.js';

const baseFiles = { 't.sql': 'create table t (a int, b int)', 'v.sql': 'select a from t' };
const headFiles = { ...baseFiles, 'v.sql': 'select a, b from t' };

test('reviews files in memory, and folders', async () => {
  expect((await review({ baseFiles, headFiles })).columns.added).toEqual(['v.b']);
  expect((await review({ baseDir: folderOf(headFiles), headDir: folderOf(baseFiles) })).columns.removed).toEqual([
    'v.b',
  ]);
});

test('reviews a work tree against a ref', async () => {
  const cwd = writeFiles(commitAll(folderOf(baseFiles)), headFiles);
  expect((await review({ cwd, base: 'HEAD' })).columns.added).toEqual(['v.b']);
});

test.each([{ baseDir: '.' }, { baseFiles, headDir: '.' }, { base: 'main', baseFiles, headFiles }])(
  'refuses sides that do not go together (%#)',
  (options) => expect(review(options)).rejects.toThrow('or both baseDir and headDir'),
);
