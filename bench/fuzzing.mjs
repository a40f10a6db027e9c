// What the fuzzers of text parsers share: a watch on each attempt, a test of growth, and the loop.
import vm from 'node:vm';
import fc from 'fast-check';

const HANG_MS = 15_000;
const SLOW_MS = 2500;
const run = new vm.Script('check()');
const context = vm.createContext({});

/** Processor time, so that a busy machine raises no alarm. */
function attempt(text, check) {
  const before = process.cpuUsage();
  let faults;
  try {
    context.check = () => check(text);
    faults = run.runInContext(context, { timeout: HANG_MS });
  } catch (error) {
    faults = [`thrown on ${text.length} characters: ${error}`];
  }
  return { faults, milliseconds: process.cpuUsage(before).user / 1000 };
}

/** Repeats a short stretch of the text, and then four times as often. */
function growthFaults(text, check, pick, { repeats, noticeMs }) {
  const at = pick % (text.length + 1);
  const stretch = text.slice(at, at + 1 + (pick % 29));
  const swollen = (times) => attempt(text.slice(0, at) + stretch.repeat(times) + text.slice(at), check);
  const small = swollen(repeats);
  const large = small.milliseconds > noticeMs ? swollen(4 * repeats) : small;
  const superlinear = large.milliseconds > 10 * noticeMs && large.milliseconds > 9 * small.milliseconds;
  const slow = `${Math.round(large.milliseconds)} ms for ${4 * repeats} of ${JSON.stringify(stretch)} at ${at}`;
  return [...large.faults, ...(superlinear ? [slow] : [])];
}

/** `cases` is an arbitrary of `{ text, label, check }`, where `check` gives the faults in the parsing of a text. */
export function fuzz(cases, seconds, growth) {
  const finds = new Set();
  const picked = fc.tuple(cases, fc.noBias(fc.nat()));
  let count = 0;
  for (const deadline = Date.now() + Number(seconds) * 1000; Date.now() < deadline;) {
    for (const [{ text, label, check }, pick] of fc.sample(picked, 100)) {
      const { faults, milliseconds } = attempt(text, check);
      if (milliseconds > SLOW_MS) faults.push(`${Math.round(milliseconds)} ms`);
      if (++count % 20 === 0) faults.push(...growthFaults(text, check, pick, growth));
      for (const fault of faults.filter((each) => !finds.has(each))) {
        finds.add(fault);
        console.log(`${label}: ${fault}\n  ${JSON.stringify(text)}`);
      }
    }
  }
  console.log(`${count} texts, ${finds.size} finds`);
  process.exitCode = finds.size > 0 ? 1 : 0;
}
