import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { UsageError } from '../project/usage-error.js';
import { browserArguments, findBrowser, findOnPath } from './browser.js';
import { MissingPeerError } from './optional-peer.js';

const PACKAGE = '@mermaid-js/mermaid-cli';
const TIME_LIMIT_MS = 170_000;

/** The caller has already bounded the size. */
const MERMAID_CONFIG = { maxEdges: 100_000, maxTextSize: 10_000_000, flowchart: { useMaxWidth: false } };

/** The script of `mmdc`: installed beside this package, or on the PATH, which is how the Action finds it. */
function findScript(): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths(PACKAGE) ?? [];
  const beside = folders.map((folder) => path.join(folder, PACKAGE, 'src/cli.js')).find((file) => fs.existsSync(file));
  return beside ?? findOnPath('mmdc');
}

function failure(error: unknown): UsageError {
  const { killed, stderr = '', message } = error as { killed?: boolean; stderr?: string; message: string };
  if (killed) return new UsageError('mermaid-cli took too long. Draw less, or use the html or dot format.');
  const cause = stderr.trim().split('\n')[0] || message;
  const advice = /chrom|browser/i.test(cause) ? ' Install Chromium, or name one in PUPPETEER_EXECUTABLE_PATH.' : '';
  return new UsageError(`mermaid-cli failed: ${cause}${advice}`);
}

/**
 * Draws a diagram with mermaid-cli. It runs as a process in an empty folder, because Puppeteer
 * executes any config file in the working folder, which may be a pull request's checkout.
 */
export async function drawMermaid(source: string, format: 'svg' | 'png'): Promise<Buffer> {
  const script = findScript();
  if (!script) throw new MissingPeerError(`The ${format} format`, [PACKAGE, 'puppeteer']);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lineage-guard-'));
  try {
    const browser = { executablePath: findBrowser(), headless: true, args: browserArguments() };
    fs.writeFileSync(path.join(folder, 'in.mmd'), source);
    fs.writeFileSync(path.join(folder, 'mermaid.json'), JSON.stringify(MERMAID_CONFIG));
    fs.writeFileSync(path.join(folder, 'browser.json'), JSON.stringify(browser));
    const scale = source.length < 20_000 ? '2' : '1';
    const options = [
      '-q',
      '-i',
      'in.mmd',
      '-o',
      `out.${format}`,
      '-c',
      'mermaid.json',
      '-p',
      'browser.json',
      '-s',
      scale,
    ];
    const [command, ...rest] = script.endsWith('.js') ? [process.execPath, script] : [script];
    await promisify(execFile)(command, [...rest, ...options], { cwd: folder, timeout: TIME_LIMIT_MS });
    return fs.readFileSync(path.join(folder, `out.${format}`));
  } catch (error) {
    throw failure(error);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
