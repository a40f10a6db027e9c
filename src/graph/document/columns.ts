import type { DocumentColumn, DocumentMark } from '../document-model.js';
import { describeColumns } from '../metadata.js';
import type { ColumnMark, Graph, GraphColumn } from '../model.js';
import { compact } from './compact.js';
import { piiFacts } from '../pii/index.js';

/** Describes columns by all that needs no SQL: what is said of them, and what they inherit. */
export function columnFacts(graph: Graph, piiPatterns: readonly string[]): (column: GraphColumn) => DocumentColumn {
  const piiOf = piiFacts(graph, piiPatterns);
  const metadata = describeColumns(graph);
  return (column) => {
    const { owner, tags = [], description, custom = {} } = metadata.get(column) ?? {};
    return compact({
      id: column.id,
      table: column.table.id,
      name: column.name,
      type: column.type,
      ...piiOf(column),
      owner,
      tags,
      description,
      custom,
      marks: column.marks.length > 0 ? column.marks.map(describeMark) : undefined,
      holdsPii: column.definitions.find((definition) => definition.holdsPii)?.holdsPii,
      implied: column.implied || undefined,
      unnamed: column.unnamed || undefined,
      dropped: column.dropped || undefined,
      formerNames: column.formerNames.length > 0 ? column.formerNames : undefined,
      ...column.place,
    });
  };
}

function describeMark({ place, ...mark }: ColumnMark): DocumentMark {
  return compact({ ...mark, ...place });
}
