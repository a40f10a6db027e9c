import { compact } from '../../graph/document/compact.js';
import { markInCode } from '../../graph/document/remark.js';
import type { DocumentColumn, DocumentEdge } from '../../graph/document-model.js';
import type { EdgeKind } from '../../lineage/model.js';
import { Editable } from './editable.js';
import type { Column } from './model.js';

const STRONGEST_FIRST: readonly EdgeKind[] = ['unread', 'window', 'aggregate', 'condition', 'transform', 'copy'];

/** What the rest of the document says of a column. */
export interface ColumnSetting {
  readonly entry: DocumentColumn;
  readonly incoming: readonly DocumentEdge[];
  readonly queryId: string | undefined;
}

export class PipelineColumn extends Editable implements Column {
  readonly layer = 'table';
  readonly id: string;
  readonly table: string;
  readonly name: string;
  #setting: ColumnSetting;

  constructor(setting: ColumnSetting) {
    super();
    ({ id: this.id, table: this.table, name: this.name } = setting.entry);
    this.#setting = setting;
    this.update(setting);
  }

  /** Takes in the column as a newer document has it. */
  update(setting: ColumnSetting): void {
    this.#setting = setting;
    this.settle(markInCode(setting.entry));
  }

  protected get settled(): DocumentColumn {
    return this.#setting.entry;
  }

  get pii(): boolean {
    return this.current('pii') === true;
  }

  set pii(pii: boolean) {
    this.assign({ pii: Boolean(pii) });
  }

  get piiSource(): string | undefined {
    return this.settled.piiSource;
  }

  get suspected(): boolean {
    return this.settled.suspected === true;
  }

  get dropped(): boolean {
    return this.settled.dropped === true;
  }

  get type(): string | undefined {
    return this.settled.type;
  }

  get expression(): string | undefined {
    return this.settled.expression;
  }

  get operation(): EdgeKind | undefined {
    return STRONGEST_FIRST.find((kind) => this.#setting.incoming.some((edge) => edge.kind === kind));
  }

  get queryId(): string | undefined {
    return this.#setting.queryId;
  }

  get file(): string | undefined {
    return this.settled.file;
  }

  get line(): number | undefined {
    return this.settled.line;
  }

  isComputed(): boolean {
    const { operation } = this;
    return operation === undefined ? this.settled.fingerprint !== undefined : operation !== 'copy';
  }

  toJSON(): DocumentColumn {
    const { pii, owner, description, custom } = this;
    return compact({ ...this.settled, pii, owner, description, tags: [...this.tags], custom });
  }

  override toString(): string {
    return this.id;
  }
}
