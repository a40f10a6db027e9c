import { clip, logSafe } from '../../../report/safe-text.js';
import type { Answer, ToolName } from '../model.js';
import { runTool, TOOLS } from '../tools/registry.js';
import type { ToolContext } from '../tools/tool.js';

const DEFAULT_LIMIT = 50;
const LONGEST_MESSAGE = 12_000;
const LONGEST_DATA = 24_000;
const LONGEST_ARGUMENT = 500;

const sizeOf = (value: unknown): number => JSON.stringify(value ?? null).length;

export type BoundedAnswer = Answer & { readonly truncated?: true };

/** Runs a tool so that its answer fits an assistant's context: a list gets a shorter page, and the rest is cut. */
export async function runBounded(
  name: ToolName,
  args: Record<string, unknown>,
  context: ToolContext,
): Promise<BoundedAnswer> {
  const { shape } = TOOLS[name].input;
  const isPaged = 'limit' in shape;
  let lineage: ReturnType<ToolContext['lineage']> | undefined;
  const once = { ...context, lineage: () => (lineage ??= context.lineage()) };
  let limit = typeof args.limit === 'number' ? args.limit : DEFAULT_LIMIT;
  for (;;) {
    const answer = await runTool(name, isPaged ? { ...args, limit } : args, once);
    const excess = Math.max(answer.message.length / LONGEST_MESSAGE, sizeOf(answer.data) / LONGEST_DATA);
    const isCostly = TOOLS[name].usesModel && context.model;
    if (excess <= 1 || !isPaged || limit === 1 || isCostly) return cut(answer);
    limit = Math.max(1, Math.floor((0.9 * Math.min(limit, answer.total ?? limit)) / excess));
  }
}

function cut(answer: Answer): BoundedAnswer {
  let { data } = answer;
  for (let most = 64; most >= 1 && sizeOf(data) > LONGEST_DATA; most /= 2) data = trimmed(answer.data, most);
  if (sizeOf(data) > LONGEST_DATA) data = undefined;
  const whole = logSafe(answer.message);
  const isCut = data !== answer.data || whole.length > LONGEST_MESSAGE;
  const remarks = [
    answer.nextOffset !== undefined && `For the next page, call again with offset ${answer.nextOffset}.`,
    isCut && 'This reply was cut to size. The lineage-guard command gives all of it.',
  ];
  return {
    ...answer,
    arguments: trimmed(answer.arguments, DEFAULT_LIMIT) as Answer['arguments'],
    candidates: trimmed(answer.candidates, DEFAULT_LIMIT) as Answer['candidates'],
    message: [clip(whole, LONGEST_MESSAGE), ...remarks].filter(Boolean).join('\n'),
    data,
    ...(isCut && { truncated: true }),
  };
}

/** With at most `most` entries in each list and in each mapping by id. */
function trimmed(value: unknown, most: number): unknown {
  if (typeof value === 'string') return clip(value, LONGEST_ARGUMENT);
  if (Array.isArray(value)) return value.slice(0, most).map((entry) => trimmed(entry, most));
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value);
  const kept = entries.length > DEFAULT_LIMIT ? entries.slice(0, most) : entries;
  return Object.fromEntries(kept.map(([key, entry]) => [key, trimmed(entry, most)]));
}
