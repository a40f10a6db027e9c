import { type Mark, REST } from '../lineage/model.js';
import type { DialectName } from '../sql/dialect.js';
import type {
  ColumnDefinition,
  ColumnMark,
  Graph,
  GraphColumn,
  GraphEdge,
  GraphExposure,
  GraphStatement,
  GraphTable,
  Issue,
  Place,
  TableRole,
  TableWrite,
} from './model.js';

export interface EdgeDraft extends GraphEdge {
  readonly from: ColumnDraft;
  readonly to: ColumnDraft;
  /** From a `*`: the columns that the statement knew by name, for which the star does not stand. */
  readonly listed?: readonly string[];
}

export interface DefinitionDraft extends ColumnDefinition {
  /** The statement does not name the column; its `*` passes it on. */
  readonly throughStar?: boolean;
}

export interface StatementDraft extends GraphStatement {
  readonly reads: readonly TableDraft[];
  writes: TableDraft[];
  references: ColumnDraft[];
  readonly issues: Issue[];
}

export class ColumnDraft implements GraphColumn {
  id = '';
  implied = true;
  unnamed = false;
  dropped = false;
  droppedBy?: GraphStatement;
  formerNames: readonly string[] = [];
  type?: string;
  place?: Place;
  marks: ColumnMark[] = [];
  definitions: DefinitionDraft[] = [];
  incoming: EdgeDraft[] = [];
  outgoing: EdgeDraft[] = [];

  constructor(
    readonly table: TableDraft,
    public name: string,
  ) {}
}

export class TableDraft implements GraphTable {
  id = '';
  role: TableRole = 'table';
  open = true;
  defined = false;
  dropped = false;
  aliases: string[] = [];
  formerIds: string[] = [];
  mark?: Mark;
  place?: Place;
  dbtNode?: string;
  readonly columns: ColumnDraft[] = [];
  readonly writes: TableWrite[] = [];
  readonly readBy: GraphStatement[] = [];
  /** A column that exists hides a dropped one of its name. */
  readonly byName = new Map<string, ColumnDraft>();

  constructor(public name: string) {}

  /** The column that has this name, or else one that had it. */
  everCalled(name: string): ColumnDraft | undefined {
    return this.byName.get(name) ?? this.columns.find((column) => column.formerNames.includes(name));
  }

  get rest(): ColumnDraft | undefined {
    return this.byName.get(REST);
  }
}

/** The graph as its builders see it: the same objects, still open to change. */
export class GraphDraft implements Graph {
  readonly tables = new Map<string, TableDraft>();
  readonly columns = new Map<string, ColumnDraft>();
  readonly statements: StatementDraft[] = [];
  readonly exposures: GraphExposure[] = [];
  issues: Issue[] = [];
  readonly opaqueFiles = new Set<string>();

  constructor(
    readonly dialect: DialectName,
    readonly defaultSchema?: string,
  ) {}

  /** Adds columns to their table in the order given. Those that exist have the first claim on an id. */
  addColumns(columns: readonly ColumnDraft[]): void {
    for (const column of columns) column.table.columns.push(column);
    for (const column of columns) if (!column.dropped) this.index(column);
    for (const column of columns) if (column.dropped) this.index(column);
  }

  /** The column of that name, implied if nothing lists it. */
  column(table: TableDraft, name: string): ColumnDraft {
    const known = table.byName.get(name);
    if (known) return known;
    const column = new ColumnDraft(table, name);
    this.addColumns([column]);
    return column;
  }

  private index(column: ColumnDraft): void {
    column.id ||= freeId(`${column.table.id}.${column.name}`, this.columns);
    this.columns.set(column.id, column);
    if (!column.table.byName.has(column.name)) column.table.byName.set(column.name, column);
  }
}

export function connect(edge: EdgeDraft): void {
  edge.from.outgoing.push(edge);
  edge.to.incoming.push(edge);
}

/** `id`, or the first of `id#2`, `id#3`… that is not taken. */
export function freeId(id: string, taken: { has(id: string): boolean }): string {
  let free = id;
  for (let count = 2; taken.has(free); count++) free = `${id}#${count}`;
  return free;
}

/** Later marks win, but for tags and custom keys, which add up. */
export function mergeMarks(marks: Iterable<Mark | undefined>): Mark {
  let merged: Mark = {};
  for (const mark of marks) {
    if (!mark) continue;
    merged = {
      pii: mark.pii ?? merged.pii,
      owner: mark.owner ?? merged.owner,
      description: mark.description ?? merged.description,
      tags: mark.tags ? [...new Set([...(merged.tags ?? []), ...mark.tags])] : merged.tags,
      custom: mark.custom ? { ...merged.custom, ...mark.custom } : merged.custom,
    };
  }
  return merged;
}
