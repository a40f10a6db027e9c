import { createHash } from 'node:crypto';
import pLimit, { type LimitFunction } from 'p-limit';
import { components } from '../../../graph/components.js';
import { compact } from '../../../graph/document/compact.js';
import type { DocumentColumn } from '../../../graph/document-model.js';
import { ModelError, type ModelFault } from '../../../host/language-model.js';
import { REST } from '../../../lineage/model.js';
import { UsageError } from '../../../project/usage-error.js';
import type { Pipeline } from '../../pipeline.js';
import { Lineage } from '../lineage.js';
import { findTable } from '../subject.js';
import type { DescribeOptions, DescribeResult, GeneratedDescription } from './model.js';
import { descriptionIn, promptFor, SYSTEM } from './prompt.js';
import { DescriptionStore } from './store.js';

/** The key in a column's `custom` that marks its description as generated. */
const MARK = 'description_generated_by';
const OF_ONE_REQUEST: readonly ModelFault[] = ['empty', 'malformed', 'rejected'];
const MOST_FAILURES_IN_A_ROW = 5;

export async function describePipeline(pipeline: Pipeline, options: DescribeOptions): Promise<DescribeResult> {
  const { concurrency = 4 } = options;
  if (!options.model) throw new UsageError('Descriptions take a model.');
  if (!Number.isInteger(concurrency) || concurrency < 1)
    throw new UsageError('concurrency must be a whole number from 1 up.');
  const store = options.store === undefined ? undefined : await DescriptionStore.open(options.store);
  return new DescriptionRun(pipeline, options, pLimit(concurrency), store).run();
}

class DescriptionRun {
  private readonly lineage: Lineage;
  private readonly finished = new Map<string, GeneratedDescription>();
  private readonly failed: { column: string; message: string }[] = [];
  private failuresInARow = 0;
  private stopped?: string;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly options: DescribeOptions,
    private readonly limit: LimitFunction,
    private readonly store?: DescriptionStore,
  ) {
    this.lineage = new Lineage(pipeline.toJSON());
  }

  async run(): Promise<DescribeResult> {
    const wanted = this.undescribed();
    const tasks = new Map<string, Promise<void>>();
    let done = 0;
    this.options.onProgress?.(0, wanted.length);
    // Each column waits for its own sources only. In a cycle, it waits for those listed before it.
    for (const column of wanted) {
      const sources = Promise.all(this.sourcesOf(column).map(({ id }) => tasks.get(id)));
      const task = sources.then(() => this.limit(() => this.describe(column)));
      tasks.set(
        column.id,
        task.then(() => void (this.stopped ?? this.options.onProgress?.(++done, wanted.length))),
      );
    }
    await Promise.all(tasks.values());
    this.keepInherited();
    const descriptions = wanted.flatMap(({ id }) => this.finished.get(id) ?? []);
    return compact({
      descriptions,
      failed: this.failed,
      remaining: wanted.length - descriptions.length,
      stopped: this.stopped,
    });
  }

  /** Upstream first. */
  private undescribed(): DocumentColumn[] {
    const { lineage } = this;
    const chosen = this.options.tables?.flatMap((table) => lineage.columnsOf(findTable(lineage, table).id));
    return components(chosen ?? lineage.document.columns, (column) => this.sourcesOf(column))
      .flat()
      .filter(({ description, name, dropped, unnamed }) => !description && name !== REST && !dropped && !unnamed)
      .filter(({ table }) => lineage.tables.get(table)?.role !== 'temporary');
  }

  private sourcesOf({ id }: DocumentColumn): DocumentColumn[] {
    return this.lineage.state.plainGraph.getIncoming(id).flatMap(({ from }) => this.lineage.columns.get(from.id) ?? []);
  }

  private async describe(column: DocumentColumn): Promise<void> {
    const { signal } = this.options;
    try {
      const found = this.copied(column) ?? (await this.storedOrAsked(column));
      const target = this.pipeline.columns.get(column.id);
      // A description may have been written while the model was at work.
      if (!found || !target || (target.description && !this.isInheritedFromUs(column, target.description))) return;
      target.description = found.description;
      target.custom[MARK] = found.generatedBy;
      this.finished.set(column.id, found);
    } catch (error) {
      if (signal?.aborted) return void (this.stopped ??= 'The run was interrupted.');
      const message = error instanceof Error ? error.message : String(error);
      this.failed.push({ column: column.id, message });
      const isLocal = error instanceof ModelError && OF_ONE_REQUEST.includes(error.fault);
      if (!isLocal || ++this.failuresInARow >= MOST_FAILURES_IN_A_ROW) this.stopped ??= message;
    }
  }

  private isInheritedFromUs(column: DocumentColumn, description: string): boolean {
    return this.sourcesOf(column).some(({ id }) => this.finished.get(id)?.description === description);
  }

  /** A plain copy would inherit the text anyway, and must carry the mark with it. */
  private copied({ id }: DocumentColumn): GeneratedDescription | undefined {
    const [only, second] = this.lineage.state.plainGraph.getIncoming(id);
    const source = only && !second && only.kind === 'copy' && !only.path ? this.finished.get(only.from.id) : undefined;
    return source && { ...source, column: id, origin: 'copy' };
  }

  private async storedOrAsked(column: DocumentColumn): Promise<GeneratedDescription | undefined> {
    const { model, signal } = this.options;
    const written = (id: string): string | undefined => this.lineage.columns.get(id)?.description;
    // Generated text is no part of the basis, so that a gap upstream, once filled, does not outdate all below it.
    const basis = createHash('sha256')
      .update(promptFor(this.lineage, column, written))
      .digest('hex')
      .slice(0, 16);
    const stored = this.store?.find(column.id, basis);
    if (stored)
      return { column: column.id, description: stored.description, generatedBy: stored.generatedBy, origin: 'store' };
    signal?.throwIfAborted();
    if (this.stopped !== undefined) return undefined;
    const prompt = promptFor(this.lineage, column, (id) => written(id) ?? this.finished.get(id)?.description);
    const description = descriptionIn(await model.complete({ system: SYSTEM, prompt, signal }));
    const entry = { column: column.id, description, generatedBy: model.name };
    this.failuresInARow = 0;
    this.store?.add({ ...entry, basis });
    return { ...entry, origin: 'model' };
  }

  /**
   * A copy of two columns inherits a written description only while the other has none, so that one is pinned.
   * And a copy that was not asked for inherits a generated one, so it gets the mark.
   */
  private keepInherited(): void {
    const authors = new Map(
      [...this.finished.values()].map(({ description, generatedBy }) => [description, generatedBy]),
    );
    this.pipeline.propagateAllMetadata();
    for (const column of this.pipeline.columns.values()) {
      const before = this.lineage.columns.get(column.id)?.description;
      const author = authors.get(column.description ?? '');
      if (before && column.description === undefined) column.description = before;
      else if (!before && author !== undefined) column.custom[MARK] ??= author;
    }
  }
}
