import { z } from 'zod';
import { compact } from '../../../graph/document/compact.js';
import type { DocumentColumn } from '../../../graph/document-model.js';
import { clip } from '../../../report/safe-text.js';
import { figure } from '../../../report/words.js';
import type { Lineage } from '../lineage.js';
import type { AgentOptions, Answer, ToolArguments, ToolName } from '../model.js';

export interface ToolContext extends AgentOptions {
  /** Analyses the project, if that has not been done. */
  lineage(): Promise<Lineage>;
  readonly signal?: AbortSignal;
}

/** `arguments` holds only those that were resolved to ids. */
export type ToolResult = Pick<Answer, 'message' | 'data' | 'total' | 'nextOffset' | 'arguments'> & {
  readonly status?: 'failed';
};

export interface Tool<Name extends ToolName> {
  readonly description: string;
  /** A question that leads to it. */
  readonly example: string;
  readonly input: z.ZodType<ToolArguments[Name]> & z.ZodObject;
  /** It sends text to the model, if there is one. */
  readonly usesModel?: boolean;
  run(args: ToolArguments[Name], context: ToolContext): Promise<ToolResult>;
}

const LONGEST_NAME = 500;
const LONGEST_EXPRESSION = 400;

export const text = (description: string): z.ZodString => z.string().min(1).max(LONGEST_NAME).describe(description);

export const NAMED = {
  column: text('A column: its id (schema.table.column), or its name when table is given').optional(),
  table: text('A table; without column, the whole table is meant').optional(),
};

export const PAGE = {
  limit: z.number().int().min(1).optional().describe('The most entries to give'),
  offset: z.number().int().min(0).optional().describe('Entries to skip, for the next page'),
};

/** One page of entries, as data and as lines under a headline. */
export function listing<Entry>(
  headline: string,
  entries: readonly Entry[],
  lineOf: (entry: Entry) => string,
  { limit = Infinity, offset = 0 }: { readonly limit?: number; readonly offset?: number },
): ToolResult & { readonly data: Entry[] } {
  const data = entries.slice(offset, offset + limit);
  const left = entries.length - offset - data.length;
  const lines = [...data.map(lineOf), ...(left > 0 ? [`…and ${figure(left)} more`] : [])];
  const message = [headline, ...lines.map((line) => `  ${line.replace(/\s*\n\s*/g, ' ')}`)].join('\n');
  return compact({ message, data, total: entries.length, nextOffset: left > 0 ? offset + data.length : undefined });
}

export interface ColumnEntry
  extends
    Pick<DocumentColumn, 'id' | 'table' | 'name' | 'type' | 'pii' | 'suspected' | 'owner' | 'description'>,
    Partial<Pick<DocumentColumn, 'tags' | 'expression' | 'file' | 'line'>> {}

export function columnEntry(column: DocumentColumn): ColumnEntry {
  const { id, table, name, type, pii, suspected, owner, description, file, line } = column;
  const tags = column.tags.length > 0 ? column.tags : undefined;
  return compact({
    id,
    table,
    name,
    type,
    pii,
    suspected,
    owner,
    tags,
    description,
    expression: formulaOf(column),
    file,
    line,
  });
}

/** Its expression on one line, unless that only repeats its name. */
export function formulaOf({ expression, name }: Pick<DocumentColumn, 'expression' | 'name'>): string | undefined {
  const isOwnName = `.${expression}`.toLowerCase().replace(/^(\.\w+)*(?=\.\w+$)/, '') === `.${name.toLowerCase()}`;
  return expression === undefined || isOwnName ? undefined : clip(expression.replace(/\s+/g, ' '), LONGEST_EXPRESSION);
}

/** `label (PII, owner: x): description`, with what there is. */
export function noted(label: string, notes: readonly (string | false | undefined)[], description?: string): string {
  const said = notes.filter(Boolean).join(', ');
  return `${label}${said && ` (${said})`}${description ? `: ${description}` : ''}`;
}

export const notesOn = ({ pii, suspected, owner }: ColumnEntry): (string | false | undefined)[] => [
  pii ? 'PII' : suspected && 'suspected PII',
  owner && `owner: ${owner}`,
];
