import type { Client } from 'pg';
import { cancellable, type Connection, type OpenDatabase } from './database.js';
import { loadPeer } from './optional-peer.js';

const CONNECT_TIMEOUT_MS = 30_000;

/** What the URL leaves out comes from `PGPASSWORD` and the other usual variables. */
export async function openPostgres(url: string): Promise<OpenDatabase> {
  const { default: pg } = await loadPeer('Running on PostgreSQL', ['pg'], () => import('pg'));

  async function newClient(): Promise<Client> {
    const client = new pg.Client({
      connectionString: url,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      fallback_application_name: 'lineage-guard',
    });
    // A connection that is lost while idle fails its next statement. Unheard, the event would end the process.
    client.on('error', () => undefined);
    try {
      await client.connect();
    } catch (error) {
      await client.end();
      throw error;
    }
    return client;
  }

  async function cancel(backend: number | undefined): Promise<void> {
    const client = await newClient();
    await client.query('SELECT pg_cancel_backend($1)', [backend]).finally(() => client.end());
  }

  async function connect(): Promise<Connection> {
    const client = await newClient();
    const backend = (await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')).rows[0]?.pid;
    // If the server takes no second connection, hanging up is all that is left.
    const stop = (): void => void cancel(backend).catch(() => client.end());
    // With a listener for them, rows are not kept.
    const send = (sql: string): Promise<unknown> =>
      new Promise((resolve, reject) => {
        client
          .query(new pg.Query(sql))
          .on('row', () => undefined)
          .on('error', reject)
          .on('end', resolve);
      });
    return { execute: (sql, signal) => cancellable(() => send(sql), stop, signal), close: () => client.end() };
  }

  // A wrong address or password is told once, before anything runs.
  await (await newClient()).end();
  return { connect, close: () => undefined };
}
