import { mergeMarks } from '../draft.js';
import type { Issue } from '../model.js';
import type { PlannedTable } from '../plan/table.js';
import type { ColumnDeclaration, TableDeclaration } from '../unit.js';

/** Adds what YAML says to what SQL has shown. Where both speak, the SQL wins. */
export function applyDeclarations(table: PlannedTable, issues: Issue[]): void {
  const { draft, declarations } = table;
  if (declarations.some((entry) => entry.mark)) {
    draft.mark = mergeMarks([...declarations.map((entry) => entry.mark), draft.mark]);
  }
  for (const declaration of declarations) {
    draft.place ??= declaration.place;
    draft.dbtNode ??= declaration.dbtNode;
    draft.role = declaration.role ?? draft.role;
  }
  for (const declaration of declarations.toReversed()) {
    for (const column of declaration.columns ?? []) describeColumn(table, declaration, column, issues);
  }
}

function describeColumn(
  table: PlannedTable,
  owner: TableDeclaration,
  declared: ColumnDeclaration,
  issues: Issue[],
): void {
  const { schema, draft } = table;
  const { name, mark, place = owner.place } = declared;
  // YAML describes the fields of a struct as `column.field`.
  const [top = name, ...path] = schema.everHad(name) ? [name] : name.split('.');
  const column = schema.everHad(top) || schema.open ? schema.column(top, table.alters.length) : undefined;
  if (!column) {
    if (!mark?.pii) return;
    const subject = `${draft.id}.${name}`;
    const message = `${subject} is marked as PII, but the table has no such column.`;
    issues.push({ code: 'unmatched-mark', severity: 'warning', message, subject, table: draft.id, ...place });
    return;
  }
  column.place ??= place;
  if (path.length === 0) column.type ??= declared.type;
  const own = path.length === 0 ? mark : mark?.pii && { pii: true, path };
  if (own) column.marks.splice(column.marks.findLastIndex((other) => other.indirect) + 1, 0, { ...own, place });
}
