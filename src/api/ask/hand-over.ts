import type { LanguageModel } from '../../host/language-model.js';
import { isMapping } from '../../project/variables.js';
import type { Lineage } from './lineage.js';
import { Reading } from './router/reading.js';
import { type Route, routeTo } from './router/route.js';
import { schemaContext } from './sql/context.js';
import { isToolName, TOOL_NAMES, TOOLS } from './tools/registry.js';
import type { ToolContext } from './tools/tool.js';

const SCHEMA_SHARE = 4000;

/** Has the model choose a tool. Its words are never the answer: only the tool's are. */
export async function handOver(
  question: string,
  lineage: Lineage,
  model: LanguageModel,
  { contextBudget = SCHEMA_SHARE, signal }: ToolContext,
): Promise<Route | undefined> {
  const tools = TOOL_NAMES.map((name) => {
    const parameters = Object.keys(TOOLS[name].input.shape).filter((key) => key !== 'limit' && key !== 'offset');
    return `${name}(${parameters.join(', ')}): ${TOOLS[name].description}`;
  });
  const system = [
    'Choose the tool that answers a question about a data pipeline.',
    ...tools,
    'Reply with JSON alone: {"tool": "name", "arguments": {}}. If no tool fits, reply {"tool": "none"}.',
  ].join('\n');
  const prompt = `${schemaContext(lineage, question, Math.min(contextBudget, SCHEMA_SHARE))}\n\nQuestion: ${question}`;
  const reply = await model.complete({ system, prompt, signal });
  const choice = jsonIn(reply);
  // A small model gives a bare name, or arguments that do not fit. The question's own names then fill them.
  const said = TOOL_NAMES.filter((name) => reply.includes(name));
  const tool = typeof choice?.tool === 'string' ? choice.tool : said.length === 1 ? said[0] : undefined;
  if (tool === undefined || !isToolName(tool)) return undefined;
  const given = isMapping(choice?.arguments) ? Object.entries(choice.arguments).filter(([, value]) => value) : [];
  const { data } = TOOLS[tool].input.safeParse(Object.fromEntries(given));
  return data && given.length > 0 ? { tool, args: data } : routeTo(tool, new Reading(question, lineage));
}

function jsonIn(reply: string): Readonly<Record<string, unknown>> | undefined {
  try {
    const value: unknown = JSON.parse(reply.slice(reply.indexOf('{'), reply.lastIndexOf('}') + 1));
    return isMapping(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
