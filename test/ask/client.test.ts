import { describe, expect, it } from 'vitest';
import { openAiModel, type OpenAiOptions } from '../../src/host/openai-client.js';
import { apiError, completion, modelServer, type Reply } from '../support/model-server.js';

const REQUEST = { system: 'Be brief.', prompt: 'Hello' };
const AT_ONCE = { 'retry-after-ms': '1' };
const LIMITED = apiError(429, 'Too many requests.', 'requests', 'rate_limit_exceeded', AT_ONCE);

async function clientOf(replies: Reply[], options: Partial<OpenAiOptions> = {}) {
  const server = await modelServer((_, index) => replies[index] ?? replies.at(-1)!);
  return { ...server, model: openAiModel({ url: server.url, model: 'tiny', ...options }) };
}

describe('the OpenAI-compatible client', () => {
  it('posts a chat completion request, and gives the content', async () => {
    const { model, requests } = await clientOf([completion('<think>Hm.</think>\n Hi ')], { apiKey: 'sk-1\n' });
    expect(await model.complete(REQUEST)).toBe('Hi');
    expect(requests[0]).toMatchObject({ url: '/v1/chat/completions', headers: { authorization: 'Bearer sk-1' } });
    const messages = [
      { role: 'system', content: 'Be brief.' },
      { role: 'user', content: 'Hello' },
    ];
    expect(requests[0]!.body).toEqual({ model: 'tiny', stream: false, messages });
  });

  it.each(['', '/', '/v1/', '/v1/chat/completions'])('takes a URL that ends in "%s", and no key', async (ending) => {
    const { url, requests } = await clientOf([completion('Hi')]);
    await openAiModel({ url: url.replace('/v1', ending), model: 'tiny' }).complete(REQUEST);
    expect(requests[0]!.url).toBe('/v1/chat/completions');
    expect(requests[0]!.headers.authorization).toBeUndefined();
  });

  it('tries again after a rate limit, an overload and a dropped connection', async () => {
    const overload = apiError(503, 'Overloaded.', 'server_error', null, { 'retry-after': '0' });
    const { model, requests } = await clientOf(['drop', LIMITED, overload, completion('Hi')]);
    expect(await model.complete(REQUEST)).toBe('Hi');
    expect(requests).toHaveLength(4);
  });

  it.each<[string, Reply, RegExp, number]>([
    ['rate-limit', LIMITED, /limiting requests.*HTTP 429.*Too many requests/, 4],
    ['rate-limit', apiError(429, 'Daily limit.', 'tokens', null, { 'retry-after': '3600' }), /in 3600 s/, 1],
    ['quota', apiError(429, 'Out of credit.', 'insufficient_quota', 'credit_balance_exhausted'), /no quota left/, 1],
    [
      'access',
      apiError(401, 'Bad key sk-1.', 'invalid_request_error', 'invalid_api_key'),
      /API key.*Bad key \*\*\*/,
      1,
    ],
    ['access', { status: 404, body: { error: 'model "tiny" not found' } }, /check the name "tiny"/, 1],
    ['access', { status: 307, headers: { location: '/elsewhere' }, body: '' }, /not followed/, 1],
    ['rejected', apiError(400, 'Too long.', 'invalid_request_error', 'context_length_exceeded'), /Too long/, 1],
    ['server', { status: 502, headers: AT_ONCE, body: '<h1>Bad\nGateway</h1>' }, /HTTP 502.*Bad Gateway/, 4],
    ['empty', completion(''), /empty reply/, 1],
    ['empty', completion(null), /empty reply/, 1],
    ['empty', { body: '' }, /empty reply/, 1],
    ['malformed', { body: '{"choices": [' }, /no chat completion/, 1],
    ['malformed', { body: { choices: [] } }, /no chat completion/, 1],
    ['malformed', { body: 'null' }, /no chat completion/, 1],
    ['malformed', { body: 'x'.repeat(5e6) }, /more than 4 MB/, 1],
    ['malformed', completion('SELECT a FR', 'length'), /length limit/, 1],
    ['rejected', completion(null, 'stop', 'I cannot.'), /declined.*I cannot/, 1],
    ['rejected', completion('', 'content_filter'), /content filter/, 1],
  ])('reports %s (case %#)', async (fault, reply, message, attempts) => {
    const { model, requests } = await clientOf([reply], { apiKey: 'sk-1' });
    await expect(model.complete(REQUEST)).rejects.toMatchObject({ fault, message: expect.stringMatching(message) });
    expect(requests).toHaveLength(attempts);
  });

  it('gives up on a server that does not answer, or is gone', async () => {
    const { model } = await clientOf(['hang'], { timeoutMs: 50 });
    await expect(model.complete(REQUEST)).rejects.toMatchObject({ fault: 'timeout' });
    const gone = await clientOf([]);
    await gone.close();
    await expect(gone.model.complete(REQUEST)).rejects.toMatchObject({ fault: 'unreachable' });
  });

  it("stops on the caller's signal", async () => {
    const { model } = await clientOf(['hang']);
    await expect(model.complete({ ...REQUEST, signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });

  it('has no default endpoint, and refuses one that is no plain web address', () => {
    for (const url of ['', 'localhost:11434'])
      expect(() => openAiModel({ url, model: 'm' })).toThrow(/must start with/);
    expect(() => openAiModel({ url: 'http://a:b@127.0.0.1/', model: 'm' })).toThrow(/key apart/);
  });
});
