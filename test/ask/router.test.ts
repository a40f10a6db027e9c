import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ModelError } from '../../src/index.js';
import { agentOf, exampleAgent, scripted } from './support.js';

const agent = await exampleAgent();

describe('the rules', () => {
  it('place every phrasing in questions.tsv', async () => {
    const lines = fs
      .readFileSync('test/ask/questions.tsv', 'utf8')
      .split('\n')
      .filter((line) => /^\w/.test(line));
    const misses = [];
    for (const [tool, ids, question] of lines.map((line) => line.split('\t') as [string, string, string])) {
      const answer = await agent.query(question);
      const got = answer.status === 'ambiguous' ? 'ambiguous' : (answer.tool ?? 'none');
      const named = answer.candidates ?? Object.values(answer.arguments ?? {});
      if (got !== tool || !ids.split(' ').every((id) => !id || named.includes(id)))
        misses.push({ question, got, named });
    }
    expect(lines.length).toBeGreaterThan(600);
    expect(misses).toEqual([]);
  });

  it.each([
    ['What tables are available?', 'list_tables', 3],
    ['Where does analytics.revenue.total_revenue come from?', 'trace_backward', 1],
    ['What depends on raw.orders.amount?', 'trace_forward', 2],
    ['Find columns named customer', 'search_columns', 3],
  ])('answer %j where no DDL lists the sources', async (question, tool, entries) => {
    const bare = await agentOf(`
      CREATE TABLE staging.orders AS SELECT customer_id, amount FROM raw.orders;
      CREATE TABLE analytics.revenue AS SELECT customer_id, sum(amount) AS total_revenue FROM staging.orders GROUP BY 1;`);
    expect(await bare.query(question)).toMatchObject({ status: 'answered', tool, data: { length: entries } });
  });

  it('ask which is meant when several fit', async () => {
    expect(await agent.query('where does email go?')).toMatchObject({
      status: 'ambiguous',
      tool: 'trace_forward',
      message: '"email" fits several. Which do you mean?\n  raw.customers.email\n  staging.customers.email',
    });
  });

  it('ask for a name that is missing, and say when one is unknown', async () => {
    expect(await agent.query('Where does it come from?')).toMatchObject({ status: 'ambiguous', candidates: [] });
    const { status, message } = await agent.query('What depends on raw.orders.zzz?');
    expect([status, message]).toEqual(['failed', expect.stringContaining('There is no column "raw.orders.zzz"')]);
  });

  it.each(['', 'help', 'tell me a joke', '???', 'x '.repeat(20_000)])(
    'say what can be asked (case %#)',
    async (question) => {
      expect(await agent.query(question)).toMatchObject({
        status: 'not-understood',
        message: expect.stringContaining('Who owns'),
      });
    },
  );

  it('own up to a guess', async () => {
    expect((await agent.query('revenue, huh, blah')).message).toContain('This is a guess');
  });

  it.each([
    ['where does source come from', 'trace_backward', 'report.source'],
    ['what uses the owner column in leads', 'trace_forward', 'leads.origin_owner'],
    ['is it safe to delete last name', 'what_breaks', 'leads.last_name'],
    ['report source upstream', 'trace_backward', 'report.source'],
    ['who owns report', 'get_owners', 'report'],
    ['can I drop path from leads', 'what_breaks', 'leads.path'],
    ['what is the source of report.größe', 'trace_backward', 'report.größe'],
  ])('tell a name from the same everyday word: %s', async (question, tool, id) => {
    const awkward = await agentOf(`
      CREATE TABLE leads (channel text, origin_owner text, path text, last_name text);
      CREATE TABLE report AS SELECT channel AS source, origin_owner AS rep, length(path) AS größe FROM leads;`);
    const answer = await awkward.query(question);
    expect([answer.tool, ...Object.values(answer.arguments ?? {})]).toEqual([tool, id]);
  });
});

describe('the hand-over', () => {
  const VAGUE = 'give me the lay of the land';

  it('is not used for what the rules place', async () => {
    const model = scripted();
    expect(await (await exampleAgent({ model })).query('list tables')).toMatchObject({ routedBy: 'rules' });
    expect(model.requests).toEqual([]);
  });

  it.each([
    [
      '```json\n{"tool": "get_table_schema", "arguments": {"table": "daily_revenue", "limit": null}}\n```',
      'get_table_schema',
    ],
    ['list_tables', 'list_tables'],
    ['{"tool": "list_tables", "arguments": {"colour": "red"}}', 'list_tables'],
  ])('runs the tool in the reply %j', async (reply, tool) => {
    const answer = await (await exampleAgent({ model: scripted(reply) })).query(VAGUE);
    expect(answer).toMatchObject({ status: 'answered', routedBy: 'model', tool });
  });

  it.each(['{"tool": "none"}', '{"tool": "constructor"}', 'The land is flat.'])(
    'takes %j for no choice',
    async (reply) => {
      expect(await (await exampleAgent({ model: scripted(reply) })).query(VAGUE)).toMatchObject({
        status: 'not-understood',
      });
    },
  );

  it("reports the model's failure", async () => {
    const model = scripted(new ModelError('timeout', 'Too slow.'));
    expect(await (await exampleAgent({ model })).query(VAGUE)).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('Too slow.'),
    });
  });
});
