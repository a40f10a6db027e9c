import type { DocumentColumn } from '../document-model.js';
import type { Graph, GraphColumn } from '../model.js';
import { findMarks } from './marks.js';
import { findSuspects } from './suspects.js';
import { compareHoldings, PiiTrace } from './trace.js';

export type PiiFacts = Pick<DocumentColumn, 'pii' | 'piiSource' | 'piiVia' | 'piiForm' | 'suspected'>;

/** Says of each column whether it holds PII and from where, given the marks in the graph and `pii.columns`. */
export function piiFacts(graph: Graph, patterns: readonly string[]): (column: GraphColumn) => PiiFacts {
  const { marked } = findMarks(graph, patterns);
  const pii = new PiiTrace(marked);
  const suspected = new PiiTrace(findSuspects(graph, marked));
  return (column) => {
    const [best] = pii.of(column).sort((a, b) => compareHoldings(b, a));
    if (!best) return suspected.has(column) ? { pii: false, suspected: true } : { pii: false };
    return { pii: true, piiSource: best.source.id, piiVia: best.previous?.column.id, piiForm: best.form };
  };
}
