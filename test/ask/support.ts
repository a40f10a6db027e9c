import { type AgentOptions, LineageAgent, type ModelRequest, Pipeline } from '../../src/index.js';

export const EXAMPLE = '__fixtures__/example/base';

export const exampleAgent = async (options?: AgentOptions) =>
  new LineageAgent(await Pipeline.fromProject(EXAMPLE), options);

export const agentOf = async (sql: string, options?: AgentOptions) =>
  new LineageAgent(await Pipeline.fromSqlString(sql, { dialect: 'postgres' }), options);

/** A model that gives these replies in turn, and throws those that are errors. */
export function scripted(...replies: (string | Error)[]) {
  const requests: ModelRequest[] = [];
  const complete = async (request: ModelRequest) => {
    const reply = replies[requests.push(request) - 1] ?? new Error('One request too many.');
    if (reply instanceof Error) throw reply;
    return reply;
  };
  return { name: 'tiny', complete, requests };
}
