import { z } from 'zod';
import { FAIL_ON } from '../../src/project/config/model.js';

// `schemas/review.schema.json` is generated from this.
// Objects are open, since a later release may add keys without raising `formatVersion`.

const text = z.string();
const texts = z.array(text);
const id = text.describe('The same on every run, wherever the lines move.');
const place = z.object({ file: text.describe('On head; relative, with /.'), line: z.int().min(0) });
const somePlace = place.partial().shape;
const pairs = z.array(z.object({ from: text, to: text }));
const form = z.enum(['hashed', 'derived', 'raw']);
const path = {
  path: texts.describe('Column ids, both ends included.'),
  pathOmits: z.int().optional().describe('How many columns are left out of the middle of a path of more than 64.'),
};
const sql = { before: text.optional(), after: text.optional() };

const flow = z.object({
  id,
  source: text,
  sourcePath: texts.optional().describe('The struct or JSON field of the source that flows.'),
  column: text,
  ...path,
  form,
  previousForm: form.optional().describe('The form on base, when the flow is new only by a step toward raw.'),
  status: z.enum(['suspected', 'waived', 'leak', 'allowed', 'declared']),
  cause: z.enum(['denied', 'unread', 'waiver', 'expired-waiver', 'approval']).optional(),
  detail: text.optional().describe("The waiver's reason, the day on which it expired, or the pattern that matched."),
  uncertain: z.boolean().optional().describe('Several unknown tables could hold a column on its path.'),
  markWith: z.enum(['comment', 'dbt-yaml', 'config']).optional().describe('How the column can be marked.'),
  ...place.shape,
  openedAt: place.optional().describe('The line that opened the flow, when the column is defined elsewhere.'),
});

const declassification = z.object({
  id,
  column: text,
  status: z.enum(['leak', 'declared', 'waived']),
  cause: z.enum(['unmarked', 'changed-behind-mark', 'plain-copy', 'computed']),
  sources: texts,
  through: text.optional().describe('The declassified column upstream that this one merely follows.'),
  ...somePlace,
});

const rows = z.object({
  table: text,
  reason: text,
  cause: z.enum(['own', 'input', 'upstream']),
  through: text.optional().describe('The column that decides its rows, or the table that it reads.'),
  clauses: z
    .array(
      z.object({
        kind: z.enum(['source', 'filter', 'join', 'grouping', 'distinct', 'limit', 'set']),
        ...sql,
        ...somePlace,
      }),
    )
    .optional(),
  ...somePlace,
});

const broken = z.object({
  id,
  table: text,
  reason: text,
  missing: text.optional().describe('The removed or renamed column or table that it names.'),
  ...place.shape,
  causedAt: place.optional().describe('Where the change caused it, when that is in another file.'),
});

const change = z.object({
  column: text,
  ...sql,
  type: z.object({ before: text, after: text, narrowed: z.boolean() }).optional(),
  ...somePlace,
});

const owner = text.optional();
const exposure = z.object({ name: text, type: text, owner, url: text.optional(), tables: texts, ...place.shape });
const issues = z.array(
  z.object({ id, code: text, severity: z.enum(['error', 'warning', 'info']), message: text, ...place.shape }),
);

export const reviewSchema = z
  .object({
    formatVersion: z.literal(1),
    verdict: z.enum(['pass', 'fail']),
    failedOn: z.array(z.enum(FAIL_ON)).describe('The fail-on conditions that are met, even when approved.'),
    approvedBy: z.array(z.object({ login: text, url: text.optional() })),
    approvers: texts.describe('Who may approve; empty means anyone with write access.'),
    scope: z.object({
      dialect: text,
      dialectDetected: z.boolean(),
      files: z.int(),
      baseFiles: z.int(),
      unchanged: z.boolean().describe('No file that matters differs, so nothing was parsed.'),
      base: text.optional(),
      head: text.optional(),
    }),
    tables: z.object({ added: texts, removed: texts, renamed: pairs }),
    columns: z.object({ added: texts, removed: texts, changed: texts, renamed: pairs }),
    changes: z.array(change).describe('One for each of columns.changed.'),
    edges: z.object({ added: pairs, removed: pairs }),
    impact: z.object({
      columns: z.array(z.object({ column: text, ...path })),
      rows: z.array(rows),
      broken: z.array(broken),
      exposures: z.array(exposure),
    }),
    pii: z.object({
      flows: z.array(flow).describe('New flows only.'),
      ended: z.array(z.object({ source: text, column: text, ...path, form })),
      classified: texts.describe('Columns that become PII by a mark, not by a new flow.'),
      declassified: z.array(declassification),
    }),
    issues: z.object({ new: issues, fixed: issues.describe('Their places are on base.') }),
    facts: z
      .object({
        columns: z.record(text, z.object({ table: text, name: text, pii: z.boolean(), owner, ...somePlace })),
        tables: z.record(text, z.object({ owner, dbtNode: text.optional(), ...somePlace })),
      })
      .describe('By id, for the columns and tables that the review names.'),
  })
  .meta({ title: 'lineage-guard review' });
