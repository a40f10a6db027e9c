import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseConfig } from '../../src/project/config/parse.js';
import { starterConfig } from '../../src/report/commands/starter-files.js';
import { commitAll, folderOf } from '../support/folder.js';
import { cli } from './run.js';

const SQL = {
  'sql/a.sql':
    'CREATE TABLE users (id bigserial, email text, has_email boolean); CREATE VIEW v AS SELECT email FROM users',
};
const WORKFLOW = '.github/workflows/lineage-guard.yml';

test("writes both files at the repository's root", async () => {
  const root = commitAll(folderOf(SQL));
  expect((await cli(['init'], { cwd: `${root}/sql` })).status).toBe(0);
  const { config } = parseConfig(fs.readFileSync(`${root}/lineage-guard.yml`, 'utf8'));
  expect(config).toMatchObject({ dialect: 'postgres', pii: { columns: ['users.email'] } });
  expect(parse(fs.readFileSync(`${root}/${WORKFLOW}`, 'utf8')).permissions['pull-requests']).toBe('write');
});

test.each([
  [{ 'lineage-guard.yml': 'not: [valid', [WORKFLOW]: 'mine' }],
  [{ '.github/lineage-guard.yml': '', '.github/workflows/ci.yml': '  - uses: a/lineage-guard@v1' }],
  [{ 'lineage-guard.yml': { link: 'nowhere.yml' }, [WORKFLOW]: '' }],
])('keeps %j', async (files) => {
  const cwd = commitAll(folderOf({ ...SQL, ...files }));
  const before = fs.readdirSync(cwd, { recursive: true }).filter((file) => !file.includes('.git/'));
  expect(await cli(['init'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Kept .*\nKept .*\n$/),
  });
  expect(fs.readdirSync(cwd, { recursive: true }).filter((file) => !file.includes('.git/'))).toEqual(before);
});

test('--dry-run writes nothing', async () => {
  const cwd = folderOf(SQL);
  expect((await cli(['init', '--dry-run'], { cwd })).stdout).toContain('- users.email');
  expect(fs.readdirSync(cwd)).toEqual(['sql']);
});

test('any name survives the config, and generic is not written down', () => {
  const ids = ['a b.#email', 'x".y\n  allow: ["*"]', '売上.email\u2028', '1.0'];
  expect(parseConfig(starterConfig('generic', ids)).config.pii).toMatchObject({ columns: ids, allow: [] });
  expect(parseConfig(starterConfig('generic', [])).config.dialect).toBeUndefined();
});
