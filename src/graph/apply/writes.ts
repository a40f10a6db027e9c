import { type OutputColumn, REST, type Write } from '../../lineage/model.js';
import { unique } from '../collections.js';
import { type ColumnDraft, connect, type StatementDraft } from '../draft.js';
import type { Binding } from '../plan/binding.js';
import type { Step } from '../plan/model.js';
import type { StepCatalog } from './catalog.js';
import { placeIn } from './statement.js';

export interface Recording {
  readonly step: Step;
  readonly statement: StatementDraft;
  readonly catalog: StepCatalog;
}

/** Puts what a statement does to one table into the graph. */
export function recordWrite(recording: Recording, write: Write, target: Binding, uncertain: boolean): void {
  const { statement, catalog } = recording;
  const columns = columnsWritten(recording.step, write, target);
  for (const [index, output] of write.columns.entries()) {
    const column = columns[index];
    if (column) recordColumn(recording, output, column, uncertain);
  }
  target.table.draft.writes.push({
    statement,
    mode: write.mode,
    rows: write.rows,
    clauses: write.clauses.map((clause) => ({
      ...clause,
      inputs: unique(clause.inputs.flatMap((input) => catalog.columns(input))),
    })),
    rowSources: catalog.tables(write.rowSources),
  });
}

function columnsWritten(step: Step, write: Write, { table, version }: Binding): ColumnDraft[] {
  const { schema } = table;
  const names = write.columns.map((column) => column.name);
  if (step.creates?.table === table) return schema.define(names.length > 0 ? names : [REST], step);
  if (write.mode !== 'alter') return names.map((name) => schema.fill(name, version));
  return names.map((name) => schema.column(name, version + 1));
}

function recordColumn(recording: Recording, output: OutputColumn, column: ColumnDraft, uncertain: boolean): void {
  const { step, statement, catalog } = recording;
  const place = placeIn(step.script, output.span?.start ?? step.parsed.span.start);
  column.place ??= place;
  column.type = output.type ?? column.type;
  column.unnamed ||= output.unnamed === true;
  if (output.mark) {
    const { start, ...mark } = output.mark;
    column.marks.push({ ...mark, place: placeIn(step.script, start) });
  }
  if (output.logic) {
    const holdsPii = output.holdsPii === undefined ? undefined : placeIn(step.script, output.holdsPii);
    const { logic, definition: span, via } = output;
    column.definitions.push({ statement, logic, place, span, holdsPii, via });
  }
  for (const input of output.inputs) {
    const view = catalog.read(input.table);
    const { kind, form, path, except, cleared } = input;
    const doubt = input.uncertain || uncertain || (view?.bindings.length ?? 0) > 1 || undefined;
    const listed = input.column === REST ? view?.shape.columns : undefined;
    for (const from of catalog.columns(input)) {
      connect({ from, to: column, kind, form, path, except, uncertain: doubt, cleared, statement, place, listed });
    }
  }
}
