import { describe, expect, it } from 'vitest';
import { linkGraph } from '../../src/export/explorer/browser/graph.js';
import { layOut } from '../../src/export/explorer/browser/layout.js';
import { sceneOf } from '../../src/export/explorer/browser/scene.js';
import { search } from '../../src/export/explorer/browser/search.js';
import { lineageData } from '../../src/export/explorer/lineage-data.js';
import { reviewData } from '../../src/export/explorer/review-data.js';
import { documentOf } from '../support/graph.js';
import { busyReview } from '../support/made-reviews.js';
import { shopDocument } from '../support/shop.js';
import { wideDocument } from '../support/wide-document.js';

const NONE = { pii: false, changed: false };
const shop = linkGraph(lineageData(await shopDocument()));
const idsOf = (items) => items.map(({ id }) => id);
const columnsIn = (scene) => idsOf([...scene.cards.values()].flat()).sort();

describe("the explorer's search", () => {
  it('puts the very name first, and finds owners and descriptions too', () => {
    expect(idsOf(search(shop, 'ORDERS', NONE)).slice(0, 2)).toEqual(['raw.orders', 'mart.spend.orders']);
    expect(idsOf(search(shop, 'raw write', NONE))).toEqual(['raw.users.email']);
  });

  it('narrows to PII', () => {
    expect(idsOf(search(shop, 'mart', { ...NONE, pii: true }))).toEqual(['mart.spend.email']);
  });
});

describe("the explorer's scene", () => {
  it("holds a column's upstream and downstream, and not their other inputs", () => {
    expect(columnsIn(sceneOf(shop, shop.items.get('column/raw.orders.amount'), NONE))).toEqual([
      'mart.spend.total',
      'raw.orders.amount',
    ]);
  });

  it('stays small among 50,000 columns, and says what it left out', () => {
    const graph = linkGraph(lineageData(wideDocument(1000, 50)));
    const [column, table] = [graph.items.get('column/w.t1.c7'), graph.items.get('table/w.t2')];
    expect(sceneOf(graph, column, NONE).cut).toBe('Showing 30 of 1,000 columns');
    for (const selected of [column, table, undefined]) {
      for (const pii of [false, true]) {
        const scene = sceneOf(graph, selected, { ...NONE, pii });
        expect(scene.cards.size + columnsIn(scene).length).toBeLessThanOrEqual(275);
      }
    }
  });

  it('lays out cycles and tables that feed themselves', async () => {
    const sql = 'INSERT INTO a (x) SELECT x FROM b; INSERT INTO b (x) SELECT x FROM a; UPDATE a SET x = x + y';
    const graph = linkGraph(lineageData(await documentOf(sql)));
    const paths = [...layOut(sceneOf(graph, graph.items.get('column/a.x'), NONE)).paths.values()];
    expect(paths.length).toBeGreaterThanOrEqual(3);
    for (const path of paths) expect(path).toMatch(/^M[-\d. C]+$/);
  });

  it('shows a review from the review alone, with the path of its leak', () => {
    const graph = linkGraph(reviewData(busyReview()));
    const changes = search(graph, '', { ...NONE, changed: true }).map(({ id, change }) => `${change} ${id}`);
    expect(changes.slice(0, 2)).toEqual(['broken mart.promo', 'leak mart.crm.email']);
    expect(changes).toEqual(
      expect.arrayContaining(['removed stg.orders.coupon', 'rows stg.orders', 'affected mart.sales.revenue']),
    );
    expect(columnsIn(sceneOf(graph, undefined, { ...NONE, changed: true }))).toContain('raw.users.email');
  });
});
