import { expect, test } from 'vitest';
import { lineageOf } from '../lineage/lineage.js';

test('a column that many stars fill gets one edge from each', async () => {
  const feeds = Array.from({ length: 40 }, (_, index) => `feed${index}`);
  const inserts = feeds.map((feed) => `insert into pool select * from ${feed};`).join('\n');
  const { edges } = await lineageOf('postgres', `${inserts} create table report as select email /* [pii] */ from pool`);
  const incoming = edges.filter(({ to }) => to === 'pool.email');
  expect(incoming.map(({ from }) => from).sort()).toEqual(feeds.map((feed) => `${feed}.email`).sort());
  expect(incoming.filter(({ otherWays }) => otherWays)).toEqual([]);
});
