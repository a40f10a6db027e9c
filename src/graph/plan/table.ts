import type { TableName } from '../../sql/tree.js';
import { TableDraft } from '../draft.js';
import type { ColumnDeclaration, TableDeclaration } from '../unit.js';
import { keyOf, type Step } from './model.js';
import type { Task } from './schedule.js';
import { Schema } from './schema.js';

/** One table through all its names, with the statements that shape and fill it. */
export class PlannedTable {
  readonly draft: TableDraft;
  readonly schema: Schema;
  readonly creates: Step[] = [];
  /** In the order in which they apply. A version of the schema is a count of these. */
  readonly alters: Step[] = [];
  readonly writers: Step[] = [];
  /** The deferred units that have promised to build it. */
  readonly producers: Task[] = [];
  readonly declarations: TableDeclaration[] = [];
  /** Its columns, as a complete declaration or the catalog provider lists them. */
  listing?: readonly ColumnDeclaration[];
  /** The file that it belongs to, when its name is not its alone. */
  privateTo?: string;
  /** The table that took its name. */
  successor?: PlannedTable;
  /** Its successor took its place too, so that views now read that one. */
  replaced = false;
  /** A statement or declaration really refers to it; planning by syntax also meets names that are no tables. */
  used = false;

  constructor(public name: TableName) {
    this.draft = new TableDraft(keyOf(name));
    this.schema = new Schema(this.draft);
  }

  rename(name: TableName): void {
    this.draft.formerIds.push(this.draft.name);
    this.name = name;
    this.draft.name = keyOf(name);
  }

  /** The table that stands in its place in the end. */
  latest(): PlannedTable {
    if (!this.replaced || !this.successor) return this;
    let last = this.successor;
    while (last.replaced && last.successor) last = last.successor;
    return (this.successor = last);
  }
}
