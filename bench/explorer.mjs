// Times the explorer in Chromium on a generated project of 50,000 columns. Run `npm run bundle` first.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { Pipeline } from '../dist/index.js';

const [TABLES, WIDTH] = [1000, 50];
const names = Array.from({ length: WIDTH }, (_, index) => `c${index}`);
const statements = [`CREATE TABLE w.t1 (${names.map((name) => `${name} int`)})`];
for (let n = 2; n <= TABLES; n++) {
  const list = names.map((name) => `a.${name} + b.${name} AS ${name}`);
  statements.push(
    `CREATE TABLE w.t${n} AS SELECT ${list} FROM w.t${n >> 1} a JOIN w.t${Math.ceil(n / 3)} b USING (c0)`,
  );
}
const pipeline = await Pipeline.fromSqlString(statements.join(';\n'), { dialect: 'postgres' });
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'explorer-'));
const file = path.join(folder, 'explorer.html');
fs.writeFileSync(file, await pipeline.export('html'));
console.log(`${TABLES * WIDTH} columns, ${(fs.statSync(file).size / 1e6).toFixed(1)} MB`);

const executablePath = process.env.PUPPETEER_EXECUTABLE_PATH ?? '/usr/bin/chromium';
const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
const page = await browser.newPage({ offline: true, viewport: { width: 1440, height: 900 } });

/** From the action to the frame after it. */
async function timed(label, action) {
  const start = performance.now();
  await action();
  await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
  console.log(`${label.padEnd(24)} ${Math.round(performance.now() - start)} ms`);
}

await timed('open', () => page.goto(pathToFileURL(file).href));
await timed('first search', () => page.getByRole('combobox').fill('c'));
await timed('next search', () => page.getByRole('combobox').fill('w.t1.c7'));
await timed('select a column', () => page.keyboard.press('Enter'));
await timed('select a table', () => page.locator('.details .link').first().click());
await timed('back to the overview', () => page.keyboard.press('Escape'));
await browser.close();
fs.rmSync(folder, { recursive: true });
