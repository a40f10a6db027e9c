import type { Author, Column, Table } from './author.js';

/** Writes integer expressions and conditions whose results never depend on the order of rows. */
export class Expressions {
  constructor(
    private readonly author: Author,
    private readonly columns: readonly Column[],
    /** What a subquery may read; none where DuckDB allows no subquery. */
    private readonly tables: readonly Table[] = [],
  ) {}

  column(): string {
    return this.author.spell(this.author.option(this.columns));
  }

  qualified(): string {
    return this.author.spell({ ...this.author.option(this.columns), bare: false });
  }

  value(depth = 2): string {
    const { author } = this;
    if (depth === 0 || author.meaning.oneIn(3)) return this.column();
    const inner = () => this.value(depth - 1);
    const plain = () => this.column();
    return author.meaning.among(
      () => author.grouped(`${inner()} ${author.option(['+', '-'])} ${inner()}`),
      () => author.grouped(`${inner()} * ${author.number()}`),
      () => `${author.option(['coalesce', 'greatest', 'least', 'nullif'])}(${inner()}, ${inner()})`,
      () => `CASE WHEN ${this.condition(depth - 1)} THEN ${inner()} ELSE ${author.number()} END`,
      () => `CASE ${inner()} WHEN ${author.number()} THEN ${inner()} END`,
      () => `if(${this.condition(depth - 1)}, ${inner()}, ${inner()})`,
      () => `CAST(${inner()} AS BIGINT)`,
      () => `({'one': ${plain()}, 'two': ${plain()}}).${author.option(['one', 'two'])}`,
      () => `coalesce(struct_pack(one := ${plain()}, two := ${plain()}), {'one': ${plain()}, 'two': 0}).one`,
      () => `[${plain()}, ${plain()}][abs(${plain()})::INTEGER % 2 + 1]`,
      () => `list_max(list_transform([${plain()}, ${plain()}], item -> item + ${this.qualified()}))`,
      () => `len(list_filter([${plain()}, ${plain()}], item -> item > ${this.qualified()}))`,
      () => `CAST(json_object('one', ${plain()}, 'two', ${plain()}) ->> '${author.option(['one', 'two'])}' AS BIGINT)`,
      () => this.subquery((rows, from) => `(SELECT ${rows.aggregate()} ${from})`) ?? plain(),
    );
  }

  condition(depth = 1): string {
    const { author } = this;
    const inner = () => this.value(Math.min(depth, 1));
    const comparison = () => `${inner()} ${author.option(['<', '<=', '<>', '>='])} ${inner()}`;
    if (depth === 0) return comparison();
    return author.meaning.among(
      comparison,
      () => `${inner()} IS ${author.option(['NOT NULL', 'NULL'])}`,
      () => `${inner()} BETWEEN ${author.number()} AND 4`,
      () => `${inner()} IN (${author.number()}, 2, ${this.column()})`,
      () => author.grouped(`${this.condition(depth - 1)} ${author.option(['AND', 'OR'])} ${this.condition(depth - 1)}`),
      () => this.subquery((_, from) => `${author.option(['', 'NOT '])}EXISTS (SELECT 1 ${from})`) ?? comparison(),
      () => this.subquery((rows, from) => `${this.column()} IN (SELECT ${rows.column()} ${from})`) ?? comparison(),
    );
  }

  aggregate(): string {
    const { author } = this;
    const flat = new Expressions(author, this.columns);
    const call = author.meaning.among(
      () => `${author.option(['sum', 'min', 'max', 'count'])}(${flat.column()} + ${flat.value(1)})`,
      () => `count(${author.option(['DISTINCT ', ''])}${flat.column()})`,
      () => 'count(*)',
    );
    return author.meaning.oneIn(4) ? `${call} FILTER (WHERE ${flat.condition(0)})` : call;
  }

  window(): string {
    const { author } = this;
    const call = author.meaning.among(
      () => `${author.option(['rank', 'dense_rank'])}()`,
      () => `${author.option(['sum', 'max'])}(${this.qualified()})`,
    );
    return `${call} OVER (PARTITION BY ${this.qualified()} ORDER BY ${this.qualified()} ${author.option(['ASC', 'DESC'])})`;
  }

  private subquery(write: (rows: Expressions, from: string) => string): string | undefined {
    const { author } = this;
    if (this.tables.length === 0) return undefined;
    const table = author.meaning.pick(this.tables);
    const source = author.alias();
    const rows = new Expressions(
      author,
      table.columns.map((name) => ({ source, name, bare: true })),
    );
    const limit = author.meaning.oneIn(3) ? author.number() : this.qualified();
    return write(rows, `FROM ${table.name} ${source} WHERE ${rows.column()} ${author.option(['=', '<'])} ${limit}`);
  }
}
