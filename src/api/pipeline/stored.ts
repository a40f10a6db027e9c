import type { z } from 'zod';
import type { LineageDocument } from '../../graph/document-model.js';
import { UsageError } from '../../project/usage-error.js';
import { isMapping } from '../../project/variables.js';
import type { SavedMetadata } from './model.js';
import { lineageSchema, metadataSchema } from './schemas.js';

const FORMAT_VERSION = 1;

/** Checks a lineage document, as text or parsed, and gives a copy. `origin` names it in errors. */
export function readLineage(input: unknown, origin: string): LineageDocument {
  const document = readStored(input, origin, 'a lineage document', lineageSchema);
  const [fault] = brokenLinks(document);
  if (fault) throw new UsageError(`${origin} is damaged: ${fault}.`);
  return document;
}

export function readMetadata(input: unknown, origin: string): SavedMetadata {
  return readStored(input, origin, 'saved metadata', metadataSchema);
}

function readStored<T>(input: unknown, origin: string, kind: string, schema: z.ZodType<T>): T {
  const value = parse(typeof input === 'string' ? input : (JSON.stringify(input) ?? 'null'), origin);
  const version = isMapping(value) ? value.formatVersion : undefined;
  if (typeof version !== 'number') throw new UsageError(`${origin} is not ${kind}: it has no formatVersion number.`);
  if (version > FORMAT_VERSION) {
    throw new UsageError(
      `${origin} has format version ${version}, and this lineage-guard reads up to ${FORMAT_VERSION}. Upgrade lineage-guard.`,
    );
  }
  const [fault] = schema.safeParse(value).error?.issues ?? [];
  if (!fault) return value as T;
  const where = fault.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  throw new UsageError(`${origin} is damaged, or is not ${kind}. At ${where.slice(1)}: ${fault.message}.`);
}

function parse(text: string, origin: string): unknown {
  if (text.trim() === '') throw new UsageError(`${origin} is empty.`);
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? (/end of JSON/.test(message) ? text.length : NaN));
    const line = Number.isNaN(position) ? '' : ` at line ${text.slice(0, position).split('\n').length}`;
    throw new UsageError(`${origin} is not valid JSON${line}: ${message.replace(/\s+/g, ' ')}.`, { cause: error });
  }
}

/** Ids that are listed twice, or named but not listed. */
function* brokenLinks(document: LineageDocument): Iterable<string> {
  const listed = { tables: new Set<string>(), columns: new Set<string>(), statements: new Set<string>() };
  for (const list of ['tables', 'columns', 'statements'] as const) {
    for (const { id } of document[list]) {
      if (listed[list].has(id)) yield `${list} lists "${id}" twice`;
      listed[list].add(id);
    }
  }
  const missing = (where: string, list: keyof typeof listed, ids: readonly string[]): string[] =>
    ids.filter((id) => !listed[list].has(id)).map((id) => `${where} names "${id}", which is not among the ${list}`);

  for (const { id, table } of document.columns) yield* missing(`column ${id}`, 'tables', [table]);
  for (const [index, { from, to, statement, otherWays = [] }] of document.edges.entries()) {
    yield* missing(`edges[${index}]`, 'columns', [from, to]);
    yield* missing(`edges[${index}]`, 'statements', [statement, ...otherWays.map((way) => way.statement)]);
  }
  for (const [index, { from, to }] of document.rowEdges.entries()) {
    yield* [...missing(`rowEdges[${index}]`, 'columns', [from]), ...missing(`rowEdges[${index}]`, 'tables', [to])];
  }
  for (const { id, reads, writes, references, effects = [] } of document.statements) {
    yield* missing(`statement ${id}`, 'tables', [...reads, ...writes, ...effects.map((effect) => effect.table)]);
    yield* missing(`statement ${id}`, 'columns', references);
  }
}
