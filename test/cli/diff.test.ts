import fs from 'node:fs';
import { expect, test } from 'vitest';
import { commitAll, folderOf, writeFiles } from '../support/folder.js';
import { cli, EXAMPLE, json } from './run.js';

const FOLDERS = ['diff', '--base-dir', 'base', '--head-dir', 'head'];
const USERS = { 'users.sql': 'CREATE TABLE users (\n  id int,\n  email text -- [pii: true]\n);' };
const LEAK = 'CREATE TABLE crm AS SELECT email FROM users;';
const leaks = ({ pii }: any) =>
  pii.flows.filter(({ status }: any) => status === 'leak').map(({ column }: any) => column);

test('the example has a leak, a change with impact, and a break', async () => {
  const review = await json(FOLDERS, { cwd: EXAMPLE });
  expect(leaks(review)).toEqual(['marts.customer_value.contact']);
  expect(review.columns.changed).toEqual(['staging.orders.amount']);
  expect(review.impact.columns.map(({ column }: any) => column).sort()).toEqual([
    'marts.customer_value.lifetime_value',
    'marts.daily_revenue.revenue',
  ]);
  expect(review.impact.broken).toMatchObject([{ table: 'marts.carrier_volume' }]);
});

test('a failed gate still prints, and --fail-on none passes', async () => {
  const stdout = expect.stringContaining('marts.customer_value.contact');
  expect(await cli(FOLDERS, { cwd: EXAMPLE })).toEqual({ status: 1, stdout, stderr: '' });
  expect(await cli([...FOLDERS, '--fail-on', 'none'], { cwd: EXAMPLE })).toEqual({ status: 0, stdout, stderr: '' });
});

test('a config outside both folders holds for both', async () => {
  const config = `${folderOf({ 'c.yml': 'pii: { allow: ["*"] }' })}/c.yml`;
  const review = await json([...FOLDERS, '--config', config], { cwd: EXAMPLE });
  expect(review.pii.flows).toMatchObject([{ status: 'allowed' }]);
});

test('by default the work tree is held against the default branch', async () => {
  const cwd = commitAll(folderOf(USERS));
  expect((await cli(['diff'], { cwd })).status).toBe(0);
  expect(leaks(await json(['diff'], { cwd: writeFiles(cwd, { 'crm.sql': LEAK }) }))).toEqual(['crm.email']);
});

test('files as people save them give the same review', async () => {
  const saved = (encode: (text: string) => Buffer) => {
    const files = fs.readdirSync(EXAMPLE, { recursive: true, encoding: 'utf8' }).filter((file) => /\.\w+$/.test(file));
    return folderOf(
      Object.fromEntries(files.map((file) => [file, encode(fs.readFileSync(`${EXAMPLE}/${file}`, 'utf8'))])),
    );
  };
  const clean = await json(FOLDERS, { cwd: saved(Buffer.from) });
  for (const cwd of [
    saved((text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')),
    saved((text) => Buffer.from(text.replaceAll('\n', '\r').replaceAll(' ', '\u00a0'), 'latin1')),
  ])
    expect(await json(FOLDERS, { cwd })).toEqual(clean);
});

test.each([
  ['padding', { 'crm.SQL': LEAK + ' '.repeat(9 * 2 ** 20) }],
  ['a zero byte', { 'crm.sql': `${LEAK}\n-- \0` }],
  ['a link out of the tree', { 'crm.sql': { link: '../crm.sql' } }],
  [
    'an LFS pointer',
    { 'crm.sql': `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 1\n` },
  ],
  ['a linked folder', { 'elsewhere/crm.sql': LEAK, 'sql/more': { link: '../elsewhere' } }],
])('%s gets no leak past the gate', async (_, files) => {
  const cwd = commitAll(folderOf({ ...USERS, 'lineage-guard.yml': 'include: ["*.sql", sql]' }));
  commitAll(writeFiles(cwd, files));
  const run = await cli(['diff', '--base', 'HEAD^', '--head', 'HEAD'], { cwd, node: ['--max-old-space-size=128'] });
  expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining('crm.') });
});
