import type { AlterAction, CommentOn } from '../../sql/tree.js';
import { mergeMarks } from '../draft.js';
import type { Binding } from '../plan/binding.js';
import { isMigration } from '../plan/model.js';
import type { PlannedTable } from '../plan/table.js';
import { placeIn, readMark, report } from './statement.js';
import type { Recording } from './writes.js';

/** Makes the next version of a table's schema. */
export function applyAlter({ step, statement }: Recording, actions: readonly AlterAction[], target: Binding): void {
  const { schema } = target.table;
  const version = target.version + 1;
  for (const action of actions) {
    if (action.kind === 'add-column') addColumn(target.table, action.column.name, version);
    if (action.kind !== 'drop-column' && action.kind !== 'rename-column') continue;
    const name = action.kind === 'drop-column' ? action.name : action.from;
    // A schema dump beside the migrations may show the change already.
    if (schema.isGone(name, version) || (!schema.open && !schema.find(name, version))) continue;
    const column = schema.column(name, version);
    if (action.kind === 'drop-column') {
      schema.change(column, version);
      column.droppedBy = statement;
    } else if (action.to !== name) {
      const holder = schema.find(action.to, version);
      schema.change(column, version, holder && !holder.implied ? undefined : action.to);
      if (holder && !holder.implied) holder.marks = [...column.marks, ...holder.marks];
      else column.place = placeIn(step.script, statement.span.start);
    }
  }
}

/** A schema dump beside the migrations shows the end state, so its marks are about the last column of that name. */
function addColumn({ schema, creates }: PlannedTable, name: string, version: number): void {
  const former = schema.isGone(name, version) ? schema.column(name, version) : undefined;
  const column = schema.add(name, version);
  if (!former?.droppedBy?.migration) return;
  const dumps = creates.filter((create) => !isMigration(create)).map((create) => create.script.unit.file);
  column.marks = former.marks.filter((mark) => dumps.includes(mark.place.file));
}

export function applyComment(recording: Recording, { column: name, comment }: CommentOn, target: Binding): void {
  const { step, statement } = recording;
  const { table, version } = target;
  const mark = readMark(statement, step, comment);
  table.used = true;
  if (!mark) return;
  if (name === undefined) {
    table.draft.mark = mergeMarks([table.draft.mark, mark]);
  } else if (table.schema.open || table.schema.find(name, version)) {
    const column = table.schema.column(name, version);
    column.marks.push({ ...mark, place: placeIn(step.script, comment.start) });
  } else {
    const subject = `${table.draft.id}.${name}`;
    const message = `The comment is on ${subject}, but the table has no such column.`;
    report(statement, step, { code: 'unmatched-mark', severity: 'warning', message, subject, start: comment.start });
  }
}

/** Comments above a `CREATE`, and its own `COMMENT`, describe the table. */
export function describeCreated({ step, statement }: Recording): void {
  const { draft } = step.creates?.table ?? {};
  const { tree, comments = [] } = step.parsed;
  if (!draft) return;
  draft.place ??= { file: statement.file, line: statement.line };
  if (tree.kind === 'create' && tree.object !== 'table' && draft.role === 'table') draft.role = 'view';
  const lines = comments.filter((comment) => !/^\s*query_id\s*:/i.test(comment.text));
  const above = lines.map((comment) => readMark(statement, step, comment));
  const own = (tree.kind === 'create' ? (tree.comments ?? []) : []).map((text) => readMark(statement, step, text));
  const description = above.flatMap((mark) => mark?.description ?? []).join(' ') || undefined;
  if ([...above, ...own].some(Boolean)) draft.mark = mergeMarks([draft.mark, ...above, { description }, ...own]);
}
