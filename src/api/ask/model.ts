import type { LanguageModel } from '../../host/language-model.js';
import type { ReviewOptions } from '../review.js';

interface Page {
  /** How many entries to give at most. */
  readonly limit?: number;
  /** How many to skip. */
  readonly offset?: number;
}

/** A column (`column` alone, or with `table`) or a whole table. Names may be partial or slightly mistyped. */
interface Named {
  readonly table?: string;
  readonly column?: string;
}

/** The tools, and what each takes. */
export interface ToolArguments {
  trace_backward: Named & Page;
  trace_forward: Named & Page;
  get_lineage_path: { readonly from: string; readonly to: string } & Page;
  list_tables: { readonly pattern?: string; readonly kind?: 'source' | 'final' } & Page;
  get_table_schema: { readonly table: string } & Page;
  search_columns: { readonly pattern?: string; readonly tag?: string; readonly table?: string } & Page;
  get_execution_order: { readonly table?: string } & Page;
  find_pii_columns: Named & Page;
  get_owners: Named & { readonly owner?: string } & Page;
  generate_sql: { readonly question: string };
  explain_query: { readonly sql?: string; readonly table?: string } & Page;
  review_changes: { readonly base?: string };
  what_breaks: Named & Page;
}

export type ToolName = keyof ToolArguments;

export interface ToolDescription {
  readonly name: ToolName;
  readonly description: string;
  /** JSON Schema. */
  readonly inputSchema: Record<string, unknown>;
}

/** Plain JSON. */
export interface Answer {
  /** `ambiguous`: a name fits several, or is missing. `failed`: the tool could not do it, or its SQL is faulty. */
  readonly status: 'answered' | 'ambiguous' | 'not-understood' | 'failed';
  readonly tool?: ToolName;
  /** What the tool ran with. Names that were resolved stand as whole ids. */
  readonly arguments?: Readonly<Record<string, unknown>>;
  /** Who chose the tool for a question. */
  readonly routedBy?: 'rules' | 'model';
  /** The answer as text. */
  readonly message: string;
  /** The answer as data; its shape depends on the tool. */
  readonly data?: unknown;
  /** How many entries there are, on all pages. */
  readonly total?: number;
  /** The `offset` of the next page, if there is one. */
  readonly nextOffset?: number;
  /** The ids that an ambiguous name could mean. */
  readonly candidates?: readonly string[];
}

export interface AgentOptions {
  /** Writes SQL, explains it, and places the questions that the rules cannot. Without one, nothing is sent anywhere. */
  readonly model?: LanguageModel;
  /** The most characters of schema in one prompt. Default: 12,000. */
  readonly contextBudget?: number;
  /** The work tree that `review_changes` reviews. Without it, that tool fails. */
  readonly repository?: Pick<ReviewOptions, 'cwd' | 'paths' | 'dialect' | 'configFile' | 'variables'>;
}
