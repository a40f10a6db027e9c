import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Pipeline } from '../../src/index.js';
import { folderOf } from '../support/folder.js';
import { ids, shop } from './shop.js';

const MAIL = ['mart.letters.address', 'raw.people.mail', 'stage.people.mail'];

describe('from comments', () => {
  test('is propagated from the start, and can be queried', async () => {
    const pipeline = await shop();
    expect(ids(pipeline.getPiiColumns())).toEqual(MAIL);
    expect(pipeline.getColumn('mart.letters', 'address')?.piiSource).toBe('raw.people.mail');
    expect(ids(pipeline.getColumnsByOwner('crm'))).toEqual([
      'mart.letters.address',
      'mart.towns.reachable',
      'stage.people.mail',
    ]);
    expect(ids(pipeline.getColumnsByTag('contact'))).toEqual(ids(pipeline.getColumnsByOwner('crm')));
  });

  test('stands on expressions, in CTEs and in both comment styles', async () => {
    const { columns } = await Pipeline.fromDict({
      report: `with base as (
          select code, -- Locker code [pii: true, owner: desk, retention: 30]
            fee
          from lockers)
        select code,
          upper(code) as shouted,
          sum(fee) as fees /* All fees [tags: money metric] */
        from base group by code`,
    });
    expect(columns.get('report.code')).toMatchObject({
      description: 'Locker code',
      owner: 'desk',
      custom: { retention: '30' },
    });
    expect(columns.get('report.shouted')?.pii).toBe(true);
    expect(columns.get('report.fees')).toMatchObject({ description: 'All fees', tags: new Set(['money', 'metric']) });
  });
});

describe('set in code', () => {
  test('shows at once, and downstream after propagation', async () => {
    const pipeline = await shop();
    const [buyer, copy] = [pipeline.getColumn('raw.sales', 'buyer')!, pipeline.getColumn('mart.spend', 'buyer')!];
    Object.assign(buyer, { pii: true, owner: 'risk', description: 'Who bought' });
    buyer.tags.add('secret');
    buyer.custom.level = 'high';
    expect([buyer.pii, copy.pii]).toEqual([true, false]);
    pipeline.propagateAllMetadata();
    expect([copy.pii, copy.owner, copy.description, [...copy.tags]]).toEqual([true, 'risk', 'Who bought', ['secret']]);
    expect([buyer.custom, copy.custom]).toEqual([{ level: 'high' }, {}]);
    expect(pipeline.edges.some((edge) => edge.to === copy)).toBe(true);
  });

  test('is never missing from a query or a document', async () => {
    const pipeline = await shop();
    pipeline.getColumn('stage.sales', 'note')!.pii = true;
    expect(ids(pipeline.getPiiColumns())).toEqual(expect.arrayContaining(['raw.sales.note', 'stage.sales.note']));
    pipeline.getColumn('raw.sales', 'cents')!.tags = new Set(['money']);
    expect(pipeline.toJSON().columns.find(({ id }) => id === 'mart.letters.total')?.tags).toEqual(['money']);
  });

  test('beats what is inherited and what the SQL says', async () => {
    const pipeline = await shop();
    Object.assign(pipeline.getColumn('mart.letters', 'address')!, { pii: false, owner: 'post' });
    pipeline.getColumn('stage.people', 'mail')!.description = 'Newer';
    expect(ids(pipeline.getPiiColumns())).toEqual(MAIL.slice(1));
    expect(ids(pipeline.getColumnsByOwner('post'))).toEqual(['mart.letters.address']);
    expect(pipeline.getColumn('stage.people', 'mail')).toMatchObject({ description: 'Newer', owner: 'crm' });
  });

  test('can be taken back', async () => {
    const pipeline = await shop();
    const before = pipeline.toJSON();
    const cents = pipeline.getColumn('raw.sales', 'cents')!;
    const { tags } = cents;
    cents.owner = 'risk';
    tags.add('money');
    expect(pipeline.getColumnsByTag('money')).toHaveLength(4);
    cents.owner = undefined;
    tags.delete('money');
    expect(pipeline.toJSON()).toStrictEqual(before);
  });

  test('describes tables too', async () => {
    const pipeline = await shop();
    const table = pipeline.tableGraph.tables.get('mart.spend')!;
    const entry = () => pipeline.toJSON().tables.find(({ id }) => id === 'mart.spend');
    table.owner = 'finance';
    table.tags.add('daily');
    expect(entry()).toMatchObject({ owner: 'finance', tags: ['daily'] });
    table.owner = undefined;
    expect(entry()?.owner).toBeUndefined();
  });

  test('follows a * over an unknown table, but not past an EXCEPT', async () => {
    const pipeline = await Pipeline.fromDict(
      { a: 'select * from src', b: 'select * except (code) from a', c: 'select *, 1 as n from a' },
      { dialect: 'bigquery' },
    );
    expect(pipeline.applyMetadata({ columns: { 'src.Code': { pii: true }, 'c.n': { pii: true } } }).missing).toEqual(
      [],
    );
    expect(ids(pipeline.getPiiColumns()).sort()).toEqual(['a.code', 'c.code', 'c.n', 'src.code']);
    expect(ids(pipeline.traceColumnForward('src', 'code'))).toEqual(['a.code', 'c.code']);
  });
});

describe('saved', () => {
  test('holds what was set in code, and applies to a newer pipeline', async () => {
    const older = await shop();
    older.getColumn('raw.sales', 'buyer')!.pii = true;
    older.getColumn('stage.sales', 'note')!.tags.add('free-text');
    older.getColumn('mart.towns', 'reachable')!.description = 'Gone soon';
    older.tableGraph.tables.get('mart.spend')!.owner = 'finance';
    const file = path.join(folderOf(), 'metadata.json');
    await older.saveMetadata(file);

    const newer = await shop({
      towns: 'create table mart.towns as select town from stage.people',
      renames: 'alter table stage.sales rename column note to remark',
    });
    expect(newer.applyMetadata(await Pipeline.loadMetadata(file))).toEqual({
      applied: ['mart.spend', 'raw.sales.buyer', 'stage.sales.note'],
      missing: ['mart.towns.reachable'],
    });
    expect(newer.getColumn('mart.spend', 'buyer')?.pii).toBe(true);
    expect(newer.getMetadata()).toEqual({
      formatVersion: 1,
      tables: { 'mart.spend': { owner: 'finance' } },
      columns: { 'raw.sales.buyer': { pii: true }, 'stage.sales.remark': { tags: ['free-text'] } },
    });
  });

  test('that is damaged is refused', async () => {
    const folder = folderOf({ 'm.json': '{"formatVersion":1,"tables":{},"columns":{"t.a":{"pii":"yes"}}}' });
    await expect(Pipeline.loadMetadata(path.join(folder, 'm.json'))).rejects.toThrow(
      /m\.json is damaged.*columns\.t\.a\.pii/,
    );
  });
});
