import type { Connection, Database } from '../../host/database.js';
import type { Statement, Step } from '../../run/model.js';
import type { ExecuteSql } from './model.js';

/** A connection, with the statements that it has had. */
export interface Lease {
  readonly key: string;
  readonly connection: Connection;
  readonly sent: Set<Statement>;
}

export function asDatabase(executor: ExecuteSql | Database): Database {
  if (typeof executor !== 'function') return executor;
  let opened = 0;
  return {
    async connect() {
      const connection = ++opened;
      return { execute: async (sql, signal) => executor(sql, { connection, signal }), close: () => undefined };
    },
  };
}

/** Hands a connection only to steps that expect the state it is in, so no setting leaks into another file. */
export class Connections {
  private readonly spare: Lease[] = [];
  private readonly sessions = new Map<string, Lease>();

  constructor(
    private readonly database: Database,
    private readonly mostSpare: number,
  ) {}

  async take({ session, settings }: Step): Promise<Lease> {
    const key = settings.at(-1)?.id ?? '';
    const index = this.spare.findIndex((lease) => lease.key === key);
    const kept = session === undefined ? index >= 0 && this.spare.splice(index, 1)[0] : this.sessions.get(session);
    const lease = kept || { key, connection: await this.database.connect(), sent: new Set<Statement>() };
    if (session !== undefined) this.sessions.set(session, lease);
    return lease;
  }

  /** After a failure the connection may be broken, so only a session keeps it. */
  async give({ session }: Step, lease: Lease, failed: boolean): Promise<void> {
    if (session !== undefined) return;
    if (failed) return close(lease);
    if (this.spare.push(lease) > this.mostSpare) await close(this.spare.shift());
  }

  async endSession(session: string): Promise<void> {
    const lease = this.sessions.get(session);
    this.sessions.delete(session);
    await close(lease);
  }

  async closeAll(): Promise<void> {
    await Promise.all([...this.spare, ...this.sessions.values()].map(close));
  }
}

async function close(lease: Lease | undefined): Promise<void> {
  try {
    await lease?.connection.close();
  } catch {
    // Its statements have their outcomes, and a connection that will not close changes none of them.
  }
}
