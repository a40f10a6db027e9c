import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  analyze,
  type CatalogProvider,
  informationSchemaProvider,
  Pipeline,
  schemaFileProvider,
} from '../../src/index.js';
import { folderOf } from '../support/folder.js';
import { ids } from './shop.js';

async function mappings(sql: string, catalog?: CatalogProvider) {
  const [result] = await analyze(sql, { catalog });
  return result?.columns.map(
    ({ target, sources }) => `${target.column} < ${sources.map(({ table, column }) => `${table}.${column}`).join()}`,
  );
}

test('gives the type, tables and column mappings of a statement', async () => {
  expect(
    await analyze('INSERT INTO Tally SELECT Player, SUM(points) AS score FROM games GROUP BY player'),
  ).toMatchObject([
    {
      type: 'insert',
      status: 'exact',
      inputs: ['games'],
      output: 'tally',
      columns: [
        { target: { table: 'tally', column: 'player' }, sources: [{ table: 'games', column: 'player', kind: 'copy' }] },
        { target: { column: 'score' }, sources: [{ column: 'points', kind: 'aggregate' }], expression: 'SUM(points)' },
      ],
    },
  ]);
});

test('gives one result for each statement, in the order of the script', async () => {
  const results = await analyze(`create view v as select x from t;
    create table t as select x from s;
    update t set x = 1;
    delete from t where x in (select x from gone);
    merge into t using s on t.x = s.x when matched then update set x = s.y;
    select x from v;
    select ((( from t`);
  expect(results.map(({ line, type, inputs, output }) => [line, type, inputs.join(), output])).toEqual([
    [1, 'create-view', 't', 'v'],
    [2, 'create-table', 's', 't'],
    [3, 'update', '', 't'],
    [4, 'delete', 'gone', 't'],
    [5, 'merge', 's', 't'],
    [6, 'select', 'v', undefined],
    [7, 'other', 't', undefined],
  ]);
  expect(results.at(-1)).toMatchObject({ status: 'unread', issues: [{ code: 'unread-statement', line: 7 }] });
});

describe('a CatalogProvider', () => {
  const known = (table: string) => (table === 'pets' ? ['Id', 'kind'] : undefined);

  test.each([
    ['at once', known],
    ['later', async (table: string) => known(table)],
  ])('that answers %s expands a * and places bare names', async (_, answer) => {
    const listColumns = vi.fn<CatalogProvider['listColumns']>(({ table }) => answer(table));
    expect(await mappings('select * from zoo.pets', { listColumns })).toEqual([
      'id < zoo.pets.id',
      'kind < zoo.pets.kind',
    ]);
    expect(listColumns.mock.calls).toEqual([[{ id: 'zoo.pets', schema: 'zoo', table: 'pets' }]]);
    expect(await mappings('select kind, fee from pets, visits', { listColumns })).toEqual([
      'kind < pets.kind',
      'fee < visits.fee',
    ]);
  });

  test('is not needed', async () => {
    expect(await mappings('select * from pets')).toEqual(['* < pets.*']);
    expect(await mappings('select fee from pets, visits')).toEqual(['fee < pets.fee,visits.fee']);
  });

  test('may place a column without listing any', async () => {
    const catalog: CatalogProvider = {
      listColumns: () => null,
      resolveColumn: (column, tables) =>
        column === 'fee' ? tables.find(({ table }) => table === 'visits') : undefined,
    };
    expect(await mappings('select fee, note from pets, visits', catalog)).toEqual([
      'fee < visits.fee',
      'note < pets.note,visits.note',
    ]);
  });

  test('may mark columns', async () => {
    const catalog = { listColumns: () => [{ name: 'chip', pii: true, type: 'text' }] };
    const pipeline = await Pipeline.fromDict({ copy: 'select * from pets' }, { catalog });
    expect(ids(pipeline.getPiiColumns())).toEqual(['copy.chip', 'pets.chip']);
  });

  test.each([
    ['throws', () => JSON.parse('{') as never],
    ['rejects', async () => JSON.parse('{') as never],
  ])('that %s fails the call with its own error', async (_, listColumns) => {
    for (const sql of ['select * from a, b', 'create or replace table t as select * from t']) {
      await expect(analyze(sql, { catalog: { listColumns } })).rejects.toThrow(SyntaxError);
    }
  });
});

describe('the shipped providers', () => {
  const files = {
    'schema.yml': 'zoo:\n  pets: { id: int, kind: text }',
    'dump.csv': '\ufeffTABLE_SCHEMA;TABLE_NAME;COLUMN_NAME;ORDINAL_POSITION\r\nZOO;PETS;KIND;2\r\nZOO;PETS;ID;1\r\n',
    'bad.csv': 'a,b\n1,2',
  };

  test.each([
    ['schema.yml', schemaFileProvider],
    ['dump.csv', informationSchemaProvider],
  ])('read %s', async (file, provider) => {
    const catalog = await provider(path.join(folderOf(files), file));
    expect(await mappings('select * from pets', catalog)).toEqual(['id < pets.id', 'kind < pets.kind']);
  });

  test('name the file and the cause when they cannot', async () => {
    const folder = folderOf(files);
    await expect(informationSchemaProvider(path.join(folder, 'bad.csv'))).rejects.toThrow(/bad\.csv:1: No header/);
    await expect(schemaFileProvider(path.join(folder, 'no.yml'))).rejects.toThrow(/no\.yml .* no such file/);
  });
});
