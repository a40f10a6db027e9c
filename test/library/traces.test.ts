import { beforeAll, describe, expect, test, vi } from 'vitest';
import { Pipeline } from '../../src/index.js';
import { arrows, ids, shop } from './shop.js';

let pipeline: Pipeline;
beforeAll(async () => {
  pipeline = await shop();
});

describe('look-ups', () => {
  test('a column tells how it is made', () => {
    const total = pipeline.getColumn('mart.spend', 'total')!;
    expect(total).toBe(pipeline.columns.get('mart.spend.total'));
    expect([total.expression, total.operation, total.queryId, total.line]).toEqual([
      'sum(euros)',
      'aggregate',
      'spend',
      3,
    ]);
    const computed = ['mart.spend.total', 'mart.spend.sales', 'mart.spend.buyer', 'raw.sales.id'];
    expect(computed.map((id) => pipeline.columns.get(id)?.isComputed())).toEqual([true, true, false, false]);
    expect(JSON.parse(JSON.stringify(total))).toMatchObject({ id: 'mart.spend.total', pii: false, tags: [] });
  });

  test('take any letter case, an ending, and a query', () => {
    expect(pipeline.getColumn('SPEND', 'Total')?.id).toBe('mart.spend.total');
    expect(pipeline.getColumn('mart.spend', 'total', 'letters')?.id).toBe('mart.spend.total');
    expect(pipeline.getColumn('mart.spend', 'total', 'towns')).toBeUndefined();
    expect(pipeline.getColumn('mart.spend', 'nope')).toBeUndefined();
    expect(pipeline.getColumn('sales', 'id')).toBeUndefined();
  });

  test('a slip gets the nearest names', () => {
    expect(() => pipeline.traceColumnForward('mart.spend', 'totl')).toThrow('no column "totl". Did you mean total?');
    expect(() => pipeline.buildSubpipeline('mart.spent')).toThrow('Did you mean mart.spend');
    expect(() => pipeline.traceColumnForward('sales', 'id')).toThrow('could be raw.sales or stage.sales');
  });
});

describe('traces', () => {
  test('backward gives the last sources, and forward all that is reached', () => {
    expect(ids(pipeline.traceColumnBackward('mart.letters', 'total'))).toEqual(['raw.sales.cents']);
    expect(pipeline.traceColumnBackward('mart.spend', 'sales')).toEqual([]);
    expect(ids(pipeline.traceColumnForward('raw.sales', 'cents'))).toEqual([
      'stage.sales.cents',
      'mart.spend.total',
      'mart.letters.total',
    ]);
  });

  test('a full one has the CTE hops, unless they are not wanted', () => {
    const { nodes, edges } = pipeline.traceColumnBackwardFull('mart.spend', 'total');
    expect(ids(nodes)).toEqual(['mart.spend.total', 'spend:paid.euros', 'stage.sales.cents', 'raw.sales.cents']);
    expect(nodes[1]).toMatchObject({ layer: 'cte', table: 'paid', expression: 'cents / 100' });
    expect(edges.map((edge) => edge.queryId)).toEqual(['spend', 'spend', 'sales']);
    expect(arrows(pipeline.traceColumnBackwardFull('mart.spend', 'total', { includeCtes: false }).edges)).toEqual([
      'stage.sales.cents > mart.spend.total',
      'raw.sales.cents > stage.sales.cents',
    ]);
    expect(ids(pipeline.traceColumnForwardFull('stage.sales', 'cents').nodes)).toEqual([
      'stage.sales.cents',
      'spend:paid.euros',
      'mart.spend.total',
      'mart.letters.total',
    ]);
  });

  test('a full one does not mix up the fields of a struct', async () => {
    const packed = await Pipeline.fromDict(
      { t: 'with c as (select struct(a, b) as s from src) select s.a as x, s.b as y from c' },
      { dialect: 'bigquery' },
    );
    const { nodes } = packed.traceColumnBackwardFull('t', 'x');
    expect(ids(nodes.filter(({ layer }) => layer === 'table'))).toEqual(['t.x', 'src.a']);
  });

  test('go through a * over an unknown table', async () => {
    const starred = await Pipeline.fromDict({
      a: 'with c as (select * from src) select * from c',
      b: 'select x, amount from a',
    });
    expect(ids(starred.traceColumnBackward('b', 'x'))).toEqual(['src.x']);
    expect(ids(starred.traceColumnBackwardFull('b', 'x').nodes)).toEqual(['b.x', 'a.x', 'src.x']);
    expect(ids(starred.traceColumnForward('src', 'unnamed'))).toEqual(['a.*']);
    expect(() => starred.traceColumnForward('src', 'amout')).toThrow('Did you mean amount?');
  });

  test('end at a column that also feeds itself', async () => {
    const looped = await Pipeline.fromSqlString('update t set x = x + 1; create table u as select x from t');
    expect(ids(looped.traceColumnBackward('u', 'x'))).toEqual(['t.x']);
    expect(ids(looped.traceColumnForward('t', 'x'))).toEqual(['u.x']);
  });

  test('visit each column of 40 stacked diamonds once', async () => {
    const levels = Array.from(
      { length: 40 },
      (_, at) => `create table t${at + 1} as select a + b as a, a - b as b from t${at}`,
    );
    expect((await Pipeline.fromSqlList(levels)).traceColumnBackwardFull('t40', 'a').nodes).toHaveLength(81);
  });

  test('paths', () => {
    expect(arrows(pipeline.getLineagePath('raw.people', 'mail', 'mart.letters', 'address'))).toEqual([
      'raw.people.mail > stage.people.mail',
      'stage.people.mail > mart.letters.address',
    ]);
    expect(pipeline.getLineagePath('raw.people', 'town', 'mart.letters', 'address')).toEqual([]);
    expect(pipeline.getTableLineagePath('mart.spend', 'total')).toEqual([
      { table: 'mart.spend', column: 'total', queryId: 'spend' },
      { table: 'stage.sales', column: 'cents', queryId: 'sales' },
      { table: 'raw.sales', column: 'cents', queryId: undefined },
    ]);
    expect(pipeline.getTableImpactPath('raw.people', 'town').map(({ table }) => table)).toEqual([
      'raw.people',
      'stage.people',
      'mart.towns',
    ]);
  });
});

describe('graphs', () => {
  test('of tables', () => {
    const graph = pipeline.tableGraph;
    expect(graph.topologicalSort()).toEqual(['sales', 'spend', 'people', 'letters', 'towns']);
    expect(ids(graph.getExecutionOrder())).toEqual([
      'raw.people',
      'raw.sales',
      'stage.sales',
      'mart.spend',
      'stage.people',
      'mart.letters',
      'mart.towns',
    ]);
    expect(ids(graph.getSourceTables())).toEqual(['raw.people', 'raw.sales']);
    expect(ids(graph.getFinalTables())).toEqual(['mart.letters', 'mart.towns']);
    expect(ids(graph.getDependencies('mart.letters'))).toEqual(['stage.people', 'mart.spend']);
    expect(ids(graph.getDownstream('stage.people'))).toEqual(['mart.letters', 'mart.towns']);
    expect(graph.queries.get('towns')).toMatchObject({ type: 'create-table', reads: ['stage.people'] });
  });

  test('a table knows who creates, modifies and reads it', async () => {
    const { tableGraph } = await shop({ fix: "update stage.people set town = 'x'" });
    const people = tableGraph.tables.get('stage.people')!;
    expect(people).toMatchObject({
      isSource: false,
      createdBy: 'people',
      modifiedBy: ['fix'],
      readBy: ['letters', 'towns'],
    });
    expect(people.getColumns().map(({ name }) => name)).toEqual(['id', 'mail', 'town']);
  });

  test('of columns, with and without CTEs', () => {
    const simple = pipeline.getSimplifiedColumnGraph();
    const extra = ids(pipeline.columnGraph.columns.values()).filter((id) => !simple.columns.has(id));
    expect(extra).toEqual(['spend:paid.buyer', 'spend:paid.euros']);
    expect(pipeline.columnGraph.edges).toHaveLength(simple.edges.length + 2);
    expect(simple.getIncoming('mart.spend.total')).toMatchObject([{ kind: 'aggregate', queryId: 'spend' }]);
    expect(ids(simple.getSourceColumns())).toContain('raw.sales.cents');
    expect(ids(simple.getSourceColumns())).not.toContain('stage.sales.cents');
    expect(ids(simple.getFinalColumns())).toContain('mart.letters.total');
    expect(ids(simple.getFinalColumns())).not.toContain('mart.spend.total');
  });
});

describe('waste', () => {
  test('unused columns feed no value and decide no rows, in a table that is read', () => {
    expect(ids(pipeline.getUnusedColumns())).toEqual(['mart.spend.sales', 'stage.sales.id', 'stage.sales.note']);
  });

  test('repeated transformations are found whatever their layout', async () => {
    const twice = await shop({ again: 'SELECT LOWER( x.MAIL ) AS m, upper(mail) as u, town FROM stage.people x' });
    expect(twice.getRepeatedTransformations().map(ids)).toEqual([['again.m', 'mart.letters.address']]);
  });
});

describe('issues', () => {
  const faulty = () =>
    shop({
      bad: 'create table b as select nope from stage.people; create table c as select * from away',
      odd: 'select ((( from t',
    });

  test('are filtered by severity, category and query', async () => {
    const checked = await faulty();
    const codes = (filter = {}) => checked.getIssues(filter).map(({ code }) => code);
    expect(checked.getAllIssues()).toHaveLength(3);
    expect(codes({ severity: 'error' })).toEqual(['unknown-column']);
    expect(codes({ category: 'unread-statement' })).toEqual(['unread-statement']);
    expect(codes({ queryId: 'bad' })).toEqual(['unknown-column', 'star-over-unknown-table']);
    expect(codes({ queryId: 'bad#2' })).toEqual(['star-over-unknown-table']);
    expect([checked.hasErrors(), checked.hasWarnings()]).toEqual([true, true]);
    expect([pipeline.hasErrors(), pipeline.hasWarnings()]).toEqual([false, false]);
    expect(() => codes({ severity: 'eror' })).toThrow('Did you mean "error"?');
  });

  test('are printed by severity', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    (await faulty()).printIssues('error');
    pipeline.printIssues();
    expect(log.mock.calls.flat()).toEqual([
      'Errors: 1\n  bad:1 Column nope is not in stage.people. (unknown-column)',
      'No issues.',
    ]);
    log.mockRestore();
  });
});
