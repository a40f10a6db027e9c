import { DuckDBInstance } from '@duckdb/node-api';
import { executePlan } from '../../src/api/run/execute.js';
import type { RunOptions, RunResult } from '../../src/api/run/model.js';
import { openDatabase } from '../../src/api/run/open-database.js';
import type { Plan, PlanOptions } from '../../src/run/model.js';
import { planRun } from '../../src/run/plan.js';
import type { DialectName } from '../../src/sql/dialect.js';
import { documentOf, type Files } from '../support/graph.js';

export type Options = PlanOptions & Partial<RunOptions> & { dialect?: DialectName };

export async function planOf(files: Files, { dialect = 'postgres', ...options }: Options = {}) {
  return planRun(await documentOf(files, { dialect }), options);
}

export const summariesOf = ({ steps }: Plan) =>
  steps.map((step) => step.statements.map((each) => each.summary).join('; '));

/** Whether the step with the first summary can start only after that with the second. */
export function waits(plan: Plan, later: string, earlier: string) {
  const [from, to] = [later, earlier].map((summary) => {
    const step = plan.steps[summariesOf(plan).indexOf(summary)];
    if (!step) throw new Error(`No step is "${summary}": ${summariesOf(plan).join(' | ')}`);
    return step;
  });
  const above = new Set(from!.needs);
  for (const step of above) for (const need of step.needs) above.add(need);
  return above.has(to!);
}

export const statusesOf = ({ statements }: RunResult) =>
  statements.map(({ summary, status }) => `${summary}: ${status}`);

export async function runOn(address: string, files: Files, options: Options = {}) {
  const executor = await openDatabase(address);
  try {
    return await executePlan(await planOf(files, options), { executor, ...options });
  } finally {
    await executor.close();
  }
}

export async function duckRows(file: string, sql: string) {
  const instance = await DuckDBInstance.create(file);
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getRows().map((row) => row.map(String).join(' '));
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** Queries on the example, with the rows that follow from its seed. */
export const EXAMPLE_ROWS = [
  ['SELECT carrier, parcels FROM marts.carrier_volume ORDER BY 1', ['courier 2', 'post 2']],
  ['SELECT * FROM marts.customer_value ORDER BY 1', ['1 DE 2 115.30', '2 FR 1 48.50', '3 US 1 130.00']],
  [
    'SELECT order_date::text, orders, revenue FROM marts.daily_revenue ORDER BY 1',
    ['2026-02-03 1 84.90', '2026-02-04 2 78.90', '2026-02-05 1 130.00'],
  ],
] as const;
