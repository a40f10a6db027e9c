import { describe, expect, it } from 'vitest';
import { ModelError } from '../../src/index.js';
import { agentOf, exampleAgent, scripted } from './support.js';

async function generate(...replies: (string | Error)[]) {
  const model = scripted(...replies);
  const answer = await (await exampleAgent({ model })).query('Write SQL to get monthly revenue');
  return { ...answer, data: answer.data as any, requests: model.requests };
}

describe('text-to-SQL', () => {
  it('tells the model of the best table first, and unwraps its reply', async () => {
    const { status, data, requests } = await generate(
      'Sure:\n```sql\nSELECT revenue FROM marts.daily_revenue;\n```\nEnjoy.',
    );
    expect(status).toBe('answered');
    expect(data).toMatchObject({
      sql: 'SELECT revenue FROM marts.daily_revenue;',
      attempts: 1,
      tables: ['marts.daily_revenue'],
      pii: [],
    });
    expect(requests[0]!.prompt).toMatch(/^Table marts.daily_revenue -- The figure.*built from staging.orders/);
    expect(requests[0]!.prompt).toContain('revenue -- made by sum(amount)');
  });

  it('gives an unknown column one retry', async () => {
    const { data, requests } = await generate(
      'SELECT takings FROM marts.daily_revenue',
      'SELECT revenue FROM daily_revenue',
    );
    expect(data).toMatchObject({ valid: true, attempts: 2 });
    expect(requests[1]!.prompt).toContain('Column takings is not in marts.daily_revenue');
  });

  it.each([
    ['SELECT takings FROM marts.daily_revenue', /Column takings/],
    ['SELECT revenue FROM sales', /Table sales is not in the project/],
    ['DELETE FROM raw.orders', /not one read-only SELECT/],
    ['SELECT id FROM raw.orders; DROP TABLE raw.orders', /not one read-only SELECT/],
    ['SELECT id INTO copy FROM raw.orders', /not one read-only SELECT/],
    ['WITH gone AS (DELETE FROM raw.orders RETURNING id) SELECT id FROM gone', /not one read-only SELECT/],
    ['I am sorry, Dave.', /not one read-only SELECT/],
  ])('fails %j after the retry', async (reply, problem) => {
    const { status, message, requests } = await generate(reply, reply);
    expect([status, requests.length]).toEqual(['failed', 2]);
    expect(message).toMatch(problem);
  });

  it('keeps the first draft when the retry fails', async () => {
    const { data } = await generate('SELECT takings FROM marts.daily_revenue', new ModelError('timeout', 'Too slow.'));
    expect(data).toMatchObject({ sql: 'SELECT takings FROM marts.daily_revenue', valid: false });
    expect(data.problems).toContain('The retry failed. Too slow.');
  });

  it('flags PII, behind a * too, and tells what is only read', async () => {
    const { data } = await generate("SELECT s.* FROM staging.customers s JOIN raw.customers r ON r.full_name = 'x'");
    expect(data.pii).toHaveLength(2);
    expect(data.pii).toContainEqual({ column: 'staging.customers.email', exposed: true, suspected: false });
    expect(data.pii).toContainEqual({ column: 'raw.customers.full_name', exposed: false, suspected: false });
  });

  it('says what it cannot verify', async () => {
    const agent = await agentOf('CREATE TABLE b AS SELECT x FROM a', { model: scripted('SELECT x, y FROM a') });
    expect((await agent.run('generate_sql', { question: 'y' })).data).toMatchObject({
      valid: true,
      unverified: ['a.y'],
    });
  });

  it('keeps to the budget, and keeps what was asked for', async () => {
    const filler = Array.from({ length: 200 }, (_, at) => `filler_${at} int`).join(', ');
    const tables = Array.from(
      { length: 20 },
      (_, at) => `CREATE TABLE t${at} (${filler}${at === 17 ? ', refund_total int' : ''});`,
    );
    const model = scripted('SELECT refund_total FROM t17');
    await (
      await agentOf(tables.join('\n'), { model, contextBudget: 600 })
    ).run('generate_sql', { question: 'sum of refunds' });
    const [schema] = model.requests[0]!.prompt.split('\n\nQuestion');
    expect(schema!.length).toBeLessThanOrEqual(600);
    expect(schema).toMatch(/^Table t17\n[^T]*refund_total/);
  });

  it('says that it takes a model', async () => {
    expect(await (await exampleAgent()).query('Write SQL to get monthly revenue')).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('takes a model'),
    });
  });

  it("adds a model's prose to an explanation, and keeps the facts without it", async () => {
    const agent = await exampleAgent({ model: scripted('It sums.', new ModelError('empty', 'Nothing came.')) });
    expect((await agent.query('explain daily_revenue')).data).toMatchObject({
      explanation: 'It sums.',
      generatedBy: 'tiny',
    });
    expect((await agent.query('explain daily_revenue')).message).toMatch(/revenue = sum\(amount\)[^]*Nothing came/);
  });
});
