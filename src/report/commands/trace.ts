import type { DocumentEdge, LineageDocument } from '../../graph/document-model.js';
import type { EdgeKind } from '../../lineage/model.js';
import { groupBy, unique } from '../../graph/collections.js';

export interface Reach {
  readonly up: boolean;
  readonly down: boolean;
  readonly depth?: number;
}

export interface TraceEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: EdgeKind;
  readonly uncertain?: boolean;
  readonly file?: string;
  readonly line: number;
}

/** What `trace --format json` prints. A direction that was not asked for is left out. */
export interface Trace {
  readonly formatVersion: 1;
  readonly column: string;
  /** Nearest first. */
  readonly upstream?: readonly TraceEdge[];
  readonly downstream?: readonly TraceEdge[];
  /** Tables whose rows the column, or one downstream of it, decides. */
  readonly rows?: readonly { readonly from: string; readonly to: string; readonly kinds: readonly string[] }[];
}

export function traceColumn(document: LineageDocument, column: string, { up, down, depth = Infinity }: Reach): Trace {
  const files = new Map(document.statements.map(({ id, file }) => [id, file]));
  const follow = (near: 'from' | 'to', far: 'from' | 'to'): TraceEdge[] => {
    const edgesAt = groupBy(document.edges, (edge) => edge[near]);
    const steps = new Map([[column, 0]]);
    const found: DocumentEdge[] = [];
    for (const [id, step] of steps) {
      for (const edge of step < depth ? (edgesAt.get(id) ?? []) : []) {
        found.push(edge);
        if (!steps.has(edge[far])) steps.set(edge[far], step + 1);
      }
    }
    return found.map(({ from, to, kind, uncertain, statement, line }) => {
      return { from, to, kind, uncertain, file: files.get(statement), line };
    });
  };
  const downstream = down ? follow('from', 'to') : undefined;
  const rows = downstream && rowsDecidedBy(document, new Set([column, ...downstream.map(({ to }) => to)]));
  return { formatVersion: 1, column, upstream: up ? follow('to', 'from') : undefined, downstream, rows };
}

function rowsDecidedBy(document: LineageDocument, columns: ReadonlySet<string>): Trace['rows'] {
  const edges = document.rowEdges.filter(({ from }) => columns.has(from));
  return [...groupBy(edges, ({ from }) => from)].flatMap(([from, own]) =>
    [...groupBy(own, ({ to }) => to)].map(([to, ways]) => ({ from, to, kinds: unique(ways.map(({ kind }) => kind)) })),
  );
}
