import type { DocumentColumn, DocumentEdge, DocumentWay, LineageDocument } from '../graph/document-model.js';
import { groupBy } from '../graph/collections.js';

/** Every way in which the edge's ends are joined, the strongest first. */
export function waysOf(edge: DocumentEdge): DocumentWay[] {
  return [edge, ...(edge.otherWays ?? [])];
}

export function columnsById({ columns }: LineageDocument): Map<string, DocumentColumn> {
  return new Map(columns.map((column) => [column.id, column]));
}

export function columnsByTable({ columns }: LineageDocument): Map<string, DocumentColumn[]> {
  return groupBy(columns, ({ table }) => table);
}

/** What a table takes from another: `pii` and `values` by value edges, `rows` when it only reads it. */
export type Taken = 'pii' | 'values' | 'rows';

/** For each table that reads any, the other tables that it reads. */
export function tableInputs(document: LineageDocument): Map<string, Map<string, Taken>> {
  const columns = columnsById(document);
  const inputs = new Map<string, Map<string, Taken>>();
  const take = (from: string, to: string, taken: Taken): void => {
    if (from === to) return;
    const known = inputs.get(to) ?? new Map<string, Taken>();
    if (known.get(from) !== 'pii') inputs.set(to, known.set(from, taken));
  };
  for (const { reads, writes } of document.statements) {
    for (const to of writes) for (const from of reads) take(from, to, 'rows');
  }
  for (const edge of document.edges) {
    const [from, to] = [columns.get(edge.from), columns.get(edge.to)];
    if (from && to) take(from.table, to.table, carriesPii(edge, from, to) ? 'pii' : 'values');
  }
  return inputs;
}

export function carriesPii(edge: DocumentEdge, from: DocumentColumn, to: DocumentColumn): boolean {
  return from.pii && to.pii && waysOf(edge).some(({ form }) => form !== 'none');
}
