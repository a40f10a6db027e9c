import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { renderLineage, renderReview } from '../../src/api/render.js';
import { visibleLines } from '../../src/report/safe-text.js';
import { AWKWARD_NAMES } from '../support/awkward-names.js';
import { launchChromium } from '../support/chromium.js';
import { documentOf } from '../support/graph.js';
import { busyReview, reviewFullOf } from '../support/made-reviews.js';
import { awkwardDocument, shopDocument } from '../support/shop.js';
import { wideDocument } from '../support/wide-document.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'explorer-'));
const shop = await renderLineage(await shopDocument(), 'html');
let browser: Browser;
let page: Page;
let faults: string[];

beforeAll(async () => void (browser = await launchChromium()));
afterAll(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});
afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

/** Opens the page from a file. Any error, and any request beyond the file, fails the test. */
async function open(html: string, hash = '', colorScheme: 'light' | 'dark' = 'light') {
  const file = path.join(folder, 'explorer.html');
  fs.writeFileSync(file, html);
  faults = [];
  page = await browser.newPage({ offline: true, colorScheme, viewport: { width: 1440, height: 900 } });
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => request.url().startsWith('file:') || faults.push(request.url()));
  await page.goto(pathToFileURL(file).href + hash);
}

const titles = async (selector: string) =>
  (await page.locator(selector).evaluateAll((all) => all.map((one) => one.getAttribute('title')))).sort();
const selected = () => titles('.row[aria-current=true]');
const row = (id: string) => page.locator(`.row[title="${id}"]`);

describe('the explorer', () => {
  it('goes by clicks from the overview to a column, and lights both sides of it', async () => {
    await open(shop);
    await row('stg.users').click();
    await row('stg.users.email').click();
    await page.mouse.move(0, 0);
    expect(await titles('.row.down')).toEqual(['mart.spend.email']);
    expect(await titles('.row.up')).toEqual([expect.stringMatching(/picked\.email$/), 'raw.users.email']);
  });

  it('shows the metadata and SQL of the column that the address names, with its line marked', async () => {
    await open(shop, '#column=mart.spend.email');
    const details = await page.locator('.details').innerText();
    for (const part of ['Where we write to', 'crm', 'contact', 'mart.sql:3', 'GROUP BY u.email'])
      expect(details).toContain(part);
    expect(await page.locator('.marked').textContent()).toBe('  u.email,');
  });

  it('works by keyboard alone, and with the Back button', async () => {
    await open(shop);
    await page.keyboard.type('/spend total');
    await page.keyboard.press('Enter');
    expect(await selected()).toEqual(['mart.spend.total']);
    await page.keyboard.press('ArrowLeft');
    await page.keyboard.press('Enter');
    expect(await selected()).toEqual(['raw.orders.amount']);
    await page.goBack();
    await expect.poll(selected, { timeout: 30_000 }).toEqual(['mart.spend.total']);
    await page.keyboard.press('Escape');
    expect(await selected()).toEqual([]);
  });

  it('pans on a drag without selecting', async () => {
    await open(shop);
    const before = (await row('stg.users').boundingBox())!;
    await page.mouse.move(before.x + 20, before.y + 10);
    await page.mouse.down();
    await page.mouse.move(before.x + 20, before.y + 110, { steps: 20 });
    await page.mouse.up();
    expect((await row('stg.users').boundingBox())!.y).toBeCloseTo(before.y + 100, 0);
    expect(await selected()).toEqual([]);
  });

  it('filters to PII', async () => {
    await open(shop);
    await page.getByRole('button', { name: 'PII', exact: true }).click();
    const columns = await titles('.row.column');
    expect(columns).toContain('mart.spend.email');
    expect(columns.filter((id) => !/\.(email|token)$/.test(id!))).toEqual([]);
  });

  it("follows the system's theme until told otherwise", async () => {
    await open(shop, '', 'dark');
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe('rgb(13, 17, 23)');
    await page.keyboard.press('t');
    expect(await background()).toBe('rgb(255, 255, 255)');
  });

  it('opens a review on what changed, and leads from a finding to its column', async () => {
    await open(await renderReview(busyReview(), 'html'));
    expect(await page.locator('.verdict').textContent()).toContain('1 PII leak');
    expect(await titles('.row.column')).not.toContain('raw.orders.qty');
    await row('stg.orders.total').click();
    expect(await page.locator('.plus').textContent()).toBe('+ price * qty');
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'PII leak: mart.crm.email' }).click();
    expect(await selected()).toEqual(['mart.crm.email']);
  });

  it('says so when there is nothing to show', async () => {
    await open(await renderLineage(await documentOf({}), 'html'), '#column=%zz');
    expect(await page.locator('.cut').textContent()).toBe('There is no lineage to show.');
  });

  it('draws only a neighbourhood of 50,000 columns, and more on request', async () => {
    await open(await renderLineage(wideDocument(1000, 50), 'html'));
    await page.getByRole('combobox').fill('w.t1.c7');
    await page.keyboard.press('Enter');
    expect(await page.locator('.cut').textContent()).toContain('Showing 30 of 1,000 columns');
    await page.getByRole('button', { name: 'Show more' }).click();
    expect(await page.locator('.card').count()).toBe(60);
    expect(await page.locator('*').count()).toBeLessThan(3000);
  });
});

describe('awkward names in the explorer', () => {
  const foreign = () => page.locator('img, a, iframe, body script ~ script ~ script').count();

  it('stay text in a pipeline', async () => {
    await open(await renderLineage(await awkwardDocument(), 'html'));
    await page.keyboard.press('p');
    const seen = await page.locator('#results .entry').evaluateAll((entries) =>
      entries.map((entry) => {
        (entry as HTMLElement).click();
        return document.querySelector('.details h2')?.firstChild?.textContent;
      }),
    );
    expect(new Set(seen)).toEqual(new Set(AWKWARD_NAMES.map((name) => visibleLines(name).join(' '))));
    expect([await foreign(), await page.title()]).toEqual([0, 'Lineage · lineage-guard']);
  });

  it('stay text in a review', async () => {
    const name = '</script><!--<script><img src=x onerror="document.title=1">';
    await open(await renderReview(reviewFullOf(name), 'html'));
    expect(await page.locator('.finding').first().textContent()).toContain(name);
    expect([await foreign(), await page.title()]).toEqual([0, 'Review · lineage-guard']);
  });
});
