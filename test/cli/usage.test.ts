import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/registry.js';
import { commitAll, folderOf } from '../support/folder.js';
import { CLI, cli, EXAMPLE } from './run.js';

test.each([
  [[], 'Usage: lineage-guard'],
  [['linage'], 'Did you mean lineage?'],
  [['lineage', '--colums'], 'Did you mean --columns?'],
  [['lineage', '-d', 'postgress'], 'Unknown dialect "postgress". Did you mean "postgres"?'],
  [['lineage', '-f', 'jsn'], 'Did you mean "json"?'],
  [['lineage', 'sqll'], 'There is no file or folder "sqll". Did you mean "sql"?'],
  [['lineage', '--config', 'no.yml'], 'There is no config file "no.yml"'],
  [['lineage', '--config', 'bad.yml'], 'bad.yml:2: Unknown key "alow" under "pii". Did you mean "allow"?'],
  [['lineage', '--var', 'env'], '--var takes name=value'],
  [['lineage', '-o', 'sql'], 'Cannot write "sql": it is a folder'],
  [['diff', '--base', 'nope'], '"nope" names no commit'],
  [['diff', 'sqll'], 'Neither side has a file or folder "sqll". Did you mean "sql"?'],
  [['diff', 'b.sql', '--base-dir', 'sql', '--head-dir', 'sql'], 'Did you mean "a.sql"?'],
  [['diff', '--base-dir', 'sql'], '--base-dir and --head-dir go together'],
  [['diff', '--base-dir', 'sql', '--head-dir', 'no'], 'There is no folder "no"'],
  [['diff', '--base-dir', 'sql', '--head', 'HEAD'], 'cannot be used with'],
  [['diff', '--fail-on', 'braking'], 'Did you mean "breaking"?'],
])('%j exits with 2 and says how to mend it', async (args, message) => {
  const cwd = commitAll(folderOf({ 'sql/a.sql': 'SELECT a FROM t', 'bad.yml': 'pii:\n  alow: []' }));
  expect(await cli(args, { cwd })).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('an error cannot steer the terminal or a CI runner', async () => {
  const { stderr } = await cli(['lineage', 'a\x1b[2J\n::error::b']);
  expect(stderr).toContain('a\\u001b[2J');
  expect(stderr).not.toMatch(/^\s*::/m);
});

test('the help and the manual name every command', async () => {
  const { status, stdout } = await cli(['--help']);
  const manual = fs.readFileSync('docs/command.md', 'utf8');
  expect(status).toBe(0);
  for (const [name, summary] of COMMANDS) {
    expect(stdout).toContain(summary);
    expect(manual).toContain(`\`${name}`);
  }
  expect((await cli(['help', 'diff'])).stdout).toContain('--base-dir <folder>');
  expect((await cli(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test('colour only when it is wanted', async () => {
  const coloured = async (env: object) => (await cli(['check'], { env })).stdout.includes('\x1b[');
  expect(await coloured({ CI: 'true' })).toBe(false);
  expect(await coloured({ FORCE_COLOR: '1' })).toBe(true);
  expect(await coloured({ FORCE_COLOR: '1', NO_COLOR: '1' })).toBe(false);
});

test('a closed pipe is no error, and the verdict stands', async () => {
  const child = spawn(process.execPath, [CLI, 'diff', '--base-dir', 'base', '--head-dir', 'head'], { cwd: EXAMPLE });
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect({ status, stderr: stderr.join('') }).toEqual({ status: 1, stderr: '' });
});

test('neither YAML nor zod is loaded without a config', async () => {
  async function loadedBy(files: Record<string, string>) {
    const coverage = folderOf();
    await cli(['lineage'], { cwd: folderOf(files), env: { NODE_V8_COVERAGE: coverage } });
    const scripts = fs
      .readdirSync(coverage)
      .flatMap((file) => JSON.parse(fs.readFileSync(`${coverage}/${file}`, 'utf8')).result);
    const code = scripts
      .filter(({ url }) => url.startsWith('file:'))
      .map(({ url }) => fs.readFileSync(new URL(url), 'utf8'));
    return ['tag:yaml.org', '$ZodError'].filter((sign) => code.some((text) => text.includes(sign)));
  }
  expect(await loadedBy({ 'a.sql': 'SELECT a FROM t' })).toEqual([]);
  expect(await loadedBy({ 'lineage-guard.yml': 'dialect: mysql' })).toHaveLength(2);
});
