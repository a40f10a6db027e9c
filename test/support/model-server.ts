import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export interface Received {
  url: string;
  headers: http.IncomingHttpHeaders;
  body: any;
  prompt: string;
}

export type Reply = { status?: number; headers?: Record<string, string>; body: unknown } | 'hang' | 'drop';

/** A chat completion, in the API's published shape. */
export const completion = (content: string | null, finish_reason = 'stop', refusal: string | null = null): Reply => ({
  body: {
    id: 'chatcmpl-1',
    object: 'chat.completion',
    created: 1,
    model: 'tiny',
    choices: [{ index: 0, message: { role: 'assistant', content, refusal }, finish_reason }],
    usage: { prompt_tokens: 1, completion_tokens: 1, total_tokens: 2 },
  },
});

export const apiError = (status: number, message: string, type: string, code: string | null, headers = {}): Reply => ({
  status,
  headers,
  body: { error: { message, type, param: null, code } },
});

/** A chat completions endpoint on loopback, until the test ends. */
export async function modelServer(answer: (request: Received, index: number) => Reply) {
  const requests: Received[] = [];
  const server = http.createServer(async (request, response) => {
    const body: any = await json(request);
    const received = { url: request.url!, headers: request.headers, body, prompt: body.messages.at(-1).content };
    const reply = answer(received, requests.push(received) - 1);
    if (reply === 'hang') return;
    if (reply === 'drop') return void request.socket.destroy();
    response.writeHead(reply.status ?? 200, { 'content-type': 'application/json', ...reply.headers });
    response.end(typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(async () => void (await close()));
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`, requests, close };
}
