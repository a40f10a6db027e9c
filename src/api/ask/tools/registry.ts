import { z } from 'zod';
import { compact } from '../../../graph/document/compact.js';
import { ModelError } from '../../../host/language-model.js';
import { suggestChoice } from '../../../project/nearest.js';
import { UsageError } from '../../../project/usage-error.js';
import type { Answer, ToolDescription, ToolName } from '../model.js';
import { Ambiguity } from '../subject.js';
import { reviewChanges, whatBreaks } from './changes.js';
import { findPiiColumns, getOwners, searchColumns } from './columns.js';
import { explainQuery, generateSql } from './sql.js';
import { getExecutionOrder, getTableSchema, listTables } from './tables.js';
import { listing, type Tool, type ToolContext } from './tool.js';
import { getLineagePath, traceBackward, traceForward } from './trace.js';

/** The agent, the model's hand-over and the MCP server all take their tools from here. */
export const TOOLS: { readonly [Name in ToolName]: Tool<Name> } = {
  trace_backward: traceBackward,
  trace_forward: traceForward,
  get_lineage_path: getLineagePath,
  list_tables: listTables,
  get_table_schema: getTableSchema,
  search_columns: searchColumns,
  get_execution_order: getExecutionOrder,
  find_pii_columns: findPiiColumns,
  get_owners: getOwners,
  generate_sql: generateSql,
  explain_query: explainQuery,
  review_changes: reviewChanges,
  what_breaks: whatBreaks,
};

export const TOOL_NAMES = Object.keys(TOOLS) as readonly ToolName[];
const MOST_CANDIDATES = 25;

export const isToolName = (name: string): name is ToolName => Object.hasOwn(TOOLS, name);

export function describeTools(): ToolDescription[] {
  return TOOL_NAMES.map((name) => {
    const { description, input } = TOOLS[name];
    return { name, description, inputSchema: z.toJSONSchema(input) };
  });
}

/** What the caller or the model got wrong comes back as an answer. Only a fault of ours is thrown. */
export async function runTool(name: string, given: unknown, context: ToolContext): Promise<Answer> {
  if (!isToolName(name))
    return { status: 'failed', message: `There is no tool "${name}". ${suggestChoice(name, TOOL_NAMES)}` };
  const tool = TOOLS[name] as Tool<ToolName>;
  const parsed = tool.input.safeParse(given ?? {});
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) => [...path, message].join(': '));
    return { status: 'failed', tool: name, message: `Wrong arguments for ${name}. ${faults.join('; ')}.` };
  }
  const args = compact(parsed.data);
  try {
    const { status = 'answered', arguments: resolved, ...result } = await tool.run(args, context);
    const replaced =
      resolved && Object.keys(resolved).length > 0 ? { table: undefined, column: undefined, ...resolved } : {};
    return { status, tool: name, arguments: compact({ ...args, ...replaced }), ...result };
  } catch (error) {
    if (error instanceof Ambiguity) return { ...whichOf(error), tool: name, arguments: { ...args } };
    if (!(error instanceof UsageError || error instanceof ModelError)) throw error;
    return { status: 'failed', tool: name, arguments: { ...args }, message: error.message };
  }
}

export function whichOf({ message: question, candidates }: Ambiguity): Answer {
  const { message, data, total } = listing(question, candidates, (id) => id, { limit: MOST_CANDIDATES });
  return { status: 'ambiguous', message, candidates: data, total };
}
