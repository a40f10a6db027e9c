import { ensure } from '../../graph/collections.js';
import { components } from '../../graph/components.js';
import type { LineageDocument } from '../../graph/document-model.js';
import type { Query, Table, TableGraph } from './model.js';
import { PipelineTable } from './table.js';

export class PipelineTableGraph implements TableGraph {
  readonly tables: ReadonlyMap<string, PipelineTable>;
  readonly queries: ReadonlyMap<string, Query>;
  readonly #upstream = new Map<Table, Set<Table>>();
  readonly #downstream = new Map<Table, Set<Table>>();
  /** In the order in which queries first write them. */
  readonly #written = new Set<Table>();
  readonly #idOf: (name: string) => string;

  constructor(document: LineageDocument, idOf: (name: string) => string) {
    this.tables = new Map(document.tables.map((entry) => [entry.id, new PipelineTable(entry)]));
    this.queries = new Map(document.statements.map((query) => [query.id, query]));
    this.#idOf = idOf;
    for (const query of document.statements) this.#add(query);
  }

  getExecutionOrder(): Table[] {
    const roots = [...this.getSourceTables(), ...this.#written];
    return components(roots, (table) => this.#upstream.get(table) ?? []).flat();
  }

  topologicalSort(): string[] {
    return [...this.queries.keys()];
  }

  getSourceTables(): Table[] {
    return [...this.tables.values()].filter((table) => table.isSource);
  }

  getFinalTables(): Table[] {
    const isFinal = (table: Table): boolean =>
      this.#written.has(table) && table.role !== 'temporary' && !this.#downstream.has(table);
    return [...this.tables.values()].filter(isFinal);
  }

  getDependencies(table: string): Table[] {
    return this.#neighbours(this.#upstream, table);
  }

  getDownstream(table: string): Table[] {
    return this.#neighbours(this.#downstream, table);
  }

  #neighbours(links: ReadonlyMap<Table, Set<Table>>, name: string): Table[] {
    return this.#known([this.#idOf(name)]).flatMap((table) => [...(links.get(table) ?? [])]);
  }

  #known(ids: readonly string[]): PipelineTable[] {
    return ids.flatMap((id) => this.tables.get(id) ?? []);
  }

  #add(query: Query): void {
    const sources = this.#known(query.reads);
    for (const source of sources) source.readBy.push(query.id);
    for (const table of this.#known(query.writes)) {
      const effect = query.effects?.find((candidate) => candidate.table === table.id);
      if (effect?.mode === 'create' && table.createdBy === undefined) table.createdBy = query.id;
      else table.modifiedBy.push(query.id);
      if (effect) this.#written.add(table);
      for (const source of sources.filter((other) => other !== table)) {
        table.isSource = false;
        ensure(this.#upstream, table, () => new Set()).add(source);
        ensure(this.#downstream, source, () => new Set()).add(table);
      }
    }
  }
}
