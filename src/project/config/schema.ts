import * as z from 'zod/mini';
import { DIALECT_CHOICES } from './choices.js';
import { DEFAULT_CONFIG, FAIL_ON } from './model.js';

const about = z.describe;
const text = z.string().check(z.minLength(1));
const list = (description: string, item = text): z.ZodMiniOptional<z.ZodMiniArray<typeof text>> =>
  z.optional(z.array(item)).check(about(description));

/** Each `*` and `{a,b}` multiplies the ways in which a glob can be tried against a path. */
const glob = text.check(
  z.maxLength(500),
  z.refine((value) => !value.startsWith('!'), 'cannot start with "!". List what to leave out under "exclude"'),
  z.refine((value) => (value.match(/\*+|\{/g) ?? []).length <= 5, 'has more than 5 wildcards. Split it'),
);
const reviewer = z.string().check(z.regex(/^@?[\w-]+(\/[\w.-]+|\[bot\])?$/, 'must be a GitHub login or org/team'));

const waiver = z.strictObject({
  column: text.check(about('The column that may receive PII.')),
  reason: text.check(about('Why, such as a ticket.')),
  expires: z
    .optional(z.iso.date('must be a date such as 2027-06-30'))
    .check(about('The last day on which the waiver holds.')),
});

const pii = z.strictObject({
  columns: list('Columns that hold PII. Patterns match whole column ids; * crosses dots.'),
  allow: list('Columns that may receive PII.'),
  deny: list('Columns that may never receive PII, even when marked.'),
  masks: list('Functions whose result is not PII.'),
  approvers: list('Who may approve a failure. By default, anyone with write access.', reviewer),
  waivers: z.optional(z.array(waiver)).check(about('Single flows that are accepted.')),
  tags: list(`Tags that mark a column in dbt's YAML, besides ${DEFAULT_CONFIG.pii.tags.join(', ')}.`),
  'meta-keys': list(`Keys under meta that mark a column, besides ${DEFAULT_CONFIG.pii.metaKeys.join(', ')}.`),
});

/** The file as it is written. schemas/config.schema.json is generated from it. */
export const configSchema = z
  .strictObject({
    dialect: z.optional(z.enum(DIALECT_CHOICES)).check(about('The SQL dialect. By default it is detected.')),
    'default-schema': z.optional(text).check(about('The schema of tables that are named without one.')),
    include: list('Files, folders or globs to analyse. By default, everything.', glob),
    exclude: list('Files, folders or globs to leave out.', glob),
    variables: z.optional(z.record(z.string(), z.unknown())).check(about('Values for templates.')),
    'fail-on': z
      .optional(z.array(z.enum(FAIL_ON)))
      .check(about(`What fails the check. By default ${DEFAULT_CONFIG.failOn.join(' and ')}; [] never fails.`)),
    catalog: list('Schema files and information_schema CSV dumps that give the columns of outside tables.', glob),
    owners: z
      .optional(z.record(z.string(), z.union([reviewer, z.array(reviewer)], 'must be GitHub logins or org/team names')))
      .check(about('From an owner to the GitHub logins or teams to ask for review.')),
    pii: z.optional(pii).check(about('The PII policy.')),
  })
  .check(z.meta({ title: 'lineage-guard.yml' }));

export type WrittenConfig = z.infer<typeof configSchema>;

/** The keys of each mapping, by its path with list positions left out. */
export const KEYS: ReadonlyMap<string, readonly string[]> = new Map([
  ['', Object.keys(configSchema.shape)],
  ['pii', Object.keys(pii.shape)],
  ['pii.waivers', Object.keys(waiver.shape)],
]);
