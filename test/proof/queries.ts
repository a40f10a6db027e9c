import type { Author, Column, Table } from './author.js';
import { Expressions } from './expressions.js';

export interface Query {
  sql: string;
  columns: string[];
}

interface From {
  sql: string;
  columns: Column[];
  /** The columns of a bare `*`, where no name repeats. */
  star?: string[];
}

interface Source extends From {
  alias: string;
  star: string[];
}

/** Few, so that tables share names and an alias often hides a column. */
export const NAMES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];

function together(...lists: Column[][]): Column[] {
  const all = lists.flat();
  return all.map((column) => ({ ...column, bare: all.filter(({ name }) => name === column.name).length === 1 }));
}

/** Writes DuckDB queries over integer tables. */
export class Queries {
  constructor(
    private readonly author: Author,
    private readonly tables: readonly Table[],
  ) {}

  any(depth: number): Query {
    const plain = () => this.select(depth);
    if (depth === 0) return this.author.meaning.among(plain, plain, () => this.star(0));
    return this.author.meaning.among(
      plain,
      plain,
      () => this.star(depth),
      () => this.grouping(depth),
      () => this.setOperation(depth),
      () => this.withCte(depth),
      () => this.rare(depth),
    );
  }

  select(depth: number, width = 2 + this.author.meaning.below(3)): Query {
    const { author } = this;
    const { meaning } = author;
    const from = this.from(depth);
    const row = new Expressions(author, from.columns, this.tables);
    const columns = this.names(width);
    const items = columns.map((name) => `${meaning.oneIn(7) ? row.window() : row.value()} AS ${name}`);
    const [first = ''] = columns;
    const hidesColumn = from.columns.some(({ name }) => name === first);
    if (width > 2 && !hidesColumn && !/SELECT|OVER|->/.test(items[0]!) && meaning.oneIn(3)) {
      items[width - 1] = `${first} + ${author.number()} AS ${columns.at(-1)}`;
    }
    const sql = author.clauses(
      `SELECT ${meaning.oneIn(8) ? author.editable('DISTINCT ', '') : ''}${items.join(', ')}`,
      `FROM ${from.sql}`,
      meaning.oneIn(4) ? `WHERE ${row.condition()}` : '',
      meaning.oneIn(10) ? `QUALIFY ${row.window()} > ${author.number()}` : '',
      meaning.oneIn(10) ? `ORDER BY ${meaning.shuffled(columns).join(', ')} LIMIT 1 + ${author.number()}` : '',
    );
    return { sql, columns };
  }

  private names(width: number): string[] {
    return this.author.meaning.shuffled(NAMES).slice(0, width);
  }

  private star(depth: number): Query {
    const { author } = this;
    const from = this.from(depth);
    const { source } = from.columns[0]!;
    const names = from.star ?? from.columns.filter((column) => column.source === source).map(({ name }) => name);
    const star = from.star ? '*' : `${source}.*`;
    const one = author.meaning.pick(names);
    const fresh = NAMES.find((name) => !names.includes(name));
    const whole = () => [star, names] as const;
    const [list, columns] = author.meaning.among<readonly [string, string[]]>(
      whole,
      () => (names.length > 1 ? [`${star} EXCLUDE (${one})`, names.filter((name) => name !== one)] : whole()),
      () => [`${star} REPLACE (${new Expressions(author, from.columns).value(1)} AS ${one})`, names],
      () => (fresh ? [`${star} RENAME (${one} AS ${fresh})`, names.map((n) => (n === one ? fresh : n))] : whole()),
      () => (fresh ? [`${star}, CAST(hash(${source}) % 5 AS INTEGER) AS ${fresh}`, [...names, fresh]] : whole()),
      () => (from.star ? [`COLUMNS('[${one}ab]') + 1`, names.filter((n) => `${one}ab`.includes(n))] : whole()),
    );
    return { sql: author.clauses(`SELECT ${list}`, `FROM ${from.sql}`), columns };
  }

  private grouping(depth: number): Query {
    const { author } = this;
    const from = this.from(depth);
    const row = new Expressions(author, from.columns);
    const columns = this.names(2 + author.meaning.below(2));
    const key = row.qualified();
    const items = columns.map((name, index) => `${index === 0 ? key : row.aggregate()} AS ${name}`);
    const exact = new Expressions(
      author,
      from.columns.map((column) => ({ ...column, bare: false })),
    );
    const keys = author.meaning.among(
      () => author.meaning.pick(['1', 'ALL', key, `ROLLUP (${key})`]),
      () => `${key}, ${row.qualified()}`,
    );
    const sql = author.clauses(
      `SELECT ${items.join(', ')}`,
      `FROM ${from.sql}`,
      `GROUP BY ${keys}`,
      author.meaning.oneIn(4) ? `HAVING ${exact.aggregate()} > ${author.number()}` : '',
    );
    return { sql, columns };
  }

  private setOperation(depth: number): Query {
    const { author } = this;
    const left = this.any(depth - 1);
    if (author.meaning.oneIn(4)) {
      const right = this.any(depth - 1);
      const columns = [...new Set([...left.columns, ...right.columns])];
      return { sql: `(${left.sql}) UNION ALL BY NAME (${right.sql})`, columns };
    }
    const right = this.select(depth - 1, left.columns.length);
    const operator = author.option(['UNION ALL', 'UNION', 'UNION ALL', 'EXCEPT', 'INTERSECT']);
    return { sql: author.clauses(`(${left.sql})`, `${operator} (${right.sql})`), columns: left.columns };
  }

  private withCte(depth: number): Query {
    const { author } = this;
    const inner = this.any(depth - 1);
    const name = author.alias();
    const columns = author.meaning.oneIn(3) ? this.names(inner.columns.length) : inner.columns;
    const list = columns === inner.columns ? '' : ` (${columns.join(', ')})`;
    const cte = { name, columns };
    const body = new Queries(author, [cte, cte, author.meaning.pick(this.tables)]).select(depth - 1);
    return { sql: author.clauses(`WITH ${name}${list} AS (${inner.sql})`, body.sql), columns: body.columns };
  }

  private rare(depth: number): Query {
    const { author } = this;
    const inner = this.select(depth - 1, 3);
    const [key, one, two] = inner.columns;
    const alias = author.alias();
    const [label, value] = NAMES.filter((name) => !inner.columns.includes(name));
    return author.meaning.among<Query>(
      () => ({
        // The columns rotate, so each reaches the others only after some rounds.
        sql: `WITH RECURSIVE ${alias} AS (SELECT 0 AS step, * FROM (${inner.sql})
          UNION ALL SELECT step + 1, ${one}, ${two}, ${key} FROM ${alias} WHERE step < ${author.number()})
          SELECT * EXCLUDE (step) FROM ${alias}`,
        columns: inner.columns,
      }),
      () => ({
        sql: `SELECT * FROM (${inner.sql}) PIVOT (${author.option(['sum', 'max'])}(${one}) FOR ${two} IN (1 AS ${label}, 2 AS ${value}))`,
        columns: [key!, label!, value!],
      }),
      () => ({
        sql: `SELECT * EXCLUDE (${label}) FROM (${inner.sql}) UNPIVOT (${value} FOR ${label} IN (${one}, ${two}))`,
        columns: [key!, value!],
      }),
      () => ({
        sql: `SELECT DISTINCT ON (${key}) ${key}, ${one} FROM (${inner.sql}) ORDER BY ${key}, ${two}, ${one}`,
        columns: [key!, one!],
      }),
      () => ({
        sql: `SELECT ${key}, packed.${author.option(['one', 'two'])} AS ${label}
          FROM (SELECT ${key}, {'one': ${one}, 'two': ${two}} AS packed FROM (${inner.sql})) ${alias}`,
        columns: [key!, label!],
      }),
      () => ({
        sql: `SELECT ${key}, unnest(list_filter([${one}, 9], item -> item > ${two})) AS ${label} FROM (${inner.sql})`,
        columns: [key!, label!],
      }),
    );
  }

  private source(depth: number): Source {
    const { author } = this;
    const table = author.meaning.pick(this.tables);
    const query = depth > 0 && author.meaning.oneIn(3) ? this.any(depth - 1) : undefined;
    const alias = author.alias();
    const star = (query ?? table).columns;
    const columns = star.map((name) => ({ source: alias, name, bare: true }));
    return { sql: `${query ? `(${query.sql})` : table.name} AS ${alias}`, alias, columns, star };
  }

  private from(depth: number): From {
    const { author } = this;
    const left = this.source(depth);
    if (!author.meaning.oneIn(3)) return left;
    const key = ({ columns }: From) => new Expressions(author, columns).qualified();
    if (author.meaning.oneIn(5)) {
      const source = author.alias();
      const sql = author.meaning.among(
        () => `unnest([${key(left)}, ${key(left)}]) AS ${source} (extra)`,
        () => `LATERAL (SELECT ${key(left)} + ${author.number()} AS extra) AS ${source}`,
      );
      return { sql: `${left.sql}, ${sql}`, columns: together(left.columns, [{ source, name: 'extra', bare: true }]) };
    }
    const right = this.source(depth);
    const on = `ON ${key(left)} = ${key(right)}`;
    if (author.meaning.oneIn(6)) {
      const columns = together(left.columns, right.columns).slice(0, left.columns.length);
      return { sql: `${left.sql} ${author.option(['SEMI', 'ANTI'])} JOIN ${right.sql} ${on}`, columns };
    }
    const join = `${author.option(['INNER', 'LEFT', 'FULL', 'RIGHT'])} JOIN ${right.sql}`;
    const columns = together(left.columns, right.columns);
    const shared = left.star.filter((name) => right.star.includes(name));
    if (shared.length === 0 || author.meaning.oneIn(2)) return { sql: `${left.sql} ${join} ${on}`, columns };
    const sql = author.meaning.oneIn(3) ? `NATURAL ${join}` : `${join} USING (${shared.join(', ')})`;
    return { sql: `${left.sql} ${sql}`, columns, star: [...new Set([...left.star, ...right.star])] };
  }
}
