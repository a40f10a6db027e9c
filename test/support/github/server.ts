import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { APP_ID, APP_SLUG, checkJwt, MANIFEST } from './app-auth.ts';
import { Artifacts } from './artifacts.ts';
import { type Call, ok, page, Refusal, refuse, type Reply, requirePermission, type Token } from './http.ts';
import { type Files, temporaryFolder } from './origin.ts';
import { FakeRepository } from './repository.ts';
import { ROUTES } from './routes.ts';

/** Sees each call first. It may answer in GitHub's place, hold the call up, or `proceed` and then spoil the answer. */
export type Interceptor = (call: Call, proceed: () => Promise<Reply>) => Reply | undefined | Promise<Reply | undefined>;

export const BAD_GATEWAY: Reply = { status: 502, body: Buffer.from('<html>Bad Gateway</html>') };
export const RATE_LIMITED: Reply = {
  status: 403,
  body: { message: 'You have exceeded a secondary rate limit.' },
  headers: { 'retry-after': '1' },
};

const PATTERNS = ROUTES.map(([pattern]) => new RegExp(`^${pattern.replaceAll('*', '([^/]+)')}$`));

/** GitHub on 127.0.0.1: REST, GraphQL, artifacts and git over HTTP, with their permissions and limits. */
export class FakeGitHub {
  readonly root = temporaryFolder();
  readonly repositories: FakeRepository[] = [];
  readonly artifacts = new Artifacts();
  readonly tokens = new Map<string, Token>();
  readonly calls: string[] = [];
  interceptors: Interceptor[] = [];
  apiUrl = '';
  /** The artifact client takes any host but `*.localhost` for an Enterprise Server. */
  serverUrl = '';
  readonly #server = http.createServer((request, response) => void this.#serve(request, response));

  static async start(): Promise<FakeGitHub> {
    const github = new FakeGitHub();
    await once(github.#server.listen(0, '127.0.0.1'), 'listening');
    const { port } = github.#server.address() as AddressInfo;
    github.apiUrl = `http://127.0.0.1:${port}`;
    github.serverUrl = `http://github.localhost:${port}`;
    fs.writeFileSync(`${github.root}/gitconfig`, `[http]\ncurloptResolve = github.localhost:${port}:127.0.0.1\n`);
    return github;
  }

  async stop(): Promise<void> {
    this.#server.closeAllConnections();
    await once(this.#server.close(), 'close');
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  /** What a process needs for its git to find this server, and nothing of the machine's own set-up. */
  get environment() {
    return { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: `${this.root}/gitconfig`, GIT_CONFIG_NOSYSTEM: '1' };
  }

  create(files?: Files, objectFormat?: string): FakeRepository {
    const repository = new FakeRepository(this.serverUrl, this.root, `data-${this.repositories.length}`, objectFormat);
    if (files) repository.origin.commit('main', files);
    this.repositories.push(repository);
    return repository;
  }

  issueToken(token: Token): string {
    const secret = `ghs_${randomBytes(24).toString('hex')}`;
    this.tokens.set(secret, token);
    return secret;
  }

  /** Answers the next calls that match with `reply`. With `landed`, they take effect all the same. */
  fail(route: RegExp, reply: Reply, { times = 1, landed = false } = {}): void {
    this.interceptors.push(async (call, proceed) => {
      if (!route.test(call.route) || times-- <= 0) return undefined;
      if (landed) await proceed();
      return reply;
    });
  }

  /** Holds up the next call that matches, until it is released. */
  hold(route: RegExp) {
    let arrive: (() => void) | undefined;
    let release!: () => void;
    const arrived = new Promise<void>((resolve) => (arrive = resolve));
    const released = new Promise<undefined>((resolve) => (release = () => resolve(undefined)));
    this.interceptors.push((call) => {
      if (!arrive || !route.test(call.route)) return undefined;
      arrive();
      arrive = undefined;
      return released;
    });
    return { arrived, release };
  }

  async #serve(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    const reply = await this.#answer(request).catch((error): Reply => {
      return ok({ message: error.message }, error instanceof Refusal ? error.status : 500);
    });
    const isJson = reply.body !== undefined && !Buffer.isBuffer(reply.body);
    response.writeHead(reply.status, { ...(isJson && { 'content-type': 'application/json' }), ...reply.headers });
    response.end(isJson ? JSON.stringify(reply.body) : reply.body);
  }

  async #answer(request: http.IncomingMessage): Promise<Reply> {
    const { method = '', headers } = request;
    const url = new URL(request.url!, this.apiUrl);
    const raw = await buffer(request);
    const bytes = headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw;
    const [, isRest, name, rest] = /^(\/repos)?\/acme\/([^/]+?)(?:\.git)?(\/.*)$/.exec(url.pathname) ?? [];
    const [scheme = '', credential = ''] = headers.authorization?.split(' ') ?? [];
    const secret = scheme === 'Basic' ? atob(credential).replace('x-access-token:', '') : credential;
    const call: Call = {
      method,
      url,
      route: `${method} ${decodeURIComponent(rest ?? url.pathname)}`,
      body: headers['content-type']?.includes('json') && bytes.length > 0 ? JSON.parse(bytes.toString()) : bytes,
      token: this.tokens.get(secret),
    };
    this.calls.push(call.route);
    const proceed = async (): Promise<Reply> => {
      if (request.headersDistinct.authorization?.[1]) refuse(400, 'Duplicate header: "Authorization"');
      if (name === undefined) return this.artifacts.handle(call) ?? this.#general(call, headers.authorization);
      const token = call.token ?? refuse(401, 'Bad credentials');
      const repository = this.#visibleTo(token).find((one) => one.name === name) ?? refuse(404, 'Not Found');
      if (!isRest) return uploadPack(call, repository, String(headers['git-protocol'] ?? ''));
      const index = PATTERNS.findIndex((pattern) => pattern.test(call.route));
      const [, permission, handle] = ROUTES[index] ?? refuse(404, 'Not Found');
      requirePermission(token, permission);
      return handle({ ...call, token, repository }, ...PATTERNS[index]!.exec(call.route)!.slice(1));
    };
    for (const intercept of this.interceptors) {
      const reply = await intercept(call, proceed);
      if (reply) return reply;
    }
    return proceed();
  }

  #visibleTo({ installation, repositories }: Token): FakeRepository[] {
    return this.repositories.filter(
      (one) => (installation ?? one.installation) === one.installation && (repositories?.includes(one.id) ?? true),
    );
  }

  #general(call: Call, authorization?: string): Reply {
    const { route, body } = call;
    if (/^\w+ \/app(\/|$)/.test(route)) {
      checkJwt(authorization);
      return this.#asApp(call);
    }
    const token = call.token ?? refuse(401, 'Bad credentials');
    if (route === 'GET /installation/repositories') {
      return page(
        call,
        this.#visibleTo(token).map((one) => one.payload()),
        'repositories',
      );
    }
    if (route === 'GET /user') {
      return token.login.endsWith('[bot]')
        ? refuse(403, 'Resource not accessible by integration')
        : ok({ login: token.login });
    }
    if (route !== 'POST /graphql') return refuse(404, 'Not Found');
    const reviews = this.repositories.flatMap(({ pulls }) => pulls.flatMap((pull) => pull.reviews));
    const editor = reviews.find(({ id }) => `R_${id}` === body.variables?.id)?.editor;
    return ok({ data: { viewer: { login: token.login }, node: { editor: editor ? { login: editor } : null } } });
  }

  #asApp(call: Call): Reply {
    const { route, body } = call;
    const installations = [...new Set(this.repositories.map((one) => one.installation))];
    if (route === 'GET /app') return ok({ id: APP_ID, slug: APP_SLUG });
    if (route === 'GET /app/installations')
      return page(
        call,
        installations.map((id) => ({ id })),
      );
    const installation = installations.find((id) => route === `POST /app/installations/${id}/access_tokens`);
    if (installation === undefined) return refuse(404, 'Not Found');
    const permissions = body.permissions ?? MANIFEST.default_permissions;
    if (Object.keys(permissions).some((name) => !MANIFEST.default_permissions[name])) refuse(422, 'Not granted');
    const token = this.issueToken({
      login: `${APP_SLUG}[bot]`,
      permissions,
      installation,
      repositories: body.repository_ids,
    });
    return ok({ token, permissions, expires_at: new Date(Date.now() + 3_600_000).toISOString() }, 201);
  }
}

async function uploadPack({ method, body, token }: Call, { origin }: FakeRepository, protocol: string): Promise<Reply> {
  requirePermission(token!, 'contents:read');
  const advertise = method === 'GET';
  const args = ['upload-pack', '--stateless-rpc', ...(advertise ? ['--advertise-refs'] : []), origin.directory];
  const env = { PATH: process.env.PATH, GIT_PROTOCOL: protocol };
  const child = spawn('git', args, { env, stdio: ['pipe', 'pipe', 'ignore'] });
  child.stdin.on('error', () => {}).end(body);
  const type = `application/x-git-upload-pack-${advertise ? 'advertisement' : 'result'}`;
  return { status: 200, body: await buffer(child.stdout), headers: { 'content-type': type } };
}
