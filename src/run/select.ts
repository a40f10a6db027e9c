import { reachable } from '../graph/collections.js';
import type { Dialect } from '../sql/dialect.js';
import { type Command, ifAbsent } from './commands.js';
import { creates } from './effects.js';
import { indexBy } from './index-by.js';
import type { Work } from './work.js';

export interface Selection {
  readonly tables: readonly string[];
  /** Also what they are built from. Otherwise the database is taken to hold that. */
  readonly upstream: boolean;
  readonly temporary: ReadonlySet<string>;
  readonly dialect: Dialect;
}

const says = (work: Work, verb: string): boolean => work.commands.every(({ shape }) => shape.verb === verb);

/** The work that builds some tables, in the order given. */
export function select(works: readonly Work[], { tables, upstream, temporary, dialect }: Selection): Work[] {
  const writers = indexBy(works, (work) => (work.onlyDrops ? [] : work.writes));
  const isRepeatable = (work: Work): boolean =>
    says(work, 'create schema') || work.commands.every(({ shape }) => shape.repeatable || shape.temporary);
  // Dropping a schema would take the tables that this run does not build again.
  const isOffered = (work: Work): boolean => (upstream ? !says(work, 'drop schema') : isRepeatable(work));
  const definers = indexBy(works, (work) => (work.tends.length === 0 && isOffered(work) ? work.defines : []));
  const preparing = indexBy(works, (work) => (prepares(work) ? [work.file] : []));
  const tending = indexBy(works, (work) => work.tends);
  const once = (index: Map<string, Work[]>, keys: readonly string[]): Work[] =>
    keys.flatMap((key) => {
      const found = index.get(key) ?? [];
      index.delete(key);
      return found;
    });
  const isFollowed = (id: string): boolean => upstream || temporary.has(id);
  const wanted = once(writers, tables);
  const environment = wanted.length > 0 ? works.filter((work) => isShared(work, upstream)) : [];
  const needed = reachable([...wanted, ...environment], (work) => [
    ...once(writers, [...work.reads, ...work.mentions, ...work.writes].filter(isFollowed)),
    ...once(definers, work.uses),
    ...once(preparing, [work.file]),
    ...once(tending, work.writes),
  ]);
  const written = indexBy([...needed], ({ file, writes }) => writes.map((id) => `${file}\0${id}`));
  const tidies = ({ onlyDrops, file, writes }: Work): boolean =>
    onlyDrops && writes.length > 0 && writes.every((id) => written.has(`${file}\0${id}`));
  return works
    .filter((work) => needed.has(work) || tidies(work))
    .map((work) => (says(work, 'create schema') ? { ...work, commands: [ifAbsent(work.commands[0], dialect)] } : work));
}

function prepares({ commands }: Work): boolean {
  return commands.some(({ shape, parts }) => shape.role === 'variable' || parts[0].type === 'set-variables');
}

/** A database that has been built has its roles and extensions, but a new process has nothing loaded or attached. */
function isShared({ commands, onlyDrops }: Work, upstream: boolean): boolean {
  const fits = (command: Command): boolean => upstream || command.shape.repeatable || !creates(command);
  return !onlyDrops && commands.every((command) => command.shape.role === 'environment' && fits(command));
}
