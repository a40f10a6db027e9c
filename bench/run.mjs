// npm run bench -- [--mimic CHECKOUT] [--mozilla CHECKOUT] [--runs 5] [--limit SECONDS] [--no-peers]
// Whole processes side by side, on a generated project and on checkouts of MIT-LCP/mimic-code and mozilla/bigquery-etl.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { costOf, lineageGuard, median, printHeading, printRow, scratchFolder } from './measure.mjs';
import { installPeers } from './peers/install.mjs';
import { writeProject } from './shapes.mjs';

const { values } = parseArgs({
  options: {
    mimic: { type: 'string' },
    mozilla: { type: 'string' },
    runs: { type: 'string', default: '5' },
    limit: { type: 'string', default: '300' },
    'no-peers': { type: 'boolean' },
  },
});
const settings = { runs: Number(values.runs), limitSeconds: Number(values.limit) };
const scratch = scratchFolder();

/** Every tool reads the same copy of the same files. */
function gather(name, checkout, wanted) {
  const folder = path.join(scratch, name);
  for (const file of execFileSync('git', ['ls-files', '-z'], { cwd: checkout, maxBuffer: 2 ** 28 })
    .toString()
    .split('\0')) {
    if (wanted(file)) fs.cpSync(path.join(checkout, file), path.join(folder, file));
  }
  return folder;
}

function projects() {
  const { mimic, mozilla } = values;
  const isConcept = (file) => /^mimic-iv\/(concepts_postgres\/.+\/.+|buildmimic\/postgres\/create)\.sql$/.test(file);
  const isPlainQuery = (file) =>
    /^sql\/.*\/(query|view)\.sql$/.test(file) && !/\{[{%#]/.test(fs.readFileSync(path.join(mozilla, file), 'utf8'));
  return [
    ['Generated, 500 files', 'postgres', writeProject(path.join(scratch, 'generated'), 'warehouse', 500)],
    mimic && ['MIMIC-IV', 'postgres', gather('mimic', mimic, isConcept)],
    mozilla && ['Mozilla', 'bigquery', gather('mozilla', mozilla, isPlainQuery)],
  ].filter(Boolean);
}

function compareWithPeers() {
  const peers = values['no-peers'] ? {} : installPeers();
  printHeading('Project', 'lineage-guard', ...Object.keys(peers));
  for (const [name, dialect, folder] of projects()) {
    const ours = median(lineageGuard('lineage', '-d', dialect, '-f', 'json'), { ...settings, cwd: folder });
    const others = Object.values(peers).map((program) => median(program(dialect, folder), settings));
    const ratio = ({ seconds }) => (seconds ? ` (${(seconds / ours.seconds).toFixed(1)}×)` : '');
    printRow(name, costOf(ours), ...others.map((run) => costOf(run) + ratio(run)));
  }
}

/** Commits in a clone that shares the checkout's objects, so that the checkout stays as it is. */
function reviewPullRequests(checkout) {
  const clone = path.join(scratch, 'clone');
  execFileSync('git', ['clone', '--quiet', '--shared', checkout, clone], { stdio: 'ignore' });
  const commit = (file, change) => {
    fs.writeFileSync(path.join(clone, file), change(fs.readFileSync(path.join(clone, file), 'utf8')));
    execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', 'commit', '-qam', file], {
      cwd: clone,
    });
  };
  const run = (...args) => median(lineageGuard(...args, 'sql', '-f', 'json'), { ...settings, cwd: clone });
  const review = () => run('diff', '--base', 'HEAD^', '--head', 'HEAD');

  printHeading("All of Mozilla's `sql/`", 'Cost', 'Against one lineage run');
  const lineage = run('lineage');
  const report = (name, result) => printRow(name, costOf(result), `${(result.seconds / lineage.seconds).toFixed(2)}×`);
  report('`lineage`', lineage);
  commit('sql/moz-fx-data-shared-prod/telemetry_derived/unified_metrics_v1/query.sql', (sql) =>
    sql.replace('SUM(search_count)', 'MAX(search_count)'),
  );
  report('`diff`, one query changed', review());
  commit('README.md', (text) => `${text}\n`);
  report('`diff`, no relevant file', review());
}

console.log(`Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
compareWithPeers();
if (values.mozilla) reviewPullRequests(values.mozilla);
