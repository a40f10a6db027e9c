import { compareText, unique } from './collections.js';
import { components } from './components.js';
import type { StatementDraft, TableDraft } from './draft.js';
import type { Issue } from './model.js';
import { bind } from './plan/binding.js';
import { isMigration, type Step } from './plan/model.js';
import type { Plan } from './plan/plan.js';
import type { PlannedTable } from './plan/table.js';

type Statements = ReadonlyMap<Step, StatementDraft>;

const MOST_NAMES_SHOWN = 8;

/** Finds the faults that no single statement shows, and files each under a statement. */
export function validate(plan: Plan, tables: readonly PlannedTable[], statements: Statements): void {
  for (const table of tables) reportDuplicates(table, statements);
  const sources = (table: PlannedTable): PlannedTable[] => builtFrom(plan, table);
  for (const circle of components(tables, sources)) reportCycle(circle, statements);
}

function reportDuplicates(table: PlannedTable, statements: Statements): void {
  const claims = table.creates.filter((step) => isRival(step, table, statements));
  // A schema dump shows what the migrations beside it add up to.
  const rivals = claims.some(isMigration) ? claims.filter((step) => isMigration(step) || !onlyDeclares(step)) : claims;
  const [first, ...others] = rivals.flatMap((step) => statements.get(step) ?? []);
  for (const statement of others) {
    const message = `${table.draft.id} is also defined in ${first?.file}. The columns and lineage of both count.`;
    file(statement, table.draft, { code: 'duplicate-table', severity: 'warning', message, subject: table.draft.id });
  }
}

function onlyDeclares({ parsed: { tree } }: Step): boolean {
  return tree.kind === 'create' && !tree.query;
}

/** Whether a definition claims the table for itself, rather than preparing, rebuilding or varying it. */
function isRival(step: Step, table: PlannedTable, statements: Statements): boolean {
  const { tree, within } = step.parsed;
  const local = step.creates;
  if (!local || within || step.script.source.alternative || local.formerNames.length > 0) return false;
  if (statements.get(step)?.reads.includes(table.draft)) return false;
  if (tree.kind !== 'create') return step === local.creates[0];
  const besideItsQuery = !tree.query && table.creates.some((other) => other.parsed.tree.kind !== 'create');
  return !tree.ifNotExists && !besideItsQuery;
}

/** The tables that must exist before this one can: those that every one of its definitions reads. */
function builtFrom(plan: Plan, table: PlannedTable): PlannedTable[] {
  const lists = table.creates.map((step) => {
    const certain = step.reads.map((name) => bind(plan, step, name, 'read')).filter((fits) => fits.length === 1);
    return certain.flat().flatMap((binding) => (binding.early || !binding.table.used ? [] : binding.table));
  });
  return unique(lists[0] ?? []).filter((source) => lists.every((list) => list.includes(source)));
}

/** A script that rebuilds its own table by way of temporary ones is no cycle. */
function reportCycle(circle: readonly PlannedTable[], statements: Statements): void {
  const lasting = circle.filter((table) => table.draft.role !== 'temporary');
  if (lasting.length < 2) return;
  const [first] = lasting.sort((a, b) => compareText(a.draft.id, b.draft.id));
  const statement = first?.creates[0] && statements.get(first.creates[0]);
  if (!statement) return;
  const ids = lasting.map((table) => table.draft.id);
  const more = ids.length > MOST_NAMES_SHOWN ? ` and ${ids.length - MOST_NAMES_SHOWN} more` : '';
  const names = `${ids.slice(0, MOST_NAMES_SHOWN).join(', ')}${more}`;
  const certain = !lasting.some(mayBeAppendedTo);
  const message = certain
    ? `${names} are built from one another, so none can be built first.`
    : `${names} read one another. That works only if one of them keeps its rows from earlier runs.`;
  file(statement, first.draft, {
    code: 'cycle',
    severity: certain ? 'error' : 'warning',
    message,
    subject: ids.join(),
  });
}

/** A file that is only a query does not say whether its scheduler replaces the table or adds to it. */
function mayBeAppendedTo({ creates, draft }: PlannedTable): boolean {
  return !draft.dbtNode && creates.every((step) => step.parsed.tree.kind === 'query');
}

function file(statement: StatementDraft, table: TableDraft, issue: Omit<Issue, 'file' | 'line'>): void {
  statement.issues.push({ ...issue, table: table.id, file: statement.file, line: statement.line });
}
