import { createPrivateKey } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import { COMMENT_MODES } from '../api/publish/comment.js';
import { UsageError } from '../project/usage-error.js';

/** A message never repeats the value, which may be a secret. */
type Parse<T> = (text: string) => T;

interface Setting<T> {
  readonly variable: string;
  readonly about: string;
  readonly parse: Parse<T>;
  /** Absent when the setting is required. */
  readonly fallback?: string;
}

function setting<T>(variable: string, about: string, parse: Parse<T>, fallback?: string): Setting<T> {
  return { variable, about, parse, fallback };
}

const whole =
  (least: number, most: number): Parse<number> =>
  (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new Error(`must be a whole number from ${least} to ${most}`);
  };

const oneOf =
  <Choice extends string>(...choices: readonly Choice[]): Parse<Choice> =>
  (text) => {
    const choice = choices.find((candidate) => candidate === text);
    if (choice === undefined) throw new Error(`must be one of ${choices.join(', ')}`);
    return choice;
  };

const url =
  (...schemes: string[]): Parse<string> =>
  (text) => {
    if (URL.canParse(text) && schemes.some((scheme) => text.startsWith(scheme))) return text.replace(/\/$/, '');
    throw new Error(`must be a URL that starts with ${schemes.join(' or ')}`);
  };

/** Hosts keep a PEM in many ways: as it is, with `\n` spelled out, in base64, or as a mounted file. */
function privateKey(text: string): string {
  try {
    const decoded = (): string =>
      (fs.existsSync(text) ? fs.readFileSync(text) : Buffer.from(text, 'base64')).toString();
    const key = createPrivateKey(text.includes('-----BEGIN') ? text.replaceAll('\\n', '\n') : decoded());
    if (key.asymmetricKeyType === 'rsa') return key.export({ type: 'pkcs8', format: 'pem' }).toString();
  } catch {
    // OpenSSL's own message helps nobody.
  }
  throw new Error('must be an RSA private key: the PEM itself, the PEM in base64, or the path of its file');
}

const SETTINGS = {
  appId: setting('APP_ID', "the App's id", whole(1, Number.MAX_SAFE_INTEGER)),
  privateKey: setting('PRIVATE_KEY', "the App's key: a PEM, a PEM in base64, or a path", privateKey),
  webhookSecret: setting('WEBHOOK_SECRET', 'signs each delivery', String),
  host: setting('HOST', 'the address to listen on', String, '127.0.0.1'),
  port: setting('PORT', 'the port to listen on', whole(0, 65_535), '3000'),
  apiUrl: setting('GITHUB_API_URL', "GitHub's API", url('https://', 'http://'), 'https://api.github.com'),
  redisUrl: setting('REDIS_URL', 'keeps the queue in Redis', (text) => text && url('redis://', 'rediss://')(text), ''),
  role: setting('ROLE', 'all, or with Redis: receiver or worker', oneOf('all', 'receiver', 'worker'), 'all'),
  comment: setting('COMMENT', `when to comment: ${COMMENT_MODES.join(', ')}`, oneOf(...COMMENT_MODES), 'on-change'),
  requestReviews: setting(
    'REQUEST_REVIEWS',
    'ask impacted owners',
    (text) => oneOf('true', 'false')(text) === 'true',
    'false',
  ),
  concurrency: setting('CONCURRENCY', 'jobs at a time', whole(1, 256), '2'),
  memoryMb: setting('REVIEW_MEMORY_MB', "one review's memory cap", whole(32, 1_000_000), '2048'),
  deadlineSeconds: setting('REVIEW_TIMEOUT_SECONDS', "one review's deadline", whole(1, 3000), '300'),
  cacheDirectory: setting('CACHE_DIR', 'where git objects are kept', String, os.tmpdir()),
  cacheMb: setting('CACHE_MB', 'how much of them is kept', whole(0, 100_000_000), '2048'),
  catchUpMinutes: setting(
    'CATCH_UP_MINUTES',
    'between searches for missed work; 0: only at the start',
    whole(0, 10_080),
    '60',
  ),
  drainSeconds: setting('DRAIN_SECONDS', 'how long work may go on after SIGTERM', whole(0, 3600), '25'),
  logLevel: setting('LOG_LEVEL', 'debug, info, warn or error', oneOf('debug', 'info', 'warn', 'error'), 'info'),
};

export type Settings = { readonly [Key in keyof typeof SETTINGS]: ReturnType<(typeof SETTINGS)[Key]['parse']> };

/** Names every setting that is missing or malformed, at once. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const faults: string[] = [];
  const entries = Object.entries(SETTINGS).map(([key, { variable, about, parse, fallback }]) => {
    const text = environment[variable]?.trim() || fallback;
    try {
      if (text === undefined) throw new Error(`is not set (${about})`);
      return [key, parse(text)];
    } catch (error) {
      faults.push(`${variable} ${(error as Error).message}.`);
      return [key, undefined];
    }
  });
  const settings = Object.fromEntries(entries) as Settings;
  if (['receiver', 'worker'].includes(settings.role) && settings.redisUrl === '') {
    faults.push(`ROLE ${settings.role} needs REDIS_URL, since receivers and workers meet in Redis.`);
  }
  if (faults.length > 0) throw new UsageError(faults.join('\n'));
  return settings;
}

export function describeSettings(): string {
  const line = ({ variable, about, fallback }: Setting<unknown>): string =>
    `  ${variable.padEnd(23)} ${about}${fallback === '' ? '' : ` (${fallback ?? 'required'})`}`;
  return Object.values(SETTINGS).map(line).join('\n');
}
