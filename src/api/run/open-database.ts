import type { OpenDatabase } from '../../host/database.js';
import { UsageError } from '../../project/usage-error.js';
import { parseAddress } from '../../run/address.js';

/** Opens a DuckDB file, or PostgreSQL for a `postgres://` URL; by default, DuckDB in memory. Close it when done. */
export async function openDatabase(fileOrUrl = ':memory:'): Promise<OpenDatabase> {
  const { engine, shown, secrets } = parseAddress(fileOrUrl);
  try {
    if (engine === 'postgres') return await (await import('../../host/postgres.js')).openPostgres(fileOrUrl.trim());
    return await (await import('../../host/duckdb.js')).openDuckDb(fileOrUrl);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    // A host with several addresses fails with a code and no message.
    const { message, code } = error as NodeJS.ErrnoException;
    const cause = secrets.reduce((text, secret) => text.replaceAll(secret, '***'), message || String(code));
    throw new UsageError(`Cannot open ${shown}: ${cause}`);
  }
}
