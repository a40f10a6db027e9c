// Feeds the scanner and the ladder mutated SQL until time is up: `node bench/fuzz-sql.mjs [SECONDS] [FOLDER_OF_SQL]`.
// It reports a crash, a hang, an impossible position, and a text whose reading slows down faster than it grows.
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import fc from 'fast-check';
import { CONSTRUCTS, DIALECTS, faultsOf, mutated, reader } from './reader-build.mjs';

const [seconds = '60', folder] = process.argv.slice(2);
const files = folder ? fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.sql')) : [];
const samples = [
  ...CONSTRUCTS.map(([, sql]) => sql),
  ...files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').slice(0, 1500)),
];
const cases = fc.tuple(mutated(samples), fc.noBias(fc.constantFrom(...Object.values(DIALECTS))), fc.noBias(fc.nat()));

const HANG_MS = 15_000;
const run = new vm.Script('read()');
const context = vm.createContext({});

/** Processor time, so that a busy machine raises no alarm. */
function attempt(text, dialect) {
  const before = process.cpuUsage();
  let faults;
  try {
    context.read = () => reader.read(text, dialect);
    faults = faultsOf(text, run.runInContext(context, { timeout: HANG_MS }));
  } catch (error) {
    faults = [`thrown on ${text.length} characters: ${error}`];
  }
  return { faults, milliseconds: process.cpuUsage(before).user / 1000 };
}

/** Repeats a short stretch of the text, and then four times as often. */
function growthFaults(text, dialect, pick) {
  const at = pick % (text.length + 1);
  const stretch = text.slice(at, at + 1 + (pick % 29));
  const swollen = (times) => attempt(text.slice(0, at) + stretch.repeat(times) + text.slice(at), dialect);
  const small = swollen(1500);
  const large = small.milliseconds > 40 ? swollen(6000) : small;
  const superlinear = large.milliseconds > 400 && large.milliseconds > 9 * small.milliseconds;
  return [
    ...large.faults,
    ...(superlinear ? [`${Math.round(large.milliseconds)} ms for 6,000 of ${JSON.stringify(stretch)} at ${at}`] : []),
  ];
}

const finds = new Set();
let count = 0;
for (const deadline = Date.now() + Number(seconds) * 1000; Date.now() < deadline;) {
  for (const [text, dialect, pick] of fc.sample(cases, 100)) {
    const { faults, milliseconds } = attempt(text, dialect);
    if (milliseconds > 2500) faults.push(`${Math.round(milliseconds)} ms`);
    if (++count % 20 === 0) faults.push(...growthFaults(text, dialect, pick));
    for (const fault of faults.filter((each) => !finds.has(each))) {
      finds.add(fault);
      console.log(`${dialect.name}: ${fault}\n  ${JSON.stringify(text)}`);
    }
  }
}
console.log(`${count} texts, ${finds.size} finds`);
process.exitCode = finds.size > 0 ? 1 : 0;
