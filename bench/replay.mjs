// Reviews the last commits of a repository as if each were a pull request, and lists what a maintainer would have
// had to look at. Run `npm run bundle` first.
//
//   node bench/replay.mjs CHECKOUT [--commits 100] [--dialect D] [--save FOLDER] [--near] [PATH…]
//
// With --near, each commit is reviewed over the folders that hold the folders of its changed SQL files.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { review } from '../dist/index.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    commits: { type: 'string', default: '100' },
    dialect: { type: 'string' },
    save: { type: 'string' },
    near: { type: 'boolean' },
  },
});
const [cwd, ...paths] = positionals;
const git = (...args) => execFileSync('git', args, { cwd, encoding: 'utf8' }).split('\n').filter(Boolean);
const sqlFiles = (paths.length > 0 ? paths : ['.']).map((folder) => `${folder}/*.sql`);

function scopeOf(commit) {
  if (!values.near) return paths;
  const changed = git('diff', '--name-only', '--no-renames', `${commit}^`, commit, '--', ...sqlFiles);
  return [...new Set(changed.map((file) => path.posix.dirname(path.posix.dirname(file))))];
}

async function reviewCommit(head) {
  const result = await review({ cwd, base: `${head}^`, head, paths: scopeOf(head), dialect: values.dialect });
  if (values.save) fs.writeFileSync(path.join(values.save, `${head}.json`), JSON.stringify(result, undefined, 2));
  return result;
}

const lists = ({ columns, impact, pii, issues }) => [columns, impact, pii].flatMap(Object.values).concat([issues.new]);

if (values.save) fs.mkdirSync(values.save, { recursive: true });
const counts = { commits: 0, crashed: 0, quiet: 0, failed: 0, withNewErrors: 0 };
const wanted = values.near || paths.length === 0 ? sqlFiles : paths;
for (const line of git('log', '--no-merges', '--format=%h %s', '-n', values.commits, '--', ...wanted)) {
  counts.commits++;
  try {
    const result = await reviewCommit(line.slice(0, line.indexOf(' ')));
    const errors = result.issues.new.filter(({ severity }) => severity === 'error');
    if (lists(result).every((list) => list.length === 0)) counts.quiet++;
    if (result.verdict === 'fail') counts.failed++;
    if (errors.length > 0) counts.withNewErrors++;
    if (result.verdict === 'fail' || errors.length > 0) console.log(`${result.verdict} ${line}`);
    for (const { table, reason } of result.impact.broken) console.log(`  broken ${table}: ${reason}`);
    for (const { source, column, status } of result.pii.flows)
      if (status === 'leak') console.log(`  leak ${source} > ${column}`);
    for (const { file, line: at, message } of errors) console.log(`  ${file}:${at}: ${message}`);
  } catch (error) {
    counts.crashed++;
    console.log(`crash ${line}\n  ${error.stack}`);
  }
}
console.log(counts);
process.exitCode = counts.crashed > 0 ? 1 : 0;
