import { groupBy } from '../../graph/collections.js';
import { compact } from '../../graph/document/compact.js';
import { withMarks } from '../../graph/document/remark.js';
import type { DocumentEdge, LineageDocument } from '../../graph/document-model.js';
import type { Mark } from '../../lineage/model.js';
import { PipelineColumn } from './column.js';
import { IndexedColumnGraph } from './column-graph.js';
import { type CteGraph, withCtes } from './cte-graph.js';
import type { Column, Edge } from './model.js';
import { Names } from './names.js';
import { PipelineTableGraph } from './table-graph.js';

/** A lineage document, and the objects that show it to a program. They keep their identity as metadata changes. */
export class PipelineState {
  readonly columns = new Map<string, PipelineColumn>();
  readonly tableGraph: PipelineTableGraph;
  names: Names;
  private plain?: IndexedColumnGraph<Column, Edge>;
  private full?: CteGraph;

  constructor(private document: LineageDocument) {
    this.names = new Names(document);
    this.tableGraph = new PipelineTableGraph(document, (name) => this.names.table(name).id);
    this.showColumns();
  }

  get plainGraph(): IndexedColumnGraph<Column, Edge> {
    return (this.plain ??= new IndexedColumnGraph<Column, Edge>(
      this.columns,
      this.document.edges.map((edge) => this.edgeOf(edge)),
    ));
  }

  get fullGraph(): CteGraph {
    return (this.full ??= withCtes(this.plainGraph, this.document.statements));
  }

  /** The column that a person means; an error with the nearest names when there is none. */
  column(table: string, name: string): PipelineColumn {
    return this.byId(this.names.column(table, name).id);
  }

  /** The document, with all that has been set passed on. `unlisted` marks columns that only a `*` stands for so far. */
  settle(unlisted: ReadonlyMap<string, Mark> = new Map()): LineageDocument {
    const changed = [...this.columns.values()].filter((column) => column.isChanged());
    const tables = [...this.tableGraph.tables.values()];
    if (changed.length + unlisted.size === 0 && !tables.some((table) => table.isChanged())) return this.document;
    const marks = new Map([...changed.map((column) => [column.id, column.ownMark()] as const), ...unlisted]);
    this.document = withMarks({ ...this.document, tables: tables.map((table) => table.toJSON()) }, marks);
    this.names = new Names(this.document);
    this.plain = this.full = undefined;
    this.showColumns();
    return this.document;
  }

  private byId(id: string): PipelineColumn {
    return this.columns.get(id) as PipelineColumn;
  }

  private edgeOf({ from, to, kind, form, path, uncertain, statement: queryId }: DocumentEdge): Edge {
    return compact({ from: this.byId(from), to: this.byId(to), kind, form, path, uncertain, queryId });
  }

  private showColumns(): void {
    const { tables, columns, edges } = this.document;
    const edgesInto = groupBy(edges, (edge) => edge.to);
    for (const entry of columns) {
      const incoming = edgesInto.get(entry.id) ?? [];
      const setting = { entry, incoming, queryId: entry.statement ?? incoming[0]?.statement };
      const column = this.columns.get(entry.id);
      if (column) column.update(setting);
      else this.columns.set(entry.id, new PipelineColumn(setting));
    }
    const existing = columns.filter((column) => !column.dropped);
    const byTable = groupBy(existing, (column) => column.table);
    for (const entry of tables) {
      const own = (byTable.get(entry.id) ?? []).map(({ id }) => this.byId(id));
      this.tableGraph.tables.get(entry.id)?.update(entry, own);
    }
  }
}
