import { Author, type Table, type Variation } from './author.js';
import { Expressions } from './expressions.js';
import { NAMES, Queries } from './queries.js';

export interface GeneratedPipeline {
  /** Tables that hold the input, all of integers. */
  sources: Table[];
  /** One script for each table, sources included, in an order that runs. */
  scripts: { table: string; sql: string }[];
  /** The same scripts by path. The order of the paths is not one that runs. */
  files: Record<string, string>;
  /** How many different edits the pipeline offers. */
  edits: number;
}

const declare = ({ name, columns }: Table) =>
  `CREATE TABLE ${name} (${columns.map((column) => `${column} BIGINT`).join(', ')});`;

/** A DuckDB pipeline whose results depend only on the values of its sources. */
export function generatePipeline(seed: number, variation: Variation = {}): GeneratedPipeline {
  const author = new Author(seed, variation);
  const sources = ['raw_one', 'raw_two'].map((name) => ({ name, columns: author.meaning.shuffled(NAMES).slice(0, 4) }));
  const tables = [...sources];
  const scripts = sources.map((table) => ({ table: table.name, sql: declare(table) }));
  for (let count = 1; count <= 3; count++) {
    const { table, sql } = build(`made_${count}`, author, tables);
    scripts.push({ table: table.name, sql });
    tables.push(table);
  }
  const files = Object.fromEntries(scripts.map(({ sql }, index) => [`${scripts.length - index}.sql`, `${sql}\n`]));
  return { sources, scripts, files, edits: author.edits };
}

function build(name: string, author: Author, tables: readonly Table[]): { table: Table; sql: string } {
  const { meaning } = author;
  const query = new Queries(author, tables).any(2);
  if (meaning.oneIn(4)) {
    const table = { name, columns: meaning.shuffled(query.columns) };
    const list = meaning.pick(['', ' BY NAME', ` (${meaning.shuffled(query.columns).join(', ')})`]);
    return { table, sql: `${declare(table)}\nINSERT INTO ${name}${list} SELECT * FROM (${query.sql});` };
  }
  const table = { name, columns: query.columns };
  if (meaning.oneIn(5)) return { table, sql: `CREATE VIEW ${name} AS ${query.sql};` };
  const change = meaning.oneIn(3) ? `\n${modification(table, author, tables)};` : '';
  return { table, sql: `CREATE TABLE ${name} AS ${query.sql};${change}` };
}

function modification({ name, columns }: Table, author: Author, tables: readonly Table[]): string {
  const { meaning } = author;
  const own = columns.map((column) => ({ source: name, name: column, bare: true }));
  const row = new Expressions(author, own, tables);
  const other = meaning.pick(tables);
  const alias = author.alias();
  // One row for each key, since a database may pick any of several matches.
  const lookup = `(SELECT ${author.option(other.columns)} AS k, max(${author.option(other.columns)}) AS v FROM ${other.name} GROUP BY 1) AS ${alias}`;
  const column = meaning.pick(columns);
  return meaning.among(
    () => `UPDATE ${name} SET ${column} = ${row.value()}${meaning.oneIn(2) ? ` WHERE ${row.condition()}` : ''}`,
    () => `UPDATE ${name} SET ${column} = ${alias}.v FROM ${lookup} WHERE ${alias}.k = ${row.column()}`,
    () => `DELETE FROM ${name} WHERE ${row.condition()}`,
    () => `MERGE INTO ${name} USING ${lookup} ON ${alias}.k = ${row.qualified()}
      WHEN MATCHED AND ${alias}.v > ${author.number()} THEN UPDATE SET ${column} = ${alias}.v
      WHEN NOT MATCHED THEN INSERT (${meaning.pick(columns)}) VALUES (${alias}.k)`,
  );
}
