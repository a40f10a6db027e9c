import { append, groupBy, unique } from '../../graph/collections.js';
import { compact } from '../../graph/document/compact.js';
import type { ColumnLookup } from '../../graph/listings.js';
import type { ColumnDeclaration } from '../../graph/unit.js';
import { REST, type StatementLineage } from '../../lineage/model.js';
import type { Dialect } from '../../sql/dialect.js';
import { type CatalogColumn, type CatalogProvider, type TableRef, tableRef } from './catalog.js';

type Columns = readonly (string | CatalogColumn)[] | null | undefined;

const IN_CATALOG = { file: '<catalog>', line: 1 };

/** Puts a provider's answers before the graph, which cannot wait: it is built again when late ones have come in. */
export class Consultation {
  private readonly listed = new Map<string, Columns>();
  private readonly placed = new Map<string, string[]>();
  private readonly asked = new Set<string>();
  /** Column names that several unknown tables could hold, with those tables. */
  private readonly doubts: [column: string, tables: string[]][] = [];
  private readonly awaited: Promise<boolean>[] = [];

  constructor(private readonly provider: CatalogProvider) {}

  lookup(dialect: Dialect): ColumnLookup {
    return (name) => {
      const table = tableRef(name);
      if (!this.listed.has(table.id)) this.note(table.id, this.ask(table));
      const placed = this.placed.get(table.id);
      return (this.listed.get(table.id) ?? (placed && [...placed, REST]))?.map((column) => declare(column, dialect));
    };
  }

  noteDoubts({ status, writes }: StatementLineage): void {
    if (!this.provider.resolveColumn || status === 'unread') return;
    for (const { inputs } of writes.flatMap((write) => write.columns)) {
      const uncertain = inputs.filter((input) => input.uncertain && input.column !== REST);
      for (const [column, group] of groupBy(uncertain, (input) => input.column)) {
        if (group.length > 1) this.doubts.push([column, unique(group.map((input) => input.table))]);
      }
    }
  }

  /** Whether the provider has said anything that the last graph was built without. */
  async hasNews(): Promise<boolean> {
    const doubts = this.doubts.splice(0);
    const late = await Promise.all(this.awaited.splice(0));
    return late.includes(true) || (await this.resolve(doubts));
  }

  /** What the provider throws is kept for the caller: the graph would take it for a fault of the statement. */
  private ask(table: TableRef): Columns | Promise<Columns> {
    try {
      return this.provider.listColumns(table);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  private note(id: string, answer: Columns | Promise<Columns>): void {
    const isLate = answer != null && 'then' in answer;
    this.listed.set(id, isLate ? undefined : answer);
    if (isLate) this.awaited.push(answer.then((columns) => Boolean(this.listed.set(id, columns).get(id))));
  }

  private async resolve(doubts: readonly [string, string[]][]): Promise<boolean> {
    let learnt = false;
    for (const [column, tables] of doubts) {
      const key = [column, ...tables].join('\0');
      if (this.asked.has(key)) continue;
      this.asked.add(key);
      const candidates = tables.map((id) => tableRef(id.split('.')));
      const holder = await this.provider.resolveColumn?.(column, candidates);
      if (!holder || !tables.includes(holder.id)) continue;
      append(this.placed, holder.id, column);
      learnt = true;
    }
    return learnt;
  }
}

function declare(column: string | CatalogColumn, dialect: Dialect): ColumnDeclaration {
  const { name, type, description, pii, owner, tags }: CatalogColumn =
    typeof column === 'string' ? { name: column } : column;
  const mark = compact({ description, pii, owner, tags });
  return { name: dialect.foldColumn(name), type, ...(Object.keys(mark).length > 0 && { mark, place: IN_CATALOG }) };
}
