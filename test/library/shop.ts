import { Pipeline } from '../../src/index.js';

/** In no order of dependency. */
export const SHOP = {
  spend: `create table mart.spend as
    with paid as (select buyer, cents / 100 as euros from stage.sales where state = 'paid')
    select buyer, sum(euros) as total, count(*) as sales from paid group by buyer`,
  sales: 'create table stage.sales as select id, buyer, cents, state, note from raw.sales',
  people: `create table stage.people as select id,
      mail, -- Where we write [pii: true, owner: crm, tags: contact]
      town
    from raw.people`,
  letters: `create view mart.letters as
    select lower(p.mail) as address, s.total from stage.people p join mart.spend s on s.buyer = p.id`,
  towns: 'create table mart.towns as select town, count(mail) as reachable from stage.people group by town',
};

export const shop = (changes = {}) => Pipeline.fromDict({ ...SHOP, ...changes }, { dialect: 'duckdb' });

export const ids = (items: Iterable<{ id: string }>) => [...items].map(({ id }) => id);

export const queryIds = (pipeline: Pipeline) => pipeline.tableGraph.topologicalSort();

export const arrows = (edges: readonly { from: { id: string }; to: { id: string } }[]) =>
  edges.map(({ from, to }) => `${from.id} > ${to.id}`);
