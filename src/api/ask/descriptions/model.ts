import type { LanguageModel } from '../../../host/language-model.js';

export interface DescribeOptions {
  readonly model: LanguageModel;
  /** Only the columns of these tables, and those upstream of them. Default: all. */
  readonly tables?: readonly string[];
  /** Requests at one time. Default: 4. */
  readonly concurrency?: number;
  /** A JSON Lines file that gets each description as it is finished. A later run asks only for what it lacks. */
  readonly store?: string;
  readonly onProgress?: (done: number, total: number) => void;
  /** Stops the run. What is finished is kept. */
  readonly signal?: AbortSignal;
}

export interface GeneratedDescription {
  readonly column: string;
  readonly description: string;
  /** The model's name. */
  readonly generatedBy: string;
  /** `model`: asked for now. `store`: from an earlier run. `copy`: that of the column it is a plain copy of. */
  readonly origin: 'model' | 'store' | 'copy';
}

export interface DescribeResult {
  /** Upstream first. */
  readonly descriptions: readonly GeneratedDescription[];
  readonly failed: readonly { readonly column: string; readonly message: string }[];
  /** Columns that are still without a description, the failed ones included. */
  readonly remaining: number;
  /** Why the run ended early, if it did. */
  readonly stopped?: string;
}
