import { execFileSync } from 'node:child_process';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { renderLineage, renderReview } from '../../src/api/render.js';
import { printFlowchart } from '../../src/report/diagram/flowchart.js';
import { drawMermaid } from '../../src/host/mermaid-cli.js';
import { visible } from '../../src/report/safe-text.js';
import { AWKWARD_NAMES } from '../support/awkward-names.js';
import { launchChromium } from '../support/chromium.js';
import { busyReview, hugeReview } from '../support/made-reviews.js';
import { awkwardDocument, shopDocument } from '../support/shop.js';

let browser: Awaited<ReturnType<typeof launchChromium>>;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

/** The text of each element of a picture that the selector finds. */
async function textsIn(svg: string, selector: string) {
  const page = await browser.newPage();
  await page.setContent(svg);
  return page.locator(selector).allTextContents();
}

describe('mermaid-cli', () => {
  it("draws the comment's diagram", async () => {
    const svg = await renderReview(busyReview(), 'svg');
    expect(await textsIn(svg, '.node.leak, .node.changed, .node.broken')).toEqual(
      expect.arrayContaining(['email (PII leak)', 'total (changed)', 'mart.promo(breaks)']),
    );
    expect(await textsIn(svg, '.flowchart-link')).toHaveLength(5);
  });

  it('draws the diagram of 5,000 columns', async () => {
    expect(await textsIn(await renderReview(hugeReview(), 'svg'), '.node.leak')).toHaveLength(3);
  });

  it('shows every awkward name as it is, on a box and on a frame', async () => {
    const boxes = AWKWARD_NAMES.map((name) => ({ label: name, frame: name, look: 'plain' as const }));
    const svg = String(await drawMermaid(printFlowchart({ boxes, lines: [] }), 'svg'));
    for (const selector of ['.node', '.cluster-label']) {
      expect((await textsIn(svg, selector)).sort()).toEqual(AWKWARD_NAMES.map(visible).sort());
    }
    expect(await textsIn(svg, 'img, a, script, b, em, strong, i')).toEqual([]);
  });

  it('draws a project as PNG', async () => {
    const png = Buffer.from(await renderLineage(await shopDocument(), 'png', { columns: true }));
    expect(png.toString('latin1', 1, 4)).toBe('PNG');
    expect(png.readUInt32BE(16)).toBeGreaterThan(600);
  });

  it('says what Mermaid refused', async () => {
    await expect(drawMermaid('flowchart LR\n-->', 'svg')).rejects.toThrow(/mermaid-cli failed: .*Parse error/);
  });
});

describe('Graphviz', () => {
  const drawn = (dot: string) => execFileSync('dot', ['-Tsvg'], { input: dot, encoding: 'utf8' });

  it('draws an edge for each of the document', async () => {
    const document = await shopDocument();
    expect(await textsIn(drawn(await renderLineage(document, 'dot', { columns: true })), '.edge')).toHaveLength(
      document.edges.length,
    );
  });

  it.each([false, true])('shows every awkward name as it is (columns: %s)', async (columns) => {
    const texts = await textsIn(drawn(await renderLineage(await awkwardDocument(), 'dot', { columns })), '.node text');
    expect(texts.map((text) => text.trim())).toEqual(expect.arrayContaining(AWKWARD_NAMES.map(visible)));
  });
});
