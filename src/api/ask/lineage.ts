import { groupBy, reachable } from '../../graph/collections.js';
import type { DocumentColumn, DocumentRowEdge, DocumentTable, LineageDocument } from '../../graph/document-model.js';
import type { Direction } from '../pipeline/column-graph.js';
import type { Column } from '../pipeline/model.js';
import { PipelineState } from '../pipeline/state.js';
import { NameIndex } from './name-index.js';

/** One lineage document, with the indexes that the tools and the router share. */
export class Lineage {
  readonly state: PipelineState;
  readonly tables: ReadonlyMap<string, DocumentTable>;
  readonly columns: ReadonlyMap<string, DocumentColumn>;
  private readonly byTable: ReadonlyMap<string, DocumentColumn[]>;
  private readonly rowEdges: ReadonlyMap<string, DocumentRowEdge[]>;
  private readonly rowInputs: ReadonlyMap<string, DocumentRowEdge[]>;
  private index?: NameIndex;

  constructor(readonly document: LineageDocument) {
    this.state = new PipelineState(document);
    this.tables = new Map(document.tables.map((table) => [table.id, table]));
    this.columns = new Map(document.columns.map((column) => [column.id, column]));
    this.byTable = groupBy(
      document.columns.filter((column) => !column.dropped),
      (column) => column.table,
    );
    this.rowEdges = groupBy(document.rowEdges, (edge) => edge.from);
    this.rowInputs = groupBy(document.rowEdges, (edge) => edge.to);
  }

  get names(): NameIndex {
    return (this.index ??= new NameIndex(this.document));
  }

  columnsOf(table: string): readonly DocumentColumn[] {
    return this.byTable.get(table) ?? [];
  }

  /** The tables whose rows a column decides. */
  rowEdgesFrom(column: string): readonly DocumentRowEdge[] {
    return this.rowEdges.get(column) ?? [];
  }

  /** The columns that decide a table's rows. */
  rowEdgesInto(table: string): readonly DocumentRowEdge[] {
    return this.rowInputs.get(table) ?? [];
  }

  /** A column as the graph knows it. */
  node(id: string): Column {
    return this.state.columns.get(id) as Column;
  }

  nextTables(table: string, direction: Direction): string[] {
    const { tableGraph } = this.state;
    const next = direction === 'forward' ? tableGraph.getDownstream(table) : tableGraph.getDependencies(table);
    return next.map(({ id }) => id);
  }

  /** Nearest first, the starts included. */
  reachTables(starts: Iterable<string>, direction: Direction): Set<string> {
    return reachable(starts, (table) => this.nextTables(table, direction));
  }
}
