import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pipeline } from '../../src/index.js';
import { Choices } from './choices.js';
import { execute, projection, randomInput, type Input } from './database.js';
import { generatePipeline } from './pipelines.js';

const RUNS = Number(process.env.PROOF_RUNS ?? 30);

/** The columns and the tables' rows that the lineage says a change to one column may move. */
function reachedFrom(start: string, { edges, rowEdges, statements }: any) {
  const columns = new Set([start]);
  const rows = new Set<string>();
  for (let size = 0; size < columns.size + rows.size;) {
    size = columns.size + rows.size;
    for (const { from, to } of edges) if (columns.has(from)) columns.add(to);
    for (const { from, to } of rowEdges) if (columns.has(from)) rows.add(to);
    for (const { reads, writes } of statements) {
      if (reads.some((table: string) => rows.has(table))) for (const table of writes) rows.add(table);
    }
  }
  return { columns, rows };
}

function withColumnChanged(input: Input, table: string, position: number, choices: Choices): Input {
  const rows = input.get(table)!.map((row) => row.with(position, choices.oneIn(6) ? null : choices.below(6)));
  return new Map(input).set(table, rows);
}

test(
  'whatever moves on DuckDB when an input column changes is reachable from it',
  { timeout: RUNS * 3000 },
  async () => {
    const seen = { moved: 0, ruledOut: 0 };
    const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
      const pipeline = generatePipeline(seed, { style: seed });
      const sql = Object.values(pipeline.files).join('\n');
      const readersFirst = Object.entries(pipeline.files).reverse();
      const lineage = (await Pipeline.fromTuples(readersFirst, { dialect: 'duckdb' })).toJSON();
      const input = randomInput(pipeline, seed);
      const before = await execute(pipeline, input);

      expect(
        lineage.statements.filter(({ status }) => status !== 'exact'),
        sql,
      ).toEqual([]);
      expect(
        lineage.issues.filter(({ severity }) => severity === 'error'),
        sql,
      ).toEqual([]);
      expect(Object.fromEntries(lineage.tables.map(({ id, columns }) => [id, columns])), sql).toEqual(
        Object.fromEntries([...before].map(([table, { columns }]) => [table, columns])),
      );

      const choices = new Choices(seed);
      for (const source of pipeline.sources) {
        for (const [position, column] of source.columns.entries()) {
          const reached = reachedFrom(`${source.name}.${column}`, lineage);
          const spared = [...before].flatMap(([table, { columns }]) =>
            reached.rows.has(table)
              ? []
              : { table, kept: columns.filter((name) => !reached.columns.has(`${table}.${name}`)) },
          );
          const after = await execute(pipeline, withColumnChanged(input, source.name, position, choices));
          for (const { table, kept } of spared) {
            const message = `${source.name}.${column} moved ${table} in:\n${sql}`;
            expect(projection(after.get(table)!, kept), message).toEqual(projection(before.get(table)!, kept));
          }
          for (const [table, contents] of before) {
            if (!table.startsWith('made')) continue;
            const { columns } = contents;
            if (String(projection(contents, columns)) !== String(projection(after.get(table)!, columns))) seen.moved++;
            if (spared.some((item) => item.table === table && item.kept.length > 0)) seen.ruledOut++;
          }
        }
      }
    });
    await fc.assert(property, { seed: 1, numRuns: RUNS });
    // Neither a pipeline that ignores its input nor lineage that reaches everything would prove anything.
    expect(seen.moved).toBeGreaterThan(RUNS * 4);
    expect(seen.ruledOut).toBeGreaterThan(RUNS * 4);
  },
);
