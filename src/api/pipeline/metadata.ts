import { markInCode } from '../../graph/document/remark.js';
import type { DocumentTable, LineageDocument } from '../../graph/document-model.js';
import type { Mark } from '../../lineage/model.js';
import { DIALECTS } from '../../sql/dialects/index.js';
import type { AppliedMetadata, SavedMetadata } from './model.js';
import type { PipelineState } from './state.js';

/** What was set in code. What the SQL says is left out, so that it never overrules newer SQL. */
export function savedMetadata({ tables, columns }: LineageDocument): SavedMetadata {
  const said = (entries: readonly (readonly [string, Mark])[]): Record<string, Mark> =>
    Object.fromEntries(entries.filter(([, mark]) => Object.keys(mark).length > 0));
  return {
    formatVersion: 1,
    tables: said(tables.map((table) => [table.id, markInCode(table)])),
    columns: said(columns.map((column) => [column.id, markInCode(column)])),
  };
}

/** Follows `ALTER … RENAME`, and reaches columns that only a `*` stands for. */
export function applyMetadata(state: PipelineState, saved: Partial<SavedMetadata>): AppliedMetadata {
  const document = state.settle();
  const renamedTables = new Map(document.tables.flatMap((table) => table.formerIds?.map((id) => [id, table]) ?? []));
  const renamedColumns = new Map(
    document.columns.flatMap(({ id, table, formerNames = [] }) => formerNames.map((name) => [`${table}.${name}`, id])),
  );
  const tableCalled = (name: string): DocumentTable | undefined =>
    state.names.findTable(name) ?? renamedTables.get(name);
  const unlisted = new Map<string, Mark>();

  const markTable = (id: string, mark: Mark): boolean => {
    const table = state.tableGraph.tables.get(tableCalled(id)?.id ?? '');
    table?.apply({ ...mark, pii: undefined });
    return table !== undefined;
  };
  const markColumn = (id: string, mark: Mark): boolean => {
    const dot = id.lastIndexOf('.');
    const table = tableCalled(id.slice(0, Math.max(dot, 0)));
    const name = id.slice(dot + 1);
    const found = table && (state.names.findColumn(table.id, name)?.id ?? renamedColumns.get(`${table.id}.${name}`));
    const column = state.columns.get(id) ?? state.columns.get(found ?? '');
    if (column) column.apply(mark);
    else if (table?.open) unlisted.set(`${table.id}.${DIALECTS[document.dialect].foldColumn(name)}`, mark);
    return column !== undefined || table?.open === true;
  };

  const outcome = { applied: [] as string[], missing: [] as string[] };
  for (const [id, mark] of Object.entries(saved.tables ?? {})) {
    outcome[markTable(id, mark) ? 'applied' : 'missing'].push(id);
  }
  for (const [id, mark] of Object.entries(saved.columns ?? {})) {
    outcome[markColumn(id, mark) ? 'applied' : 'missing'].push(id);
  }
  state.settle(unlisted);
  return outcome;
}
