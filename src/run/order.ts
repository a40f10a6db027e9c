import { append, ensure, groupBy } from '../graph/collections.js';
import { MUST, type Need, ORDER, perform, Task, WISH } from '../graph/plan/schedule.js';
import { creates } from './effects.js';
import { indexBy } from './index-by.js';
import type { Work } from './work.js';

interface Access {
  readonly reads: readonly string[];
  readonly writes: readonly string[];
}

/** For work done in this order: each reader needs the last writer, and each writer also the readers since. */
export function conflicts(inOrder: readonly Work[], accessOf: (work: Work) => Access): Map<Work, Work[]> {
  const writers = new Map<string, Work>();
  const readers = new Map<string, Work[]>();
  return new Map(
    inOrder.map((work) => {
      const { reads, writes } = accessOf(work);
      const needs = new Set([
        ...[...reads, ...writes].flatMap((key) => writers.get(key) ?? []),
        ...writes.flatMap((key) => readers.get(key) ?? []),
      ]);
      for (const key of reads) append(readers, key, work);
      for (const key of writes) {
        writers.set(key, work);
        readers.delete(key);
      }
      return [work, [...needs]];
    }),
  );
}

const has = (work: Work, verb: RegExp): boolean => work.commands.some(({ shape }) => verb.test(shape.verb));
const isEnvironment = (work: Work): boolean => work.commands.some(({ shape }) => shape.role === 'environment');

/** What it writes takes effect at a call, which lineage has not ordered. */
const writesByCall = (work: Work): boolean => work.runs.some(({ parts }) => parts.some(({ writes }) => writes[0]));

/**
 * One order for all work, which comes file by file. Lineage has ordered what moves data; schemas,
 * routines, indexes and calls are fitted in here, whatever their files are called.
 */
export function ordered(works: readonly Work[]): Work[] {
  const byRank = works.toSorted((a, b) => a.rank - b.rank);
  const byLineage = conflicts(byRank, (work) => (writesByCall(work) ? { reads: [], writes: [] } : work));
  const previous = new Map<Work, Work | undefined>();
  const migrations = byRank.filter((work) => work.migration);
  for (const series of [...groupBy(works, ({ file }) => file).values(), migrations]) {
    for (const [at, work] of series.entries()) previous.set(work, series[at - 1]);
  }
  const schemas = byRank.filter((work) => has(work, /^create schema/));
  const wishesOf = wishes(byRank);
  const done: Work[] = [];
  const tasks = new Map<Work, Task>();
  function* needsOf(work: Work): Iterable<Need> {
    const before = previous.get(work);
    if (before) yield [taskOf(before), ORDER];
    for (const other of byLineage.get(work) ?? []) yield [taskOf(other), MUST];
    if (work.migration) return;
    for (const other of wishesOf(work)) if (other.file !== work.file) yield [taskOf(other), WISH];
  }
  const taskOf = (work: Work): Task =>
    ensure(
      tasks,
      work,
      () =>
        new Task(
          () => needsOf(work),
          () => done.push(work),
        ),
    );
  for (const work of [...byRank.filter(isEnvironment), ...schemas, ...byRank]) perform(taskOf(work));
  return done;
}

/** The work that each should follow, where no circle forbids it. */
function wishes(works: readonly Work[]): (work: Work) => Work[] {
  // The last of a file stands for those before it, which keeps a file of many inserts from costing their square.
  const lastBy = (keysOf: (work: Work) => readonly string[]): Map<string, Work[]> =>
    new Map(
      [...indexBy(works, keysOf)].map(([key, all]) => [
        key,
        [...new Map(all.map((work) => [work.file, work])).values()],
      ]),
    );
  const definers = lastBy((work) => (work.commands.some(creates) ? work.defines : []));
  const creators = lastBy((work) => (work.commands.some(creates) ? work.writes : []));
  const writers = lastBy((work) => (work.onlyDrops ? [] : work.writes));
  const callers = lastBy((work) => (writesByCall(work) ? work.writes : []));
  const isGuard = (work: Work): boolean => has(work, /^create (?:unique index|trigger)/);
  const guards = lastBy((work) => (isGuard(work) ? work.tends : []));
  const helpers = lastBy((work) => (has(work, /^(?:create .*index|refresh)/) ? work.tends : []));
  const among = (index: ReadonlyMap<string, Work[]>, keys: readonly string[]): Work[] =>
    keys.flatMap((key) => index.get(key) ?? []);
  return (work) => {
    const sources = work.reads.filter((id) => !work.writes.includes(id));
    const fills = has(work, /^(?:insert|copy|merge)/) || writesByCall(work);
    const makes = work.commands.some(creates) || work.onlyDrops;
    return [
      ...among(
        definers,
        work.uses.filter((key) => !work.defines.includes(key)),
      ),
      ...among(fills ? writers : creators, work.onlyDrops ? [] : work.mentions),
      ...among(isGuard(work) ? creators : writers, work.tends),
      ...among(creators, writesByCall(work) ? work.writes : []),
      ...among(writesByCall(work) ? writers : callers, sources),
      ...among(guards, makes ? [] : work.writes),
      ...among(helpers, sources),
    ];
  };
}

/** All that work touches, as keys that two pieces of work must not write at once. */
export function accessOf(work: Work): Access {
  const keys = (kind: string, names: readonly string[]): string[] => names.map((name) => `${kind} ${name}`);
  const file = `file ${work.file}`;
  const inTurn = work.opaque || work.stateful;
  return {
    reads: [...keys('table', [...work.reads, ...work.mentions]), ...keys('object', work.uses), file, 'environment'],
    writes: [
      ...keys('table', [...work.writes, ...work.tends]),
      ...keys('object', work.defines),
      ...(inTurn ? [file] : []),
      ...(work.migration || isEnvironment(work) ? ['environment'] : []),
    ],
  };
}
