import type { StatementLineage, Write } from '../../lineage/model.js';
import { unique } from '../collections.js';
import type { StatementDraft } from '../draft.js';
import { type Binding, finalBinding } from '../plan/binding.js';
import type { Step } from '../plan/model.js';
import type { StepCatalog, Surroundings } from './catalog.js';
import { applyAlter, applyComment, describeCreated } from './ddl.js';
import { draftStatement, placeIn, report } from './statement.js';
import { type Recording, recordWrite } from './writes.js';

/** Puts one analysed statement into the graph. */
export function recordStatement(
  step: Step,
  lineage: StatementLineage,
  catalog: StepCatalog,
  around: Surroundings,
): StatementDraft {
  const statement = draftStatement(step, lineage, catalog);
  const recording = { step, statement, catalog };
  const writes = lineage.writes.map((write) => ({ write, targets: targetsOf(recording, write, around) }));
  const written = unique([...writes.flatMap(({ targets }) => targets.map(({ table }) => table)), ...step.changes]);
  for (const table of written) {
    table.used = true;
    around.tables.idOf(table);
    statement.writes.push(table.draft);
  }

  recordReferences(recording, lineage);
  if (!lineage.pastLimit) applyDdl(recording);
  for (const { write, targets } of writes) {
    for (const target of targets) recordWrite(recording, write, target, targets.length > 1);
    if (targets.length === 0) markOriginals(recording, write);
  }
  for (const problem of lineage.problems) report(statement, step, problem);
  reportAmbiguity(recording, lineage);
  describeCreated(recording);
  return statement;
}

function targetsOf({ step, catalog }: Recording, write: Write, { plan }: Surroundings): readonly Binding[] {
  if (write.table !== undefined) return catalog.written(write.table)?.bindings ?? [];
  if (step.creates?.table) return [finalBinding(step.creates.table)];
  // Nothing shows where an unread statement puts its data, so the flow ends at its file.
  const moves = write.mode === 'unread' && write.columns.some((column) => column.inputs.length > 0);
  return moves ? [finalBinding(plan.outsideTable([step.script.unit.file]))] : [];
}

function applyDdl(recording: Recording): void {
  const { tree } = recording.step.parsed;
  if (tree.kind === 'alter') {
    for (const target of recording.catalog.view(tree.name, 'write').bindings) {
      applyAlter(recording, tree.actions, target);
    }
  } else if (tree.kind === 'comment') {
    for (const target of recording.catalog.view(tree.table, 'write').bindings) applyComment(recording, tree, target);
  }
}

function recordReferences(recording: Recording, { references, upstreamMarks }: StatementLineage): void {
  const { step, statement, catalog } = recording;
  for (const column of unique(references.flatMap((name) => catalog.columns(name)))) statement.references.push(column);
  for (const table of statement.reads) table.readBy.push(statement);
  for (const { start, path, ...name } of upstreamMarks) {
    const place = placeIn(step.script, start);
    for (const column of catalog.columns(name)) column.marks.unshift({ pii: true, path, place, indirect: true });
  }
  for (const { table, column } of references) reportIfGone(recording, table, column);
}

/** A query that builds no table has no column to keep a mark, so one on a plain copy goes straight to the original. */
function markOriginals({ step, catalog }: Recording, { columns }: Write): void {
  for (const { mark, inputs } of columns) {
    const [only, second] = inputs;
    if (!mark?.pii || only?.kind !== 'copy' || only.uncertain || second) continue;
    const place = placeIn(step.script, mark.start);
    for (const { marks } of catalog.columns(only)) marks.unshift({ pii: true, path: only.path, place, indirect: true });
  }
}

/** An open table takes any name, but not one that an `ALTER` has taken from it. */
function reportIfGone({ step, statement, catalog }: Recording, table: string, column: string): void {
  const [binding, second] = catalog.read(table)?.bindings ?? [];
  if (!binding || second || binding.version === 0 || !binding.table.schema.open) return;
  if (!binding.table.schema.isGone(column, binding.version)) return;
  report(statement, step, {
    code: 'unknown-column',
    severity: 'error',
    message: `${table} has no column ${column}: an ALTER TABLE dropped or renamed it.`,
    subject: column,
    missing: { column, tables: [table] },
  });
}

function reportAmbiguity({ step, statement, catalog }: Recording, { reads, writes }: StatementLineage): void {
  for (const id of unique([...reads, ...writes.flatMap((write) => write.table ?? [])])) {
    const fits = catalog.read(id)?.bindings.map(({ table }) => table.draft.name) ?? [];
    if (fits.length < 2 || id.endsWith('*')) continue;
    const shown = fits.slice(0, 5).join(', ') + (fits.length > 5 ? ` and ${fits.length - 5} more` : '');
    const message = `${id} could be any of ${shown}, so all are taken to be meant. Qualify it, or set default-schema.`;
    report(statement, step, { code: 'ambiguous-table', severity: 'warning', message, subject: id });
  }
}
