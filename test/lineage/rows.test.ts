import { expect, test } from 'vitest';
import { listsOf, reviewOf } from '../support/review.js';

test.each([
  ['spark', 'create table o as select x from t lateral view explode(a) e as x', 'view', 'view outer'],
  ['mysql', 'delete from o where a > 1 order by b limit 10', '10', '20'],
  ['mysql', 'update o set a = 1 limit 10', '10', '20'],
  ['postgres', 'create table o as select unnest(a) as x from t', '(a)', '(b)'],
])('%s: %s has other rows with "%s" made "%s"', async (dialect, sql, before, after) => {
  const review = await reviewOf({ base: sql, head: sql.replace(before, after) }, { dialect });
  expect(listsOf(review).rows).toEqual(['o']);
});
