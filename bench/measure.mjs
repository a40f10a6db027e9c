// Whole processes, measured from outside for time and by their own account for CPU and peak memory.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '..');
const REPORT_USAGE = `data:text/javascript,process.on('exit', () => { const u = process.resourceUsage();
  console.error('usage', (u.userCPUTime + u.systemCPUTime) / 1e6, u.maxRSS) })`;

/** A Node program that ends by printing the line that `measure` reads. */
export const nodeProgram = (...args) => [process.execPath, '--import', REPORT_USAGE, ...args];
export const lineageGuard = (...args) => nodeProgram(path.join(ROOT, 'dist/cli.js'), ...args);

/** One run. Exit 1 is a failed gate, which is a finished run. */
export function measure([command, ...args], { cwd, limitSeconds = 600 } = {}) {
  const started = performance.now();
  const options = { cwd, encoding: 'utf8', maxBuffer: 2 ** 30, timeout: limitSeconds * 1000, killSignal: 'SIGKILL' };
  const { stdout, stderr, status, error } = spawnSync(command, args, options);
  const seconds = (performance.now() - started) / 1000;
  if (error?.code === 'ETIMEDOUT') return { failure: `not done in ${limitSeconds} s` };
  const [, cpu, kilobytes] = /^usage (\S+) (\d+)$/m.exec(stderr ?? '') ?? [];
  if (!cpu || status > 1) return { failure: String(error ?? stderr.trim().split('\n').at(-1)).slice(0, 120) };
  return { seconds, cpuSeconds: Number(cpu), megabytes: Math.round(kilobytes / 1024), stdout };
}

/** The run of median time. One that takes over 20 s is not repeated. */
export function median(program, { runs = 5, ...options } = {}) {
  const all = [measure(program, options)];
  while (all.length < runs && all[0].seconds < 20) all.push(measure(program, options));
  return all.sort((a, b) => a.seconds - b.seconds)[all.length >> 1];
}

/** A folder that is removed when the script ends. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  return folder;
}

export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeading(...cells) {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}

export const costOf = ({ failure, seconds, megabytes }) => failure ?? `${seconds.toFixed(2)} s, ${megabytes} MB`;
