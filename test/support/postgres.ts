import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';

const NOBODY = 65534;
export const PASSWORD = 'hun/ter2';

/** Debian's PostgreSQL on a free port of 127.0.0.1, with a password. It refuses to run as root. */
export async function startPostgres() {
  const bin = `/usr/lib/postgresql/${fs.readdirSync('/usr/lib/postgresql').at(-1)}/bin`;
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'lineage-guard-postgres-'));
  const user = process.getuid!() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) fs.chownSync(cwd, NOBODY, NOBODY);
  fs.writeFileSync(path.join(cwd, 'password'), PASSWORD, { mode: 0o644 });
  const setUp = ['--no-sync', '--no-locale', '-E', 'UTF8', '-U', 'etl', '-A', 'scram-sha-256', '--pwfile', 'password'];
  execFileSync(`${bin}/initdb`, [...setUp, 'data'], { cwd, ...user, stdio: 'pipe' });

  const probe = net.createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), 'close');
  const server = spawn(`${bin}/postgres`, ['-D', 'data', '-F', '-h', '127.0.0.1', '-p', String(port), '-k', ''], {
    cwd,
    ...user,
  });
  await new Promise<void>((resolve, reject) => {
    let log = '';
    server.stderr.on('data', (chunk) => (log += chunk).includes('ready to accept connections') && resolve());
    server.on('exit', () => reject(new Error(log)));
  });
  return {
    urlOf: (database: string) => `postgres://etl:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${database}`,
    async stop() {
      if (server.kill('SIGINT')) await once(server, 'exit');
      fs.rmSync(cwd, { recursive: true, force: true });
    },
  };
}
