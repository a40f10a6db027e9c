import fs from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { parseAddress } from '../../src/run/address.js';
import { cli, EXAMPLE, json } from '../cli/run.js';
import { commitAll, folderOf } from '../support/folder.js';
import { duckRows, EXAMPLE_ROWS, statusesOf } from './support.js';

test('builds the example on DuckDB, and again with --replace', async () => {
  const file = `${folderOf()}/shop.duckdb`;
  const first = await cli(['run', '--database', file]);
  expect(first.stdout).toMatch(/^12 statements on .*shop\.duckdb in .*: 12 succeeded\.\n$/);
  expect(first.stderr).toMatch(/^12\/12 ok +CREATE TABLE marts\./m);
  const second = await cli(['run', '--replace', '-q'], { env: { LINEAGE_GUARD_DATABASE: file } });
  expect(second).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('shop.duckdb') });
  for (const [sql, rows] of EXAMPLE_ROWS) expect(await duckRows(file, sql)).toEqual(rows);
});

test("the example's head fails where the review says, and the rest is built", async () => {
  const { status, stdout } = await cli(['run'], { cwd: `${EXAMPLE}/head` });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^sql\/marts\/carrier_volume\.sql:2: .* failed:\n.*"carrier".*11 succeeded, 1 failed/s);
});

test('a dry run of a target prints its SQL and opens nothing', async () => {
  const file = `${folderOf()}/shop.duckdb`;
  const { stdout } = await cli(['run', '--dry-run', '--target', 'daily_revenue', '--database', file]);
  expect(stdout).toMatch(/CREATE TABLE raw\.orders.*CREATE VIEW staging\.orders.*CREATE TABLE marts\.daily_revenue/s);
  expect(stdout).not.toContain('raw.customers');
  expect(fs.existsSync(file)).toBe(false);
});

test('--changed-since builds again just what a change reaches', async () => {
  const cwd = folderOf();
  fs.cpSync(`${EXAMPLE}/base`, cwd, { recursive: true });
  commitAll(cwd);
  const file = `${folderOf()}/shop.duckdb`;
  await cli(['run', '--database', file], { cwd });
  const again = ['run', '--database', file, '--changed-since', 'main', '--replace'];
  expect((await cli(again, { cwd })).stdout).toBe('Nothing to run.\n');
  const orders = `${cwd}/sql/staging/orders.sql`;
  fs.writeFileSync(orders, fs.readFileSync(orders, 'utf8').replace('+ shipping_fee', '- discount'));
  expect(statusesOf(await json(again, { cwd })).filter((line) => /^CREATE (TABLE|VIEW)/.test(line))).toEqual([
    'CREATE VIEW staging.orders: succeeded',
    'CREATE TABLE marts.customer_value: succeeded',
    'CREATE TABLE marts.daily_revenue: succeeded',
  ]);
  expect(await duckRows(file, 'SELECT sum(revenue) FROM marts.daily_revenue')).toEqual(['256.50']);
});

test.each([
  [['-e', 'CREATE TABLE a (x int); FROB a'], 'inline.sql:1: FROB a'],
  [['--target', 'marts.daily_revenu'], 'Did you mean marts.daily_revenue'],
  [['--workers', '0'], 'whole number from 1'],
  [['--database', 'mysql://me:hunter2@localhost/shop'], 'must be a DuckDB file'],
  [['postgres://me:hunter2@localhost/shop'], 'goes after --database'],
  [['--database', 'lineage-guard.yml/x'], 'Cannot open lineage-guard.yml/x'],
])('run %j cannot start', async (args, message) => {
  const { status, stdout, stderr } = await cli(['run', ...args]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('hunter2');
});

test.each([
  ['postgres://me:hunter2@localhost:5432/shop', 'postgres://me@localhost:5432/shop'],
  ['postgres://me:hun@ter2@localhost/shop', 'postgres://me@localhost/shop'],
  ['postgresql://[::1]:5432/shop?password=hunter2', 'postgresql://[::1]:5432/shop'],
  ['md:shop?motherduck_token=hunter2', 'md:shop'],
])('%s is shown without its secret', (address, shown) => {
  expect(parseAddress(address).shown).toBe(shown);
});

test.each([
  'postgres://me:hun/ter2@localhost/shop',
  'postgres://me:12#ter2@localhost',
  'host=localhost password=hunter2',
])('%s is refused without being repeated', (address) =>
  expect(() => parseAddress(address)).toThrow(/^(?!.*ter2)The database/),
);

test('the Action and the App can reach no code that runs SQL, and the command can', async () => {
  const runners = async (entryPoints: string[]) => {
    const { metafile } = await build({
      entryPoints,
      bundle: true,
      write: false,
      metafile: true,
      outdir: 'unwritten',
      format: 'esm',
      platform: 'node',
      packages: 'external',
    });
    return Object.entries(metafile.inputs)
      .filter(
        ([file, { imports }]) =>
          file.startsWith('src/api/run/') || imports.some(({ path }) => /^pg$|duckdb\/node-api/.test(path)),
      )
      .map(([file]) => file);
  };
  const sources = ['src/action', 'src/app'].flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
  );
  expect(await runners(sources.filter((file) => file.endsWith('.ts')))).toEqual([]);
  expect(await runners(['src/cli/bin.ts'])).toEqual(
    expect.arrayContaining(['src/api/run/execute.ts', 'src/host/duckdb.ts', 'src/host/postgres.ts']),
  );
});
