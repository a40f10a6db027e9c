import { createHmac, timingSafeEqual } from 'node:crypto';
import http from 'node:http';
import type { Logger } from 'pino';
import { jobFor } from './deliveries.js';
import { type Job, keyOf } from './jobs/model.js';
import type { Metrics } from './metrics.js';

const WEBHOOKS = '/api/github/webhooks';
/** Several times the largest event that we handle. */
const MOST_BYTES = 2 * 1024 * 1024;
/** GitHub gives up on a delivery after this long. */
const REQUEST_MS = 10_000;

const STATUS = { queued: 202, ignored: 200, malformed: 400, unsigned: 401, 'too-large': 413, unavailable: 503 };
type Outcome = keyof typeof STATUS;

export interface ServerParts {
  /** Absent in a process that takes no deliveries. */
  readonly secret?: string;
  readonly log: Logger;
  readonly metrics: Metrics;
  accept(job: Job): Promise<void>;
  /** What keeps this process from doing its work, if anything does. */
  trouble(): string | undefined;
}

/** Nothing, when the body is too large. The rest is then read and dropped, so that the sender gets our answer. */
function readBody(request: http.IncomingMessage): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= MOST_BYTES) return void chunks.push(chunk);
      chunks.length = 0;
      resolve(undefined);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', reject);
  });
}

function isSigned(body: Buffer, signature: unknown, secret: string): boolean {
  const expected = Buffer.from(`sha256=${createHmac('sha256', secret).update(body).digest('hex')}`);
  const given = Buffer.from(String(signature));
  return given.length === expected.length && timingSafeEqual(given, expected);
}

async function receive(request: http.IncomingMessage, secret: string, parts: ServerParts): Promise<Outcome> {
  const body = await readBody(request);
  if (body === undefined) return 'too-large';
  if (!isSigned(body, request.headers['x-hub-signature-256'], secret)) return 'unsigned';
  const event = String(request.headers['x-github-event']);
  const log = parts.log.child({ delivery: request.headers['x-github-delivery'], event });
  let job: Job | undefined;
  try {
    job = jobFor(event, JSON.parse(body.toString()));
  } catch (error) {
    log.warn({ cause: (error as Error).message.slice(0, 500) }, 'malformed delivery');
    return 'malformed';
  }
  if (!job) return 'ignored';
  try {
    await parts.accept(job);
  } catch (error) {
    log.error({ cause: (error as Error).message }, 'delivery not queued');
    return 'unavailable';
  }
  log.info({ job: keyOf(job) }, 'delivery queued');
  return 'queued';
}

type Reply = readonly [status: number, body: string, type?: string];

const json = (status: number, value: object): Reply => [status, `${JSON.stringify(value)}\n`];

async function route(request: http.IncomingMessage, parts: ServerParts): Promise<Reply> {
  const { secret, metrics, log } = parts;
  const asked = `${request.method === 'HEAD' ? 'GET' : request.method} ${request.url?.split('?')[0]}`;
  if (asked === `POST ${WEBHOOKS}` && secret !== undefined) {
    const stop = metrics.replySeconds.startTimer();
    const outcome = await receive(request, secret, parts);
    if (outcome === 'unsigned' || outcome === 'too-large') log.warn({ outcome }, 'delivery refused');
    metrics.deliveries.inc({ outcome });
    stop();
    return json(STATUS[outcome], { outcome });
  }
  if (asked === 'GET /healthz') return json(200, { status: 'ok' });
  if (asked === 'GET /readyz') return json(parts.trouble() ? 503 : 200, { status: parts.trouble() ?? 'ok' });
  if (asked === 'GET /metrics') return [200, await metrics.registry.metrics(), metrics.registry.contentType];
  return json(404, { status: 'not found' });
}

export function createServer(parts: ServerParts): http.Server {
  const limits = { requestTimeout: REQUEST_MS, headersTimeout: REQUEST_MS, connectionsCheckingInterval: 2000 };
  return http.createServer(limits, (request, response) => {
    void route(request, parts)
      .catch((error: unknown): Reply => {
        parts.log.warn({ cause: String(error) }, 'request failed');
        return json(500, { status: 'error' });
      })
      .then(([status, body, type = 'application/json']) =>
        response.writeHead(status, { 'content-type': type }).end(body),
      );
  });
}
