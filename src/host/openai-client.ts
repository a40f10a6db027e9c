import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '../project/usage-error.js';
import { clip, visible } from '../report/safe-text.js';
import { type LanguageModel, ModelError, type ModelFault, type ModelRequest } from './language-model.js';

export interface OpenAiOptions {
  /** What stands before `/chat/completions`, such as `http://localhost:11434/v1`. There is no default. */
  readonly url: string;
  readonly model: string;
  readonly apiKey?: string;
  /** For one request. Default: 120,000. */
  readonly timeoutMs?: number;
  /** After a rate limit, a server's fault or a dropped connection. Default: 3. */
  readonly retries?: number;
  /** Default: the server's own, since some models refuse any other. */
  readonly temperature?: number;
}

interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
}

interface ReplyBody {
  readonly choices?: readonly {
    readonly finish_reason?: unknown;
    readonly message?: { readonly content?: unknown; readonly refusal?: unknown };
  }[];
  readonly error?: string | { readonly message?: unknown; readonly type?: unknown; readonly code?: unknown };
}

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 60_000;
const LARGEST_REPLY = 4_000_000;
const QUOTED = 300;

/** A model behind the chat completions API, which OpenAI, Ollama and most other servers offer. */
export function openAiModel(options: OpenAiOptions): LanguageModel {
  return new OpenAiClient(options);
}

class OpenAiClient implements LanguageModel {
  readonly name: string;
  readonly #options: OpenAiOptions;
  readonly #url: URL;

  constructor(options: OpenAiOptions) {
    this.#url = completionsUrl(options.url);
    if (!options.model) throw new UsageError('Name the model that the endpoint is to use.');
    // `fetch` would quote such a key in its error.
    if (/[^ -~]/.test(options.apiKey?.trim() ?? '')) throw new UsageError('The API key must be one line of ASCII.');
    this.#options = { ...options, apiKey: options.apiKey?.trim() };
    this.name = options.model;
  }

  async complete(request: ModelRequest): Promise<string> {
    for (let attempt = 0; ; attempt++) {
      const reply = await this.#post(request);
      if (reply && reply.status < 300) return this.#contentOf(reply.text);
      const error = reply ? this.#refusalOf(reply) : this.#error('server', 'closed the connection before it answered.');
      const wait = (reply && askedWait(reply.headers)) ?? FIRST_WAIT_MS * 2 ** attempt * (1 + Math.random() / 4);
      const passes = error.fault === 'rate-limit' || error.fault === 'server';
      if (!passes || attempt >= (this.#options.retries ?? 3) || wait > LONGEST_WAIT_MS) throw error;
      await sleep(wait, undefined, { signal: request.signal });
    }
  }

  /** Nothing, when the connection was dropped. */
  async #post({ system, prompt, signal }: ModelRequest): Promise<Reply | undefined> {
    const { model, apiKey, temperature, timeoutMs = 120_000 } = this.#options;
    const messages = [
      { role: 'system', content: system },
      { role: 'user', content: prompt },
    ];
    const timeout = AbortSignal.timeout(timeoutMs);
    try {
      const response = await fetch(this.#url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...(apiKey && { authorization: `Bearer ${apiKey}` }) },
        body: JSON.stringify({ model, messages, temperature, stream: false }),
        // A redirect would send the project's SQL to a place that the user has not named.
        redirect: 'manual',
        signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
      });
      return { status: response.status, headers: response.headers, text: await this.#bodyOf(response) };
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof ModelError) throw error;
      if (timeout.aborted) throw this.#error('timeout', `did not answer within ${timeoutMs / 1000} s.`);
      const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      if (code === 'UND_ERR_SOCKET' || code === 'ECONNRESET') return undefined;
      throw this.#error('unreachable', `cannot be reached (${code ?? message}). Check the URL, and that it is up.`);
    }
  }

  async #bodyOf(response: Response): Promise<string> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      if ((size += chunk.length) > LARGEST_REPLY) throw this.#error('malformed', 'sent a reply of more than 4 MB.');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks).toString();
  }

  #contentOf(text: string): string {
    if (text.trim() === '') throw this.#error('empty', 'sent an empty reply.');
    const { message, finish_reason: ending } = parseBody(text)?.choices?.[0] ?? {};
    const content = message?.content ?? '';
    if (!message || typeof content !== 'string') throw this.#error('malformed', 'sent no chat completion.', text);
    if (typeof message.refusal === 'string' && message.refusal) {
      throw this.#error('rejected', 'declined to answer.', message.refusal);
    }
    if (ending === 'length') throw this.#error('malformed', 'reached its length limit before it had finished.');
    if (ending === 'content_filter') throw this.#error('rejected', 'had its reply stopped by a content filter.');
    // Some reasoning models put their thoughts before the answer.
    const answer = content.replace(/^\s*<think>.*?<\/think>/s, '').trim();
    if (answer === '') throw this.#error('empty', 'sent an empty reply.');
    return answer;
  }

  #refusalOf({ status, headers, text }: Reply): ModelError {
    const { error = text } = parseBody(text) ?? {};
    const { message, type, code } = typeof error === 'string' ? { message: error, type: '', code: '' } : (error ?? {});
    const fail = (fault: ModelFault, what: string): ModelError =>
      this.#error(fault, `${what} (HTTP ${status}).`, typeof message === 'string' ? message : text);
    if (status < 400) return fail('access', 'redirects elsewhere, which is not followed: name the final URL');
    if (status === 401 || status === 403) return fail('access', 'refused access: check the API key');
    if (status === 404) return fail('access', `was not found: check the name "${this.name}", and the URL's /v1`);
    if ([type, code].includes('insufficient_quota')) return fail('quota', 'has no quota left for this account');
    if (status === 429) {
      const wait = Math.ceil((askedWait(headers) ?? 0) / 1000);
      return fail('rate-limit', `is limiting requests: try again ${wait > 0 ? `in ${wait} s` : 'later'}`);
    }
    return status >= 500 || status === 408 ? fail('server', 'failed') : fail('rejected', 'rejected the request');
  }

  #error(fault: ModelFault, what: string, said = ''): ModelError {
    const { apiKey } = this.#options;
    const quoted = visible(clip((apiKey ? said.replaceAll(apiKey, '***') : said).trim(), QUOTED));
    return new ModelError(fault, `The model at ${this.#url.origin} ${what}${quoted && ` It said: ${quoted}`}`);
  }
}

function completionsUrl(given: string): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new UsageError("The model's URL must start with http:// or https://, as in http://localhost:11434/v1.");
  }
  if (url.username || url.password) throw new UsageError("Give the API key apart, not in the model's URL.");
  const base = url.pathname.replace(/\/+$/, '').replace(/\/chat\/completions$/, '');
  url.pathname = `${base || '/v1'}/chat/completions`;
  return url;
}

function parseBody(text: string): ReplyBody | undefined {
  try {
    return (JSON.parse(text) as ReplyBody | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** `Retry-After` holds seconds or a date. */
function askedWait(headers: Headers): number | undefined {
  const after = headers.get('retry-after') ?? '';
  const waits = [parseFloat(headers.get('retry-after-ms') ?? ''), after ? Number(after) * 1000 : NaN];
  const wait = [...waits, Date.parse(after) - Date.now()].find((value) => !Number.isNaN(value));
  return wait === undefined ? undefined : Math.max(0, wait);
}
