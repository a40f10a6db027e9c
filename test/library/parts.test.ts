import { describe, expect, test } from 'vitest';
import { Pipeline } from '../../src/index.js';
import { ids, queryIds, shop, SHOP } from './shop.js';

describe('subpipelines', () => {
  test('hold just what builds the table, as a document of their own', async () => {
    const part = (await shop()).buildSubpipeline('mart.spend');
    expect(queryIds(part)).toEqual(['sales', 'spend']);
    expect([...part.tableGraph.tables.keys()]).toEqual(['mart.spend', 'raw.sales', 'stage.sales']);
    expect((await Pipeline.fromJSON(part.toJSON())).toJSON()).toStrictEqual(part.toJSON());
  });

  test('keep what their scripts need, and leave out a DROP elsewhere', async () => {
    const pipeline = await Pipeline.fromDict(
      {
        macros: 'create macro twice(n) as n * 2; create macro other(n) as n',
        build:
          'use main; drop table if exists t; create table t as select twice(x) as x from s; create table u as select 1',
        more: 'insert into t select 1',
        cleanup: 'drop table t',
      },
      { dialect: 'duckdb' },
    );
    expect(queryIds(pipeline.buildSubpipeline('t'))).toEqual(['macros', 'build', 'build#2', 'build#3', 'more']);
  });

  test('keep PII whose mark stands in a query that is left out', async () => {
    const part = (await shop({ other: 'select upper(mail) as m from raw.people' })).buildSubpipeline('other');
    part.getColumn('other', 'm')!.owner = 'someone';
    expect(ids(part.getPiiColumns())).toEqual(['other.m', 'raw.people.mail']);
  });

  test('split gives one for each group of sinks, or each final table', async () => {
    const pipeline = await shop();
    expect(pipeline.split([['mart.spend', 'mart.towns'], 'stage.people']).map(queryIds)).toEqual([
      ['sales', 'spend', 'people', 'towns'],
      ['people'],
    ]);
    expect(pipeline.split().map((part) => ids(part.tableGraph.getFinalTables()))).toEqual([
      ['mart.letters'],
      ['mart.towns'],
    ]);
  });
});

describe('diff', () => {
  test('is empty for a change of layout and names', async () => {
    const spend = SHOP.spend.replace('paid as', 'done as').replace('from paid', 'FROM  done');
    const diff = (await shop({ spend })).diff(await shop());
    expect([diff.hasChanges, diff.summary()]).toEqual([false, 'No changes.']);
  });

  test('names what changed', async () => {
    const newer = await shop({
      spend: SHOP.spend.replace('/ 100', '/ 1000').replace(', count(*) as sales', ', max(euros) as most'),
      towns: SHOP.towns.replace('group by', "where town <> '' group by"),
    });
    newer.getColumn('mart.letters', 'address')!.owner = 'post';
    const diff = newer.diff(await shop());
    expect(diff.columns).toEqual({
      added: ['mart.spend.most'],
      removed: ['mart.spend.sales'],
      changed: ['mart.spend.total'],
    });
    expect(diff.summary().split('\n')).toEqual([
      'Tables with changed rows: 1',
      '  mart.towns',
      'Columns added: 1',
      '  mart.spend.most',
      'Columns removed: 1',
      '  mart.spend.sales',
      'Columns changed: 1',
      '  mart.spend.total',
      'Edges added: 1',
      '  stage.sales.cents -> mart.spend.most',
      'Metadata changed: 1',
      '  mart.letters.address owner: "crm" -> "post"',
    ]);
  });
});
