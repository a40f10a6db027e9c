import { expect, it } from 'vitest';
import { buildGraph } from '../../src/graph/build.js';
import { loadSqlReader } from '../../src/host/sql-parsers.js';
import { readDbtModel } from '../../src/project/python/dbt-model.js';
import { DIALECTS } from '../../src/sql/dialects/index.js';
import { edgesOf } from '../support/graph.js';

const MODEL = `
def model(dbt, session):
    dbt.config(materialized="table", tags=["daily"])
    users = dbt.ref("users", v=2).to_pandas()[["id", "email"]]
    orders = dbt.source("shop", "orders").select("id", "total").to_pandas()
    return users.merge(orders, on="id").rename(columns={"email": "contact"})
`;

it('finds what a dbt Python model needs, and builds its table from the frame that it returns', async () => {
  const model = readDbtModel(MODEL, 'm.py');
  expect(model).toMatchObject({
    refs: [{ args: ['users'], version: '2' }],
    sources: [['shop', 'orders']],
    config: { materialized: 'table', tags: ['daily'] },
  });
  const dialect = DIALECTS.snowflake;
  const options = { dialect, result: ['m'], ref: (args: string[]) => args, source: (...names: string[]) => names };
  const unit = { file: 'm.py', dialect, produce: (catalog: any) => model.produce(catalog, options) };
  expect(edgesOf(buildGraph([unit], { dialect, reader: await loadSqlReader() }))).toEqual([
    'shop.orders.total > m.total',
    'users.email > m.contact',
    'users.id > m.id',
  ]);
});
