import type { DocumentEdge, DocumentWay } from '../graph/document-model.js';

/** Every way in which the edge's ends are joined, the strongest first. */
export function waysOf(edge: DocumentEdge): DocumentWay[] {
  return [edge, ...(edge.otherWays ?? [])];
}
