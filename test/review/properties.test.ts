import fc from 'fast-check';
import { expect, test } from 'vitest';
import { execute, projection, randomInput } from '../proof/database.js';
import { generatePipeline } from '../proof/pipelines.js';
import { listsOf, noiseOf, reviewOf } from '../support/review.js';

/** `PROPERTY_RUNS=2000 npx vitest run test/review/properties.test.ts --testTimeout 0` searches further. */
const runs = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 40), endOnFailure: true };
const seeds = fc.noBias(fc.nat());
const dialect = 'duckdb';

test('a rewrite that keeps the meaning gives an empty review', async () => {
  await fc.assert(
    fc.asyncProperty(seeds, fc.integer({ min: 1, max: 1000 }), async (seed, style) => {
      const [base, head] = [generatePipeline(seed).files, generatePipeline(seed, { style }).files];
      expect(noiseOf(await reviewOf({ base, head }, { dialect }))).toEqual({});
    }),
    runs,
  );
});

test('every output that differs on DuckDB is in the review', async () => {
  let differing = 0;
  await fc.assert(
    fc.asyncProperty(seeds, seeds, async (seed, pick) => {
      const base = generatePipeline(seed);
      const head = generatePipeline(seed, { style: pick % 3, edit: pick % base.edits });
      const input = randomInput(base, pick);
      const before = await execute(base, input);
      const after = await execute(head, input).catch(() => undefined);
      fc.pre(after !== undefined);
      const lists = listsOf(await reviewOf({ base: base.files, head: head.files }, { dialect }));
      const named = new Set([...lists.changed, ...lists.impacted]);
      for (const [table, was] of before) {
        const is = after!.get(table)!;
        if (projection(was, was.columns).join(';') !== projection(is, was.columns).join(';')) differing++;
        if (lists.rows.includes(table)) continue;
        // Row for row, the columns that the review is silent about must be as they were.
        const silent = was.columns.filter((column) => !named.has(`${table}.${column}`));
        expect({ table, rows: projection(is, silent) }).toEqual({ table, rows: projection(was, silent) });
      }
    }),
    runs,
  );
  expect(differing).toBeGreaterThan(3);
});
