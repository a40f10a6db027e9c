import type { FakeRepository } from './repository.ts';

export interface Token {
  login: string;
  permissions: Record<string, 'read' | 'write'>;
  installation?: number;
  repositories?: number[];
}

export interface Call {
  method: string;
  url: URL;
  /** `METHOD /path`, without the repository's own prefix. */
  route: string;
  body: any;
  token?: Token;
}

export interface RepositoryCall extends Call {
  token: Token;
  repository: FakeRepository;
}

export interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function refuse(status: number, message: string): never {
  throw new Refusal(status, message);
}

export const ok = (body?: unknown, status = body === undefined ? 204 : 200): Reply => ({ status, body });

/** A page of 30, or of at most 100, with a `link` header while there are more. */
export function page({ url }: Call, items: unknown[], field?: string): Reply {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
  const number = Number(url.searchParams.get('page') ?? 1);
  const slice = items.slice((number - 1) * size, number * size);
  const next = new URL(url);
  next.searchParams.set('page', String(number + 1));
  return {
    status: 200,
    body: field ? { total_count: items.length, [field]: slice } : slice,
    headers: number * size < items.length ? { link: `<${next}>; rel="next"` } : {},
  };
}

export function requirePermission(token: Token, needed: string): void {
  const [name = '', level] = needed.split(':');
  const held = name === 'metadata' ? 'read' : token.permissions[name];
  if (held !== level && held !== 'write') refuse(403, 'Resource not accessible by integration');
}
