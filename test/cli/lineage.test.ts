import fs from 'node:fs';
import { expect, test } from 'vitest';
import { folderOf } from '../support/folder.js';
import { cli, json } from './run.js';

const SQL = 'INSERT INTO b SELECT x FROM a';
const arrows = ({ edges }: any) => edges.map(({ from, to }: any) => `${from} > ${to}`);

test('--execute ignores the folder, and --columns adds the mappings', async () => {
  const { status, stdout, stderr } = await cli(['lineage', '-e', SQL, '--columns']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('a.x');
  expect(stdout).not.toContain('customers');
});

test('standard input is decoded as a file is, and joins the paths', async () => {
  const input = Buffer.from('\ufeffCREATE TABLE copy AS\r\nSELECT * FROM marts.carrier_volume', 'utf16le');
  expect(arrows(await json(['lineage', '-', 'sql'], { input }))).toContain(
    'marts.carrier_volume.parcels > copy.parcels',
  );
});

test('--var is laid over the config, key by key', async () => {
  const cwd = folderOf({
    'lineage-guard.yml': 'variables: { db: { env: prod, table: users } }',
    'out.sql': 'SELECT {% if wide %}y{% else %}x{% endif %} FROM {{ db.env }}.{{ db.table }}',
  });
  expect(arrows(await json(['lineage', '--var', 'db.env=dev', '--var', 'wide=false'], { cwd }))).toEqual([
    'dev.users.x > out.x',
  ]);
});

test('--output makes its folder, and its ending chooses the format', async () => {
  const cwd = folderOf();
  expect(await cli(['lineage', '-e', SQL, '-o', 'out/l.json'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(arrows(JSON.parse(fs.readFileSync(`${cwd}/out/l.json`, 'utf8')))).toEqual(['a.x > b.x']);
});

test('what cannot be read is an issue, and costs only itself', async () => {
  const cwd = folderOf({
    'bad.sql': 'INSERT INTO c SELECT FROM WHERE (',
    'binary.sql': Buffer.from([1, 0, 0]),
    'good.sql': SQL,
  });
  const { status, stdout } = await cli(['lineage', '-f', 'json'], { cwd });
  const document = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(document.issues.map(({ code }: any) => code)).toEqual(
    expect.arrayContaining(['unread-statement', 'unreadable-file']),
  );
  expect(arrows(document)).toContain('a.x > b.x');
});

test('no SQL is said plainly, beside the result', async () => {
  const { status, stdout, stderr } = await cli(['lineage', '-f', 'json'], { cwd: folderOf() });
  expect([status, JSON.parse(stdout).tables]).toEqual([0, []]);
  expect(stderr).toContain('No SQL was found in this folder');
});
