import { describe, expect, it } from 'vitest';
import { type Answer, LineageAgent, Pipeline } from '../../src/index.js';
import { agentOf, exampleAgent } from './support.js';

const agent = await exampleAgent();
const rows = (answer: Answer) => answer.data as any[];
const ids = (answer: Answer) => rows(answer).map(({ id }) => id);
const effects = (answer: Answer) =>
  rows(answer)
    .map(({ id, effect }) => `${id} ${effect}`)
    .sort();

describe('the tools', () => {
  it('trace a column to its sources, with their paths', async () => {
    const answer = await agent.run('trace_backward', { table: 'daily_revenue', column: 'Revnue' });
    expect(answer.arguments).toEqual({ column: 'marts.daily_revenue.revenue' });
    expect(ids(answer).sort()).toEqual(['raw.orders.shipping_fee', 'raw.orders.subtotal']);
    expect(rows(answer)[0].path.slice(1)).toEqual(['staging.orders.amount', 'marts.daily_revenue.revenue']);
  });

  it('trace forward by value, and name the rows that a column decides', async () => {
    const answer = await agent.run('trace_forward', { column: 'raw.orders.status' });
    expect(ids(answer)).toEqual(['staging.orders.status']);
    expect(answer.message).toContain('decides the rows of staging.orders, marts.daily_revenue');
  });

  it('trace a whole table', async () => {
    const answer = await agent.run('trace_backward', { table: 'daily_revenue' });
    expect(answer.data).toMatchObject([
      { id: 'staging.orders', direct: true },
      { id: 'raw.orders', direct: false },
    ]);
  });

  it('trace a column that only a * stands for', async () => {
    const starry = await agentOf('CREATE TABLE a AS SELECT * FROM src; CREATE TABLE b AS SELECT * FROM a;');
    expect(ids(await starry.query('what depends on src.phone'))).toEqual(['a.phone', 'b.phone']);
  });

  it('find a path either way, or say that there is none', async () => {
    const back = await agent.run('get_lineage_path', { from: 'revenue', to: 'subtotal' });
    expect(back.message).toContain('It runs the other way');
    expect(rows(back).map(({ expression }) => expression)).toEqual(['subtotal + shipping_fee', 'sum(amount)']);
    const none = await agent.run('get_lineage_path', { from: 'raw.orders.status', to: 'revenue' });
    expect(none).toMatchObject({
      data: [],
      message: expect.stringContaining('decides which rows reach marts.daily_revenue'),
    });
  });

  it('list tables by kind and pattern, in pages', async () => {
    expect(ids(await agent.run('list_tables', { kind: 'source' }))).toEqual(['raw.customers', 'raw.orders']);
    const page = await agent.run('list_tables', { pattern: 'marts.*', limit: 1, offset: 1 });
    expect(page).toMatchObject({ data: [{ id: 'marts.customer_value' }], total: 3, nextOffset: 2 });
  });

  it("give a table's schema", async () => {
    const { message } = await agent.run('get_table_schema', { table: 'raw.customers' });
    expect(message).toMatch(/email \(text, PII.*\): Login address/i);
  });

  it('search names, then descriptions, then with slips mended', async () => {
    expect(ids(await agent.run('search_columns', { pattern: 'ship*' }))).toEqual(['raw.orders.shipping_fee']);
    expect(ids(await agent.run('search_columns', { pattern: 'login' }))).toEqual(['raw.customers.email']);
    expect(ids(await agent.run('search_columns', { pattern: 'discuont' }))).toEqual(['raw.orders.discount']);
    expect(ids(await agent.run('search_columns', { pattern: 'zebra' }))).toEqual([]);
    expect((await agent.run('search_columns', { pattern: 'zebra fee' })).message).toMatch(
      /^1 column matching only part of/,
    );
  });

  it('order what a table needs', async () => {
    const order = rows(await agent.run('get_execution_order', { table: 'daily_revenue' }));
    expect(order.map(({ level, id }) => `${level} ${id}`)).toEqual([
      '1 raw.orders',
      '2 staging.orders',
      '3 marts.daily_revenue',
    ]);
  });

  it('find PII with its source', async () => {
    expect(ids(await agent.run('find_pii_columns'))).toEqual([
      'raw.customers.full_name',
      'raw.customers.email',
      'staging.customers.email',
    ]);
    const staged = await agent.run('find_pii_columns', { table: 'staging' });
    expect(staged.data).toMatchObject([{ id: 'staging.customers.email', source: 'raw.customers.email' }]);
  });

  it('name owners', async () => {
    expect((await agent.run('get_owners', { table: 'carrier volume' })).message).toBe(
      'marts.carrier_volume is owned by logistics.',
    );
    expect(ids(await agent.run('get_owners', { owner: 'finance' }))).toEqual([
      'marts.daily_revenue',
      'marts.daily_revenue.revenue',
    ]);
  });

  it('tell what fails, what disappears and what is blocked without a column', async () => {
    const shop = await agentOf(`
      CREATE TABLE t (a int, b int, c int);
      CREATE VIEW star AS SELECT * /* b */ FROM t;
      CREATE TABLE filtered AS SELECT a FROM star WHERE b > 0;
      CREATE TABLE later AS SELECT a FROM filtered;
      CREATE TABLE spared AS SELECT a FROM star;
      CREATE TABLE archive (x int, y int, z int);
      INSERT INTO archive SELECT * FROM t;`);
    expect(effects(await shop.run('what_breaks', { column: 't.b' }))).toEqual([
      'archive fails',
      'filtered fails',
      'later blocked',
      'star.b disappears',
    ]);
    expect(effects(await shop.run('what_breaks', { table: 'filtered' }))).toEqual(['later fails']);
    expect((await shop.run('what_breaks', { column: 'later.a' })).message).toBe(
      'Nothing in this project would break without later.a.',
    );
  });

  it('block no reader for the sake of a query that only fills the column', async () => {
    expect(effects(await agent.run('what_breaks', { column: 'discount' }))).toEqual(['raw.orders fails']);
  });

  it('explain SQL with no model', async () => {
    const sql = "SELECT upper(email) AS shout, nope FROM staging.customers WHERE country = 'DE'";
    expect((await agent.run('explain_query', { sql })).data).toMatchObject({
      reads: ['staging.customers'],
      columns: [{ name: 'shout', expression: 'upper(email)', sources: ['staging.customers.email'] }, { name: 'nope' }],
      rowInputs: [expect.stringContaining('staging.customers.country')],
      warnings: [expect.stringContaining('Column nope'), 'PII: staging.customers.email reaches the result.'],
    });
  });

  it('answer wrong calls with what is wrong', async () => {
    expect((await agent.run('trace_back' as any)).message).toContain('There is no tool "trace_back"');
    expect((await agent.run('list_tables', { limit: 0 })).message).toContain('limit');
    expect((await agent.run('trace_forward')).message).toBe('Name a column or a table.');
    expect((await agent.run('review_changes')).message).toContain('no work tree');
    expect((await agent.run('get_table_schema', { table: 'orders' })).candidates).toEqual([
      'raw.orders',
      'staging.orders',
    ]);
  });

  it('see metadata that is set later', async () => {
    const pipeline = await Pipeline.fromSqlString('CREATE TABLE b AS SELECT x FROM a');
    const live = new LineageAgent(pipeline);
    expect(ids(await live.run('find_pii_columns'))).toEqual([]);
    pipeline.getColumn('a', 'x')!.pii = true;
    expect(ids(await live.run('find_pii_columns'))).toEqual(['a.x', 'b.x']);
  });

  it('have JSON Schemas', async () => {
    const tools = await agent.tools();
    expect(tools).toHaveLength(13);
    expect(tools.find(({ name }) => name === 'get_lineage_path')?.inputSchema).toMatchObject({
      required: ['from', 'to'],
    });
  });
});
