import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { review } from '../../src/index.js';
import { folderOf } from './shop.js';

const baseFiles = { 't.sql': 'create table t (a int, b int)', 'v.sql': 'select a from t' };
const headFiles = { ...baseFiles, 'v.sql': 'select a, b from t' };

test('reviews files in memory, and folders', async () => {
  expect((await review({ baseFiles, headFiles })).columns.added).toEqual(['v.b']);
  expect((await review({ baseDir: folderOf(headFiles), headDir: folderOf(baseFiles) })).columns.removed).toEqual([
    'v.b',
  ]);
});

test('reviews a work tree against a ref', async () => {
  const cwd = folderOf(baseFiles);
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Start']]) {
    execFileSync('git', [...identity, ...args], { cwd, stdio: 'ignore' });
  }
  fs.writeFileSync(path.join(cwd, 'v.sql'), headFiles['v.sql']);
  expect((await review({ cwd, base: 'HEAD' })).columns.added).toEqual(['v.b']);
});

test.each([{ baseDir: '.' }, { baseFiles, headDir: '.' }, { base: 'main', baseFiles, headFiles }])(
  'refuses sides that do not go together (%#)',
  (options) => expect(review(options)).rejects.toThrow('or both baseDir and headDir'),
);
