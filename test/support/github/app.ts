import { type ChildProcess, spawn } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { APP_ID, appPrivateKey } from './app-auth.ts';
import type { FakeRepository, Pull } from './repository.ts';
import type { FakeGitHub } from './server.ts';

const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
const SECRET = 'a secret for webhooks';

export const sign = (body: string, secret = SECRET) =>
  `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;

export async function until<T>(look: () => T | Promise<T>, milliseconds = 50_000): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + milliseconds; Date.now() < deadline; await sleep(50)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${look}`);
}

/** The built `lineage-guard serve`, wired to a loopback GitHub. */
export class RunningApp {
  readonly child: ChildProcess;
  readonly exited: Promise<number | null>;
  readonly cache: string;
  readonly logs: any[] = [];
  stderr = '';
  url = '';

  constructor(github: FakeGitHub, settings: Record<string, string> = {}) {
    this.cache = settings.CACHE_DIR ?? fs.mkdtempSync(`${github.root}/cache-`);
    const env = {
      ...github.environment,
      ...{ APP_ID: String(APP_ID), PRIVATE_KEY: appPrivateKey(), WEBHOOK_SECRET: SECRET },
      ...{ HOST: '127.0.0.1', PORT: '0', GITHUB_API_URL: github.apiUrl, CACHE_DIR: this.cache, LOG_LEVEL: 'debug' },
      ...settings,
    };
    this.child = spawn(process.execPath, [CLI, 'serve'], { env, stdio: ['ignore', 'pipe', 'pipe'] });
    this.exited = once(this.child, 'close').then(([code]) => code);
    createInterface(this.child.stdout!).on('line', (line) => this.logs.push(JSON.parse(line)));
    this.child.stderr!.on('data', (chunk) => (this.stderr += chunk));
  }

  static async start(github: FakeGitHub, settings?: Record<string, string>): Promise<RunningApp> {
    const app = new RunningApp(github, settings);
    await until(() => app.logged('listening')[0] ?? app.child.exitCode !== null);
    if (app.child.exitCode !== null) throw new Error(app.stderr);
    app.url = `http://127.0.0.1:${app.logged('listening')[0].port}`;
    return app;
  }

  logged(message: string): any[] {
    return this.logs.filter(({ msg }) => msg === message);
  }

  async post(event: string, body: string, signature = sign(body)): Promise<number> {
    const headers = { 'x-github-event': event, 'x-github-delivery': randomUUID(), 'x-hub-signature-256': signature };
    const response = await fetch(`${this.url}/api/github/webhooks`, { method: 'POST', headers, body });
    await response.arrayBuffer();
    return response.status;
  }

  /** `name` is `event.action`. */
  deliver(repository: FakeRepository, name: string, payload: object): Promise<number> {
    const [event = '', action] = name.split('.');
    const common = { action, installation: { id: repository.installation }, repository: repository.payload() };
    return this.post(event, JSON.stringify({ ...common, ...payload }));
  }

  deliverPull(repository: FakeRepository, pull: Pull, name = 'pull_request.synchronize', more = {}): Promise<number> {
    return this.deliver(repository, name, { pull_request: repository.pullPayload(pull), ...more });
  }

  async metric(name: string): Promise<number> {
    const lines = (await (await fetch(`${this.url}/metrics`)).text()).split('\n');
    return Number(lines.find((line) => line.startsWith(`${name} `))?.slice(name.length));
  }

  /** Waits until the queue is empty. */
  async idle(milliseconds?: number): Promise<void> {
    await until(async () => (await this.metric('lineage_guard_queue_jobs')) === 0, milliseconds);
  }

  stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.child.kill(signal);
    return this.exited;
  }
}
