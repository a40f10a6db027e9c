import { cancellable, type OpenDatabase } from './database.js';
import { loadPeer } from './optional-peer.js';

/** A file, which is made if need be, or `:memory:`. */
export async function openDuckDb(file: string): Promise<OpenDatabase> {
  const { DuckDBInstance } = await loadPeer(
    'Running on DuckDB',
    ['@duckdb/node-api'],
    () => import('@duckdb/node-api'),
  );
  const instance = await DuckDBInstance.create(file);
  return {
    async connect() {
      const connection = await instance.connect();
      return {
        execute: (sql, signal) =>
          cancellable(
            () => connection.run(sql),
            () => connection.interrupt(),
            signal,
          ),
        close: () => connection.closeSync(),
      };
    },
    close: () => instance.closeSync(),
  };
}
