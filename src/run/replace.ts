import { reachable } from '../graph/collections.js';
import type { Dialect } from '../sql/dialect.js';
import { type Command, ifAbsent, reworded } from './commands.js';
import { creates } from './effects.js';
import { indexBy } from './index-by.js';
import type { Work } from './work.js';

const isView = ({ shape }: Command): boolean => /^create .*view$/.test(shape.verb);
const KEPT = /^create (?:schema|sequence|extension|(?:unique )?index|table)$/;

/** Some tables, and the views that stand on them, which a database may not let outlive them. */
export function withViews(tables: readonly string[], works: readonly Work[]): string[] {
  const makers = works.filter(({ commands }) => commands.some(isView));
  const views = indexBy(makers, ({ reads }) => reads);
  return [...reachable(tables, (id) => views.get(id)?.flatMap(({ writes }) => writes) ?? [])];
}

/**
 * Makes work repeatable. What it fills is dropped first; what it only declares is created if it is missing.
 * A table made from others is dropped at the last moment. Views and declared tables may hold on to
 * others, so they go at the start, in reverse, and no `CASCADE` is needed.
 */
export function repeatable(inOrder: readonly Work[], dialect: Dialect): Work[] {
  const replaced = toReplace(inOrder);
  const early: Work[] = [];
  const pieces = inOrder.map((work): Work[] => {
    if (work.migration) return [work];
    const late: Work[] = [];
    for (const command of work.commands.filter((each) => replaced.has(each))) {
      (isView(command) || command.parts[0].reads.length === 0 ? early : late).push(dropFor(command, work, dialect));
    }
    const isKept = (command: Command): boolean =>
      KEPT.test(command.shape.verb) &&
      !replaced.has(command) &&
      (isDeclaration(command) || !command.parts[0].writes[0]);
    const [first, ...others] = work.commands.map((command) => (isKept(command) ? ifAbsent(command, dialect) : command));
    return [...late, { ...work, commands: [first as Command, ...others] }];
  });
  // What comes before, such as a schema, may be needed by the settings of a drop.
  const start = inOrder.findIndex(({ writes }) => writes.length > 0);
  pieces.splice(Math.max(start, 0), 0, early.reverse());
  return pieces.flat();
}

/** A table with columns and no query. */
const isDeclaration = ({ shape, parts }: Command): boolean =>
  shape.verb === 'create table' && parts[0].reads.length === 0 && !shape.subjects.includes('as');

/** Never a table whose old rows the work uses, or whose rows come from elsewhere. */
function toReplace(inOrder: readonly Work[]): Set<Command> {
  const commands = inOrder.filter(({ migration }) => !migration).flatMap((work) => work.commands);
  const fillers = commands.filter(({ parts }) => ['insert', 'merge'].includes(parts[0].type));
  const filled = new Set(fillers.flatMap(({ parts }) => parts[0].writes));
  const [touched, created, altered] = [new Set<string>(), new Set<string>(), new Set<string | undefined>()];
  const found = new Set<Command>();
  for (const command of commands) {
    const { verb, object, temporary, repeatable: mayExist } = command.shape;
    const [{ reads, writes }] = command.parts;
    for (const id of reads) touched.add(id);
    const isFresh = !altered.has(object?.key) && !writes.some((id) => touched.has(id));
    const isFilled = !isDeclaration(command) || writes.some((id) => filled.has(id));
    const fits = isView(command)
      ? !writes.some((id) => created.has(id))
      : verb === 'create table' && !mayExist && isFresh && isFilled;
    if (fits && !temporary) found.add(command);
    if (verb === 'alter table') altered.add(object?.key);
    for (const id of writes) touched.add(id);
    if (creates(command)) for (const id of writes) created.add(id);
  }
  return found;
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
