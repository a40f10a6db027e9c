import { markInCode, withTableMark } from '../../graph/document/remark.js';
import type { DocumentTable } from '../../graph/document-model.js';
import type { TableRole } from '../../graph/model.js';
import { Editable } from './editable.js';
import type { Column, Table } from './model.js';

export class PipelineTable extends Editable implements Table {
  readonly id: string;
  readonly role: TableRole;
  readonly open: boolean;
  isSource = true;
  createdBy: string | undefined;
  readonly modifiedBy: string[] = [];
  readonly readBy: string[] = [];
  #entry: DocumentTable;
  #columns: readonly Column[] = [];

  constructor(entry: DocumentTable) {
    super();
    this.id = entry.id;
    this.role = entry.role;
    this.open = entry.open === true;
    this.#entry = entry;
  }

  /** Takes in the table as a newer document has it. */
  update(entry: DocumentTable, columns: readonly Column[]): void {
    this.#entry = entry;
    this.#columns = columns;
    this.settle(markInCode(entry));
  }

  protected get settled(): DocumentTable {
    return this.#entry;
  }

  getColumns(): Column[] {
    return [...this.#columns];
  }

  toJSON(): DocumentTable {
    return withTableMark(this.#entry, this.ownMark());
  }

  override toString(): string {
    return this.id;
  }
}
