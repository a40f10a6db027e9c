import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { folderOf } from '../support/folder.js';

const FILES = [
  'raw/tables',
  'raw/seed',
  'staging/customers',
  'staging/orders',
  'marts/customer_value',
  'marts/daily_revenue',
  'marts/carrier_volume',
];
const NOBODY = 65534;

const scriptOf = (side: string) =>
  FILES.map((file) => fs.readFileSync(`__fixtures__/example/${side}/sql/${file}.sql`, 'utf8')).join('\n') +
  "SELECT 'revenue ' || sum(revenue) FROM marts.daily_revenue;";

async function onDuckDb(script: string) {
  const connection = await (await DuckDBInstance.create()).connect();
  try {
    return String((await connection.runAndReadAll(script)).getRows());
  } finally {
    connection.closeSync();
  }
}

/** In single-user mode, which needs no port. PostgreSQL refuses to run as root. */
async function onPostgres(script: string) {
  const bin = `/usr/lib/postgresql/${fs.readdirSync('/usr/lib/postgresql').at(-1)}/bin`;
  const cwd = folderOf();
  const user = process.getuid!() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) fs.chownSync(cwd, NOBODY, NOBODY);
  const options = { cwd, ...user, encoding: 'utf8', stdio: 'pipe' } as const;
  execFileSync(`${bin}/initdb`, ['--no-sync', '--no-locale', 'data'], options);
  return execFileSync(`${bin}/postgres`, ['--single', '-j', '-D', 'data', '-c', 'exit_on_error=on', 'postgres'], {
    ...options,
    input: script,
  });
}

test.each([
  ['DuckDB', onDuckDb],
  ['PostgreSQL', onPostgres],
])("the example's base runs on %s, and its head breaks where the review says", async (_, run) => {
  expect(await run(scriptOf('base'))).toContain('revenue 293.80');
  await expect(run(scriptOf('head'))).rejects.toThrow(/column "carrier"/);
});
