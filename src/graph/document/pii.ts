import type { DocumentColumn } from '../document-model.js';
import type { Graph, GraphColumn } from '../model.js';

export type PiiFacts = Pick<DocumentColumn, 'pii' | 'piiSource' | 'piiVia' | 'piiForm' | 'suspected'>;

/** Whether a column holds PII, and how it came to. */
export function piiFacts(graph: Graph, patterns: readonly string[]): (column: GraphColumn) => PiiFacts {
  return (column) => ({ pii: column.marks.some((mark) => mark.pii) || patterns.includes(column.id) });
}
