import { ensure } from '../../graph/collections.js';
import type { CatalogSoFar } from '../../graph/unit.js';
import { REST } from '../../lineage/model.js';
import type { Dialect } from '../../sql/dialect.js';
import { Callable, Members } from '../jinja/callable.js';
import type { Run } from '../jinja/run.js';
import { Unknown } from '../jinja/unknown.js';
import type { Value } from '../jinja/values.js';
import type { Edit } from '../templates/edits.js';
import type { SqlToken } from '../templates/sql-tokens.js';
import { textOf } from './data.js';
import type { Table } from './model.js';
import { nameOfEntry } from './nodes.js';
import { quoted, spelled } from './relation.js';

const TYPE_FAMILIES = {
  is_string: /char|text|string/i,
  is_number: /int|numeric|decimal|number|float|double|real/i,
  is_numeric: /numeric|decimal|number/i,
  is_integer: /int/i,
  is_float: /float|double|real/i,
};

/** A column as `adapter.get_columns_in_relation` gives it. Where its type is unknown, a test of the type goes both ways. */
export function columnValue(name: string, type: string | undefined, dialect: Dialect, unlisted = false): Value {
  const dataType = (run: Run): string => type ?? run.choices.setting('the type of a column', 'text');
  const tests = Object.entries(TYPE_FAMILIES).map(([test, family]) => [
    test,
    new Callable((_, run) => (type === undefined ? run.choices.either(test, test === 'is_string') : family.test(type))),
  ]);
  return new Members('Column', {
    ...Object.fromEntries(tests),
    name,
    column: name,
    quoted: quoted(name, dialect),
    dtype: dataType,
    data_type: dataType,
    char_size: null,
    numeric_precision: null,
    numeric_scale: null,
    mode: 'NULLABLE',
    fields: [],
    string_size: new Callable(() => 256n),
    unlisted,
  });
}

/** Stands, as one more column, for all those of a table that nothing lists. */
class Unlisted extends Unknown {
  constructor(
    readonly table: Table,
    readonly listed: readonly string[],
    line: number,
  ) {
    super({ kind: 'runtime', name: 'the unlisted columns', line }, `unlisted_columns_of_${table.id.join('.')}`);
  }
}

/** Names that a template compared with a table's unlisted columns, by table. Rendering again lists them too. */
export type Presumed = Map<string, Set<string>>;

/** Answers one rendering's look-ups of columns, from upstream lineage and YAML. */
export class ColumnLookups {
  /** The rendering met a name that `presumed` lacked, and so is to be repeated. */
  learned = false;
  private readonly unlisted = new Map<string, Unlisted>();

  constructor(
    private readonly catalog: CatalogSoFar | undefined,
    private readonly dialect: Dialect,
    private readonly presumed: Presumed,
  ) {}

  /** In order, with `REST` where there may be more. */
  namesOf(table: Table): readonly string[] {
    const known = this.catalog?.table(table.id).columns ?? [REST];
    if (!known.includes(REST)) return known;
    const described = table.columns.map((entry) => this.dialect.foldColumn(nameOfEntry(entry).split('.')[0] ?? ''));
    const listed = new Set([...known, ...described, ...(this.presumed.get(table.id.join('.')) ?? [])]);
    return [...[...listed].filter((name) => name !== REST && name !== ''), REST];
  }

  of(table: Table, run: Run): Value[] {
    const { dialect } = this;
    const names = this.namesOf(table);
    run.budget.allocateItems(names.length * 16);
    const types = new Map(
      table.columns.map((entry) => [dialect.foldColumn(nameOfEntry(entry)), textOf(entry.content.data_type)]),
    );
    return names.map((name) => {
      const type = types.get(name);
      // Snowflake and Oracle report a name that was never quoted in capitals.
      const reported = dialect.syntax.keepsCase === 'upper' && name === name.toLowerCase() ? name.toUpperCase() : name;
      if (name !== REST) return columnValue(reported, type?.includes('{') ? undefined : type, dialect);
      const unlisted = new Unlisted(table, names.slice(0, -1), run.line);
      this.unlisted.set(unlisted.text(run), unlisted);
      return columnValue(unlisted.text(run), undefined, dialect, true);
    });
  }

  compared(left: string, right: string): void {
    if (this.unlisted.size === 0 || left.length > 200 || right.length > 200) return;
    const [first, second] = [this.unlisted.get(left.toLowerCase()), this.unlisted.get(right.toLowerCase())];
    const [unlisted, name] = [first ?? second, this.dialect.foldColumn(first ? right : left)];
    if (!unlisted || (first && second) || !/^[\p{L}_][\p{L}\p{N}_ ]*$/u.test(name) || name.includes('zq0unknown'))
      return;
    const names = ensure(this.presumed, unlisted.table.id.join('.'), () => new Set());
    if (names.has(name) || unlisted.listed.includes(name)) return;
    names.add(name);
    this.learned = true;
  }
}

/**
 * SQL for the unlisted columns. A select item that keeps their name becomes a `*` without the listed
 * ones. Anywhere else they are one value, which any of them may reach.
 */
export function unlistedEdit(
  unknown: Unknown,
  tokens: readonly SqlToken[],
  at: number,
  dialect: Dialect,
  run: Run,
): Edit | undefined {
  const token = tokens[at];
  if (!(unknown instanceof Unlisted) || !token || token.kind === 'string') return undefined;
  const { listed, table } = unknown;
  run.budget.allocateItems(listed.length);
  const star = listed.length === 0 ? '*' : `* except (${listed.map((name) => quoted(name, dialect)).join(', ')})`;
  const gap = `the columns of ${table.id.join('.')} that nothing lists`;
  const placeholder = unknown.text(run);
  const isIt = (index: number): boolean =>
    [placeholder, quoted(placeholder, dialect)].includes(tokens[index]?.text ?? '');
  const qualifierOf = (index: number): SqlToken | undefined =>
    tokens[index - 1]?.text === '.' ? tokens[index - 2] : undefined;
  const [start, { item }] = [qualifierOf(at)?.start ?? token.start, token];
  const [first, last] = item ? [tokens[item.first], tokens[item.last]] : [];
  if (item && first && last) {
    const isAlias = at === item.last && at > item.first && !qualifierOf(at);
    const isBare = start === first.start && (at === item.last || tokens[at + 1]?.text === 'as');
    if (isIt(at) && !isAlias && (isBare || isIt(item.last))) {
      const exact = at === item.last || isIt(item.last);
      const qualifier = qualifierOf(at);
      return {
        start: first.start,
        end: last.end,
        text: qualifier ? `${qualifier.text}.${star}` : star,
        gap: exact && (isBare || first.text === 'cast') ? undefined : gap,
      };
    }
    // `null as name`, where one side of a union lacks these columns.
    if (isAlias && isIt(at)) return withoutItem(tokens, item.first, item.last);
    if (isAlias) return undefined;
  }
  return { start, end: token.end, text: `(select ${star} from ${spelled(table.handle, dialect)})`, gap };
}

function withoutItem(tokens: readonly SqlToken[], first: number, last: number): Edit {
  const [before, after] = [tokens[first - 1], tokens[last + 1]];
  const [start, end] = [tokens[first]?.start ?? 0, tokens[last]?.end ?? 0];
  if (before?.text === ',') return { start: before.start, end, text: '' };
  return after?.text === ',' ? { start, end: after.end, text: '' } : { start, end, text: 'null' };
}
