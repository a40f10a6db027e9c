import { z } from 'zod';
import type { LineageDocument } from '../../graph/document-model.js';
import { DIALECT_NAMES } from '../../sql/dialect.js';
import type { SavedMetadata } from './model.js';

// `schemas/lineage.schema.json` and `schemas/metadata.schema.json` are generated from these.
// Objects are open, since a later release may add keys without raising `formatVersion`.

const text = z.string();
const texts = z.array(text);
const flag = (meaning: string): z.ZodOptional<z.ZodBoolean> => z.boolean().optional().describe(meaning);
const custom = z.record(text, text);
const place = { file: text.describe('Relative, with /.'), line: z.int().min(0) };
const somePlace = { file: place.file.optional(), line: place.line.optional() };
const said = { description: text.optional(), owner: text.optional() };
const mark = { pii: z.boolean().optional(), ...said, tags: texts.optional(), custom: custom.optional() };
const marks = z
  .array(z.object({ ...mark, path: texts.optional(), indirect: flag('It stands on a plain copy.'), ...place }))
  .optional();

const table = z.object({
  id: text,
  role: z.enum(['table', 'view', 'outside', 'temporary', 'transient']),
  defined: z.boolean().describe('The project creates or fills it.'),
  dropped: flag('A DROP removed it.'),
  columns: texts.describe('Names, in order. * stands for unlisted columns.'),
  open: flag('More columns may exist than are listed.'),
  ...said,
  tags: texts,
  custom: custom.optional(),
  marks: marks.describe('Only when a program has set metadata: what the project says, then what the program says.'),
  aliases: texts.optional().describe('Other spellings of its name.'),
  formerIds: texts.optional().describe('Ids that it had before a rename.'),
  dbtNode: text.optional(),
  ...somePlace,
});

const column = z.object({
  id: text,
  table: text,
  name: text,
  type: text.optional(),
  pii: z.boolean(),
  piiSource: text.optional().describe('The PII source that reaches it in the most readable form.'),
  piiVia: text.optional().describe('The column before it on the way from piiSource.'),
  piiForm: z.enum(['hashed', 'derived', 'raw']).optional(),
  suspected: flag('It is or comes from an unmarked source with a personal name.'),
  ...said,
  tags: texts,
  custom,
  marks: marks.describe('What is said of this very column, weakest first. Nothing inherited is here.'),
  holdsPii: z.object(place).optional().describe('The mark on a computed CTE column that it is computed from.'),
  expression: text.optional(),
  statement: text.optional().describe('The last statement that gives it a value.'),
  fingerprint: text.optional().describe('Equal for equal logic, whatever the layout, aliases and CTE names.'),
  implied: flag('Nothing lists it; a statement or a mark names it.'),
  unnamed: flag('The dialect made its name up.'),
  dropped: flag('An ALTER removed it, or its table has no such column.'),
  formerNames: texts.optional(),
  ...somePlace,
});

const way = {
  kind: z.enum(['copy', 'transform', 'aggregate', 'condition', 'window', 'unread']),
  form: z.enum(['none', 'hashed', 'derived', 'raw']).describe('How much of the source can be read in the target.'),
  path: texts.optional().describe('The struct or JSON field that is read.'),
  except: texts.optional().describe('From a *: the names that are left out.'),
  uncertain: flag('Several unknown tables could hold the source.'),
  cleared: z.enum(['copy', 'computed']).optional().describe('It passes a [pii: false] inside its statement.'),
  statement: text,
  line: place.line,
};

const hop = z.object({
  relation: text.optional().describe('The CTE or subquery; absent for the written column that hops lead to.'),
  column: text.describe('A name within relation; without one, a column id.'),
  expression: text.optional(),
  from: z.array(z.union([text, z.int().min(0)])).describe('Column ids, and indexes of earlier hops.'),
});

const effect = z.object({
  table: text,
  mode: z.enum(['create', 'insert', 'update', 'delete', 'merge', 'export', 'alter', 'unread']),
  fingerprint: text.optional().describe('Of everything that decides the rows.'),
});

const statement = z.object({
  id: text,
  ...place,
  type: text,
  reader: z.enum(['scanner', 'sqlparser-rs', 'node-sql-parser', 'names-only', 'python']),
  status: z.enum(['exact', 'partial', 'unread', 'skipped']),
  reads: texts,
  writes: texts,
  references: texts.describe('Every real column that it names, or that a select-list * expands to.'),
  calls: texts.optional().describe('The statements that define the functions that it calls.'),
  sql: text.describe('After any templating.'),
  nested: flag('It stands in a procedure, trigger or block.'),
  sent: text.optional().describe('What a runner sends in place of sql: a whole block, or nothing for its later parts.'),
  obstacle: text.optional().describe('Why its file cannot be run: alternative, control-flow, or a psql command.'),
  migration: flag('It stands in a versioned migration.'),
  hops: z.array(hop).optional(),
  effects: z.array(effect).optional(),
});

const rowEdge = z.object({
  from: text.describe('A column.'),
  to: text.describe('A table whose rows it decides.'),
  kind: z.enum(['filter', 'join', 'grouping', 'distinct', 'limit', 'set']),
});

const issue = z.object({
  code: text,
  severity: z.enum(['error', 'warning', 'info']),
  message: text,
  ...place,
  table: text.optional(),
  statement: text.optional(),
});

export const lineageSchema = z
  .object({
    formatVersion: z.literal(1),
    dialect: z.enum(DIALECT_NAMES),
    defaultSchema: text.optional(),
    piiPatterns: texts.optional().describe("The config's pii.columns."),
    tables: z.array(table),
    columns: z.array(column),
    edges: z
      .array(z.object({ from: text, to: text, ...way, otherWays: z.array(z.object(way)).optional() }))
      .describe('Value edges: one for each pair of columns, showing the strongest way between them.'),
    rowEdges: z.array(rowEdge),
    statements: z.array(statement).describe('In dependency order.'),
    exposures: z.array(
      z.object({ name: text, type: text, owner: text.optional(), url: text.optional(), tables: texts, ...place }),
    ),
    issues: z.array(issue),
  })
  .meta({ title: 'lineage-guard lineage document' }) satisfies z.ZodType<LineageDocument>;

const marksById = z.record(text, z.object(mark));

export const metadataSchema = z
  .object({ formatVersion: z.literal(1), tables: marksById, columns: marksById })
  .meta({ title: 'lineage-guard saved metadata' }) satisfies z.ZodType<SavedMetadata>;
