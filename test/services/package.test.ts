import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { examplesProgram } from '../library/examples.js';
import { commitAll } from '../support/folder.js';

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'package-'));
const source = path.join(work, 'source');
const TSC = path.resolve('node_modules/typescript/bin/tsc');
const EXAMPLE = path.resolve('__fixtures__/example');
/** Making the type declarations is slow on a busy machine. */
const PATIENCE = 600_000;

function run(cwd: string, command: string, ...args: string[]) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  } catch (error: any) {
    throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

// A copy of the checkout with a full bundle, committed as a release is.
beforeAll(() => {
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && fs.existsSync(name))) fs.cpSync(file, path.join(source, file));
  const modules = path.join(source, 'node_modules');
  fs.symlinkSync(path.resolve('node_modules'), modules, 'junction');
  run(source, process.execPath, 'scripts/bundle.mjs');
  fs.unlinkSync(modules);
  commitAll(source);
}, PATIENCE);

afterAll(() => fs.rmSync(work, { recursive: true, force: true }));

const PREAMBLE = `
let checks = 0;
function check(actual: unknown, expected: unknown): void {
  const sorted = (_: string, value: unknown) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value, sorted));
  if (got !== wanted) throw new Error(got + ' is not ' + wanted);
  checks++;
}
// @ts-expect-error The types are real ones, which refuse a wrong call.
const wrong = () => Pipeline.fromSqlString(1);
`;

const ENDING = `
const example = await review({ baseDir: ${JSON.stringify(`${EXAMPLE}/base`)}, headDir: ${JSON.stringify(`${EXAMPLE}/head`)} });
console.log(checks, example.verdict);
`;

test.each([
  ['npm pack', () => path.join(source, run(source, 'npm', 'pack', '--silent').trim())],
  ['a git URL', () => `git+${pathToFileURL(source).href}`],
])('installed from %s, it type-checks and runs in a consumer', (_, specifier) => {
  const consumer = fs.mkdtempSync(path.join(work, 'consumer-'));
  const { program, checks } = examplesProgram();
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [], skipLibCheck: false };
  fs.writeFileSync(path.join(consumer, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  fs.writeFileSync(path.join(consumer, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  fs.writeFileSync(path.join(consumer, 'main.ts'), PREAMBLE + program + ENDING);

  run(consumer, 'npm', 'install', '--offline', '--no-audit', '--no-fund', specifier());
  const installed = fs.readdirSync(path.join(consumer, 'node_modules')).filter((name) => !name.startsWith('.'));
  expect(installed).toEqual(['lineage-guard']);

  run(consumer, process.execPath, TSC);
  expect(run(consumer, process.execPath, 'main.js')).toBe(`${checks} fail\n`);
  const document = run(
    consumer,
    'npx',
    '--offline',
    'lineage-guard',
    'lineage',
    '-f',
    'json',
    '-e',
    'insert into t select a from s',
  );
  expect(JSON.parse(document).edges).toMatchObject([{ from: 's.a', to: 't.a' }]);
  expect(fs.existsSync(path.join(consumer, 'node_modules/lineage-guard/schemas/lineage.schema.json'))).toBe(true);
});
