import { unique } from '../graph/collections.js';
import type { LineageDocument } from '../graph/document-model.js';
import { DIALECTS } from '../sql/dialects/index.js';
import { commandsOf } from './commands.js';
import { foreignFiles, foreignNotes, inTheMiddle, obstacles, refuse, unread } from './doubts.js';
import { effectsOf } from './effects.js';
import type { Plan, PlanOptions, Step } from './model.js';
import { accessOf, conflicts, ordered } from './order.js';
import { repeatable, withViews } from './replace.js';
import { select } from './select.js';
import { type Work, workOf } from './work.js';

/** What to send to a database, and what must wait for what. It throws a `UsageError` where it cannot be sure. */
export function planRun(document: LineageDocument, options: PlanOptions = {}): Plan {
  const foreign = foreignFiles(document);
  const notes = foreignNotes(foreign);
  const own = document.statements.filter(({ file }) => !foreign.has(file));
  if (own.length === 0) refuse('There is no plain SQL to run.', notes);
  const files = commandsOf(document, own);
  const effects = effectsOf(files.flat(), document);
  const all = ordered(files.flatMap((commands) => workOf(commands, effects)));
  const temporary = new Set(document.tables.filter(({ role }) => role === 'temporary').map(({ id }) => id));
  const chosen = choose(all, options, temporary, document, notes);

  const left = document.statements.filter(({ file }) => foreign.has(file));
  refuse('This cannot be run:', [...obstacles(chosen, document), ...inTheMiddle(left, chosen)]);
  const doubts = unread(chosen, all, document);
  if (options.allowUnread) notes.push(...doubts.map((doubt) => `Not read, so its place is a guess: ${doubt}`));
  else refuse('The order is in doubt, since this could not be read. Mend it, or allow unread statements:', doubts);

  return {
    steps: stepsOf(options.replace ? repeatable(chosen, DIALECTS[document.dialect]) : chosen, temporary),
    notes,
  };
}

function choose(
  all: readonly Work[],
  { targets, only, replace }: PlanOptions,
  temporary: ReadonlySet<string>,
  document: LineageDocument,
  notes: string[],
): readonly Work[] {
  const around = { temporary, dialect: DIALECTS[document.dialect] };
  const works = targets ? select(all, { ...around, tables: targets, upstream: true }) : all;
  if (!only) return works;
  const again = select(works, { ...around, tables: replace ? withViews(only, works) : only, upstream: false });
  if (again.some(({ migration }) => migration)) notes.push('Migrations are left out: some may have been applied.');
  return again.filter(({ migration }) => !migration);
}

function stepsOf(inOrder: readonly Work[], temporary: ReadonlySet<string>): Step[] {
  const steps = new Map<Work, Step>();
  for (const [work, needs] of conflicts(inOrder, accessOf)) {
    const touched = [...work.writes, ...work.tends];
    const table = touched.find((id) => !temporary.has(id));
    const shares = work.stateful || [...touched, ...work.reads].some((id) => temporary.has(id));
    const [first, ...others] = work.commands;
    steps.set(work, {
      settings: work.settings.map(({ statement }) => statement),
      statements: [first.statement, ...others.map(({ statement }) => statement)],
      session: shares ? work.file : undefined,
      table,
      builds: table !== undefined && work.writes.includes(table) && !work.onlyDrops,
      needs: unique(needs.flatMap((other) => steps.get(other) ?? [])),
    });
  }
  return [...steps.values()];
}
