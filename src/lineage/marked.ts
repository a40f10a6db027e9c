import type { Comment } from '../sql/tree.js';
import type { Context } from './context.js';
import { parseMark } from './marks.js';
import { REST, type PlacedMark } from './model.js';
import { malformedMark } from './problems.js';
import type { Value } from './value.js';

/** `over` wins where both speak, but tags and custom keys add up. */
export function mergeMarks(under: PlacedMark | undefined, over: PlacedMark): PlacedMark {
  if (!under) return over;
  return {
    ...under,
    ...over,
    start: over.pii === undefined && under.pii !== undefined ? under.start : over.start,
    ...(under.tags && over.tags && { tags: [...new Set([...under.tags, ...over.tags])] }),
    ...(under.custom && over.custom && { custom: { ...under.custom, ...over.custom } }),
  };
}

/** What the comments around one column say together. */
export function readComments(comments: readonly Comment[] | undefined, context: Context): PlacedMark | undefined {
  let all: PlacedMark | undefined;
  const descriptions: string[] = [];
  for (const { text, start } of comments ?? []) {
    // Merging copies the tags and keys so far, and a comment beside `COLUMNS(*)` is read for each column.
    context.step((text.length >> 6) + (all?.tags?.length ?? 0) + Object.keys(all?.custom ?? {}).length);
    const { mark, fault } = parseMark(text);
    if (fault) context.report(malformedMark(fault, text, start));
    if (mark?.description) descriptions.push(mark.description);
    if (mark) all = mergeMarks(all, { ...mark, ...(all?.pii && { pii: true }), start });
  }
  return all && descriptions.length > 1 ? { ...all, description: descriptions.join(' ') } : all;
}

function isPlainCopy({ inputs }: Value): boolean {
  const oneColumn = inputs.length === 1 || (inputs.length > 1 && inputs.every((input) => input.uncertain));
  return oneColumn && inputs.every((input) => input.kind === 'copy' && input.column !== REST);
}

export function applyComments(value: Value, comments: readonly Comment[] | undefined, context: Context): Value {
  const own = comments && context.inlining.length === 0 ? readComments(comments, context) : undefined;
  if (!own) return value;
  const marked = { ...value, mark: mergeMarks(value.mark, own) };
  if (own.pii === undefined) return marked;
  if (!own.pii) {
    const inputs = value.inputs.map(
      (input) => ({ ...input, cleared: input.kind === 'copy' ? 'copy' : 'computed' }) as const,
    );
    return { ...marked, inputs, holdsPii: undefined };
  }
  if (!isPlainCopy(value)) return { ...marked, holdsPii: own.start };
  for (const { table, column, path } of value.inputs)
    context.upstreamMarks.push({ table, column, path, start: own.start });
  return { ...marked, inputs: value.inputs.map((input) => ({ ...input, cleared: undefined })) };
}
