import { reachable } from '../graph/collections.js';
import type { Dialect } from '../sql/dialect.js';
import { type Command, reworded } from './commands.js';
import { creates } from './effects.js';
import { indexBy } from './index-by.js';
import type { Work } from './work.js';

const makesView = (work: Work): boolean => work.commands.some(({ shape }) => /^create .*view$/.test(shape.verb));

/** Some tables, and the views that stand on them, which a database may not let outlive them. */
export function withViews(tables: readonly string[], works: readonly Work[]): string[] {
  const views = indexBy(works.filter(makesView), ({ reads }) => reads);
  return [...reachable(tables, (id) => views.get(id)?.flatMap(({ writes }) => writes) ?? [])];
}

/**
 * Adds a `DROP … IF EXISTS` for what is created. A table that a query fills is dropped at the last
 * moment. Views and declared tables may hold on to others, so they go first, in reverse, and no `CASCADE` is needed.
 */
export function withDrops(inOrder: readonly Work[], dialect: Dialect): Work[] {
  const first: Work[] = [];
  const seen = new Set<string>();
  const dropped = new Set<string>();
  const rest = inOrder.flatMap((work) => {
    const late: Work[] = [];
    for (const command of work.commands) {
      const { writes, reads } = command.parts[0];
      const isView = command.shape.verb.endsWith('view');
      const isNew = !writes.some(isView ? (id) => dropped.has(id) : (id) => seen.has(id));
      for (const id of writes) seen.add(id);
      if (work.migration || !isNew || !isReplaceable(command, isView)) continue;
      for (const id of writes) dropped.add(id);
      (isView || reads.length === 0 ? first : late).push(dropFor(command, work, dialect));
    }
    return [...late, work];
  });
  return [...first.reverse(), ...rest];
}

/** A table that is created only if it is missing is meant to keep its rows. */
function isReplaceable(command: Command, isView: boolean): boolean {
  const { object, temporary, repeatable } = command.shape;
  return creates(command) && !temporary && (isView || (object?.kind === 'table' && !repeatable));
}

function dropFor(command: Command, work: Work, dialect: Dialect): Work {
  const { kind = '', text } = command.shape.object ?? {};
  const drop = reworded(command, `DROP ${kind.toUpperCase()} IF EXISTS ${text}`, dialect);
  return {
    ...work,
    commands: [{ ...drop, statement: { ...drop.statement, id: `${drop.statement.id}:drop` } }],
    writes: command.parts[0].writes,
    tends: [],
    defines: [],
    runs: [],
    opaque: false,
    onlyDrops: true,
    stateful: false,
  };
}
