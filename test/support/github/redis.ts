import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { until } from './app.ts';
import { temporaryFolder } from './origin.ts';

/** A Redis of the test's own on 127.0.0.1, which keeps its data across a restart unless told not to. */
export class RedisServer {
  url = '';
  #port = 0;
  #child?: ChildProcess;
  readonly #directory = temporaryFolder();

  async start(): Promise<this> {
    if (this.#port === 0) {
      const probe = net.createServer();
      await once(probe.listen(0, '127.0.0.1'), 'listening');
      this.#port = (probe.address() as net.AddressInfo).port;
      await once(probe.close(), 'close');
      this.url = `redis://127.0.0.1:${this.#port}`;
    }
    fs.mkdirSync(this.#directory, { recursive: true });
    const options = { bind: '127.0.0.1', port: String(this.#port), dir: this.#directory, appendonly: 'yes', save: '' };
    this.#child = spawn(
      'redis-server',
      Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]),
    );
    let output = '';
    this.#child.stdout!.on('data', (chunk) => (output += chunk));
    await until(() => output.includes('Ready to accept connections'));
    return this;
  }

  async stop({ keepData = false } = {}): Promise<void> {
    if (this.#child?.kill('SIGKILL')) await once(this.#child, 'close');
    if (!keepData) fs.rmSync(this.#directory, { recursive: true, force: true });
  }
}
