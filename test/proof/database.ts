import { DuckDBInstance } from '@duckdb/node-api';
import { Choices } from './choices.js';
import type { GeneratedPipeline } from './pipelines.js';

export interface Contents {
  columns: string[];
  rows: unknown[][];
}

/** By table, the rows of a pipeline's sources. */
export type Input = Map<string, (number | null)[][]>;

const ROWS = 6;
const instance = await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' });

/** Small values, so that joins match and filters bite. */
export function randomInput({ sources }: GeneratedPipeline, seed: number): Input {
  const choices = new Choices(seed);
  const value = () => (choices.oneIn(10) ? null : choices.below(4));
  return new Map(sources.map(({ name, columns }) => [name, Array.from({ length: ROWS }, () => columns.map(value))]));
}

/** Runs the pipeline on DuckDB, and gives every table's contents. */
export async function execute({ scripts }: GeneratedPipeline, input: Input): Promise<Map<string, Contents>> {
  const connection = await instance.connect();
  const contents = new Map<string, Contents>();
  try {
    await connection.run('BEGIN');
    for (const { table, sql } of scripts) {
      await connection.run(sql);
      const rows = input.get(table)?.map((row) => `(${row.map((value) => value ?? 'NULL').join()})`);
      if (rows) await connection.run(`INSERT INTO ${table} VALUES ${rows.join()}`);
      const result = await connection.runAndReadAll(`FROM ${table}`);
      contents.set(table, { columns: result.columnNames().map((name) => name.toLowerCase()), rows: result.getRows() });
    }
  } finally {
    // Closing rolls the transaction back, which leaves the database empty for the next run.
    connection.closeSync();
  }
  return contents;
}

/** The rows as far as these columns show them, in a form that can be compared. */
export function projection({ columns, rows }: Contents, kept: readonly string[]): string[] {
  const positions = kept.map((name) => columns.indexOf(name));
  return rows.map((row) => positions.map((position) => String(row[position])).join()).sort();
}
