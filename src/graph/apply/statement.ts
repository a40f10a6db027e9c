import { parseMark } from '../../lineage/marks.js';
import type { Mark, Problem, StatementLineage } from '../../lineage/model.js';
import type { Comment, Statement } from '../../sql/tree.js';
import type { StatementDraft } from '../draft.js';
import type { Issue, Place } from '../model.js';
import type { PlannedScript, Step } from '../plan/model.js';
import type { StepCatalog } from './catalog.js';

export function placeIn(script: PlannedScript, offset: number): Place {
  return { file: script.unit.file, line: script.text.lineAt(offset) };
}

export function draftStatement(step: Step, lineage: StatementLineage, catalog: StepCatalog): StatementDraft {
  const { script, parsed } = step;
  const applied = lineage.status === 'skipped' && ['drop', 'comment', 'alter'].includes(parsed.tree.kind);
  const rows = lineage.status === 'unread' ? lineage.writes[0]?.rows : undefined;
  return {
    id: step.id,
    ...placeIn(script, parsed.span.start),
    type: typeOf(parsed.tree),
    reader: parsed.reader,
    status: applied ? 'exact' : lineage.status,
    script: script.text,
    span: parsed.span,
    within: parsed.within,
    migration: script.unit.migration === true,
    reads: catalog.tables(lineage.reads),
    writes: [],
    references: [],
    calls: step.callees.map(({ id }) => id),
    issues: [],
    tokens: rows && 'op' in rows ? rows.op : undefined,
    columnsNamed: catalog.finder(),
  };
}

function typeOf(tree: Statement): string {
  switch (tree.kind) {
    case 'query':
      return 'select';
    case 'create':
      return tree.object === 'table' ? 'create-table' : 'create-view';
    case 'multi-insert':
      return 'insert';
    case 'function':
      return 'create-function';
    case 'skipped':
    case 'unread':
      return 'other';
    default:
      return tree.kind;
  }
}

export function toIssue(script: PlannedScript, { start, ...problem }: Problem, fallback = 0): Issue {
  return { ...problem, ...placeIn(script, start ?? fallback) };
}

export function report(statement: StatementDraft, step: Step, problem: Problem): void {
  const issue = toIssue(step.script, problem, step.parsed.span.start);
  statement.issues.push({ ...issue, table: statement.writes[0]?.id });
}

/** The mark in a comment. A near miss is reported. */
export function readMark(statement: StatementDraft, step: Step, comment: Comment): Mark | undefined {
  const { mark, fault } = parseMark(comment.text);
  if (fault) {
    const { text: subject, start } = comment;
    report(statement, step, { code: 'malformed-mark', severity: 'warning', message: fault, subject, start });
  }
  return mark;
}
