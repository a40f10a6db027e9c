// Builds a project on a PostgreSQL of its own, and prints the tables in each schema.
//
//     node bench/postgres.ts FOLDER [arguments of `run`…]
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import pg from 'pg';
import { startPostgres } from '../test/support/postgres.ts';

const [cwd, ...args] = process.argv.slice(2);
const server = await startPostgres();
try {
  const url = server.urlOf('postgres');
  const env = { ...process.env, LINEAGE_GUARD_DATABASE: url };
  const { status } = spawnSync(process.execPath, [path.resolve('dist/cli.js'), 'run', ...args], {
    cwd,
    env,
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
  const client = new pg.Client(url);
  await client.connect();
  const counts = 'SELECT schemaname AS schema, count(*)::int AS tables FROM pg_stat_user_tables GROUP BY 1 ORDER BY 1';
  console.table((await client.query(counts).finally(() => client.end())).rows);
} finally {
  await server.stop();
}
