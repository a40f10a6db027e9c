import type { Form } from '../../lineage/model.js';
import { PastLimit } from '../../sql/limits.js';
import { ensure } from '../collections.js';
import { components } from '../components.js';
import type { GraphColumn, GraphEdge } from '../model.js';
import { contains, type FieldPath, overlap, WHOLE } from './field-paths.js';
import { isCleared, type Marked } from './marks.js';

export type PiiForm = Exclude<Form, 'none'>;

/** Stated in docs/security.md. Sources times the columns that they reach is far more than the edges between them. */
const MOST_HOLDINGS = 1_000_000;

const FORM_RANK: Record<PiiForm, number> = { hashed: 1, derived: 2, raw: 3 };

/** Positive when `a` is nearer to `raw` than `b`. */
export function compareForms(a: PiiForm, b: PiiForm): number {
  return FORM_RANK[a] - FORM_RANK[b];
}

/** That a column holds the PII of one source, and the way by which it does. */
export interface Holding {
  readonly column: GraphColumn;
  readonly source: GraphColumn;
  /** The field of the source that arrives. */
  readonly sourcePath: FieldPath;
  readonly form: PiiForm;
  readonly uncertain: boolean;
  /** The field of this column in which it lies. */
  readonly at: FieldPath;
  /** Only copies lie on the way, so a field of what is held is that field of the source. */
  readonly verbatim: boolean;
  /** Both absent at the source. */
  readonly previous?: Holding;
  readonly edge?: GraphEdge;
}

export interface TraceOptions {
  /** Whether a `[pii: false]` stops PII at this edge. By default, each one does. */
  readonly stops?: (edge: GraphEdge) => boolean;
  /** Marked columns to follow as sources of their own, even where other PII reaches them raw. */
  readonly alsoSources?: ReadonlySet<GraphColumn>;
}

/** Follows marked columns down the value edges. */
export class PiiTrace {
  /** The marked columns that no other source's PII reaches raw. */
  readonly sources = new Set<GraphColumn>();
  private readonly held = new Map<GraphColumn, Map<GraphColumn, Holding[]>>();
  private readonly stops: (edge: GraphEdge) => boolean;
  private holdings = 0;

  constructor(marked: Marked, options: TraceOptions = {}) {
    this.stops = options.stops ?? isCleared;
    const upstreamFirst = components(marked.paths.keys(), (column) => column.incoming.map((edge) => edge.from));
    for (const column of upstreamFirst.flat()) {
      for (const path of marked.paths.get(column) ?? []) {
        const inherited = this.of(column).some(
          (other) => other.source !== column && other.form === 'raw' && contains(other.at, path),
        );
        if (!inherited) this.sources.add(column);
        if (inherited && !options.alsoSources?.has(column)) continue;
        this.spread({ column, source: column, sourcePath: path, at: path, ...AT_SOURCE });
      }
    }
  }

  /** Every column that holds PII. */
  get columns(): Iterable<GraphColumn> {
    return this.held.keys();
  }

  has(column: GraphColumn): boolean {
    return this.held.has(column);
  }

  of(column: GraphColumn): Holding[] {
    return [...(this.held.get(column)?.values() ?? [])].flat();
  }

  from(source: GraphColumn, column: GraphColumn): readonly Holding[] {
    return this.held.get(column)?.get(source) ?? [];
  }

  /** What the edge brings to its column, or would if no `[pii: false]` stood in the way. */
  along(edge: GraphEdge): Holding[] {
    return this.of(edge.from).flatMap((holding) => step(holding, edge) ?? []);
  }

  private spread(start: Holding): void {
    const queue = this.keep(start) ? [start] : [];
    for (const holding of queue) {
      for (const edge of holding.column.outgoing) {
        const next = this.stops(edge) ? undefined : step(holding, edge);
        if (next && !returnsChanged(next, this.from(next.source, next.column)) && this.keep(next)) queue.push(next);
      }
    }
  }

  /** Keeps the best way for each field. False when one as good is known. */
  private keep(holding: Holding): boolean {
    const bySource = ensure(this.held, holding.column, () => new Map<GraphColumn, Holding[]>());
    const known = ensure(bySource, holding.source, () => []);
    const index = known.findIndex((other) => sameField(other, holding));
    const rival = known[index];
    if (rival && compareHoldings(holding, rival) <= 0) return false;
    if (!rival && ++this.holdings > MOST_HOLDINGS) throw tooManyFlows(holding);
    known[rival ? index : known.length] = holding;
    return true;
  }
}

function tooManyFlows({ column }: Holding): PastLimit {
  const where = column.place ? ` in ${column.place.file}` : '';
  return new PastLimit(
    `PII makes more than ${MOST_HOLDINGS.toLocaleString('en')} flows, the last into ${column.id}${where}. Mask it nearer its sources, or review fewer paths.`,
  );
}

const AT_SOURCE = { form: 'raw', uncertain: false, verbatim: true } as const;

/** Positive when `a` shows more of its source than `b`, or shows as much more surely. */
export function compareHoldings(a: Holding, b: Holding): number {
  return compareForms(a.form, b.form) || Number(b.uncertain) - Number(a.uncertain);
}

function sameField(a: Holding, b: Holding): boolean {
  const same = (x: FieldPath, y: FieldPath): boolean => x.length === y.length && contains(x, y);
  return a.verbatim === b.verbatim && same(a.sourcePath, b.sourcePath) && same(a.at, b.at);
}

/** `SET doc = doc.child` would lengthen a path for ever. A field of what the column already holds whole adds nothing. */
function returnsChanged(next: Holding, known: readonly Holding[]): boolean {
  return known.some(
    (other) =>
      other.sourcePath.length < next.sourcePath.length &&
      other.at.length === 0 &&
      contains(other.sourcePath, next.sourcePath) &&
      compareForms(other.form, next.form) >= 0,
  );
}

function step(previous: Holding, edge: GraphEdge): Holding | undefined {
  const { form, path: read = WHOLE } = edge;
  const { at, source, sourcePath } = previous;
  if (form === 'none' || !overlap(read, at)) return undefined;
  const copied = edge.kind === 'copy';
  const deeper = previous.verbatim && read.length > at.length;
  return {
    column: edge.to,
    source,
    sourcePath: deeper ? [...sourcePath, ...read.slice(at.length)] : sourcePath,
    form: compareForms(form, previous.form) < 0 ? form : previous.form,
    uncertain: previous.uncertain || edge.uncertain === true,
    at: copied && at.length > read.length ? at.slice(read.length) : WHOLE,
    verbatim: previous.verbatim && copied,
    previous,
    edge,
  };
}
