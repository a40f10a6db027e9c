import { createHash } from 'node:crypto';
import { unique } from '../../graph/collections.js';
import type { Dialect } from '../../sql/dialect.js';
import { lastAtOrBefore } from '../jinja/output.js';
import type { MappedText } from '../jinja/output.js';
import { PLACEHOLDER } from '../jinja/run.js';
import type { Run } from '../jinja/run.js';
import type { Unknown } from '../jinja/unknown.js';
import type { Value } from '../jinja/values.js';
import { argumentsOf, columnsIn, OPTION_WORDS } from './arguments.js';
import { edited } from './edits.js';
import type { Edit, EditedText } from './edits.js';
import { positionOf } from './position.js';
import type { Position } from './position.js';
import { KEYWORDS, sqlTokens } from './sql-tokens.js';
import type { SqlToken } from './sql-tokens.js';

export interface Surroundings {
  readonly dialect: Dialect;
  /** Whether a lower-case word in a macro's arguments may be a column. `inText` when the SQL around has that word too. */
  isColumn?(name: string, inText: boolean): boolean;
  /** Whether a table that the SQL reads is known to have this column. */
  isListed?(name: string): boolean;
  /** A query over the tables among a macro's arguments, if there are any. */
  queryOver?(values: ReadonlySet<Value>): string | undefined;
  /** Deals with a placeholder of its own kind. */
  special?(unknown: Unknown, tokens: readonly SqlToken[], at: number): Edit | undefined;
  /** The text is to be one query, so a placeholder at its start is no other statement. */
  readonly isQuery?: boolean;
}

export interface Filled {
  readonly script: EditedText;
  /** What was filled in, and whether it stands only for a constant. */
  readonly used: readonly { readonly unknown: Unknown; readonly constant: boolean }[];
}

const LONGEST_NAME = 48;
const COLUMN_LIST = /(?:col|column|field)s?(?:_?list|_?names?)?(?:\[\])?(?:\||$)/i;

/** A name for an unknown value that is the same in every rendering, and differs for another value. */
export function nameOf({ label }: Unknown): string {
  const name = label.replace(/[^\p{L}\p{N}_]+/gu, '_').replace(/(?<!_)_+$/, '');
  if (/^[\p{L}\p{N}_.:]+$/u.test(label)) return KEYWORDS.has(name.toLowerCase()) ? `${name}_` : name;
  return `${name.slice(0, LONGEST_NAME)}_${createHash('sha256').update(label).digest('hex').slice(0, 6)}`;
}

/** For text that is no SQL, such as a schema's name. */
export function withNames(text: string, run: Run): string {
  return text.replace(PLACEHOLDER, (whole, number: string) => {
    const unknown = run.unknowns[Number(number)];
    return unknown ? nameOf(unknown) : whole;
  });
}

/** Turns each placeholder into SQL of the kind that belongs where it stands. */
export function fillPlaceholders(rendered: MappedText, run: Run, around: Surroundings): Filled {
  if (run.unknowns.length === 0) return { script: edited(rendered, []), used: [] };
  run.budget.step(rendered.text.length / 8);
  const tokens = sqlTokens(rendered.text, around.dialect);
  const indexed = tokens.map(({ start }, at) => ({ start, at }));
  const filler = new Filler(tokens, run, around);
  const used: Filled['used'][number][] = [];
  const edits = Array.from(rendered.text.matchAll(PLACEHOLDER)).flatMap((found): Edit[] => {
    const unknown = run.unknowns[Number(found[1])];
    if (!unknown) return [];
    run.budget.step(16);
    const [start, end] = [found.index, found.index + found[0].length];
    const at = lastAtOrBefore(indexed, start)?.at ?? -1;
    const token = tokens[at];
    if (!token || token.end <= start) return [{ start, end, text: nameOf(unknown) }];
    const special = around.special?.(unknown, tokens, at);
    if (special) return [special];
    const alone = token.kind === 'word' && token.start === start && token.end === end;
    const position = alone ? positionOf(tokens, at) : 'name';
    const text = filler.sqlFor(unknown, position, at);
    run.budget.allocate(text.length);
    const inValue = token.kind === 'string' || position === 'number' || position === 'value' || position === 'list';
    const constant = inValue && unknown.origin.kind !== 'macro' && !(alone && filler.columnsOf(unknown).length > 0);
    used.push({ unknown, constant });
    return [{ start, end, text, gap: constant ? undefined : reasonFor(unknown) }];
  });
  const placeholders = new Set(
    used.flatMap(({ unknown, constant }) => (constant ? [] : nameOf(unknown).toLowerCase())),
  );
  return { script: { ...edited(rendered, edits), placeholders }, used };
}

function reasonFor({ origin: { kind, name } }: Unknown): string {
  return kind === 'macro'
    ? `the unknown macro ${name}`
    : kind === 'undefined'
      ? `the undefined ${name}`
      : `the value of ${name}`;
}

class Filler {
  private readonly words: ReadonlySet<string>;
  private readonly columns = new Map<Unknown, string[]>();
  private readonly hasSelect: boolean;

  constructor(
    private readonly tokens: readonly SqlToken[],
    private readonly run: Run,
    private readonly around: Surroundings,
  ) {
    // A word counts where it is given as a name, not where it is called or is a type.
    const named = tokens.filter((_, at) => tokens[at + 1]?.text !== '(' && tokens[at - 1]?.text !== '::');
    this.words = new Set(named.map(({ kind, text }) => (kind === 'quoted' ? text.slice(1, -1) : text)));
    this.hasSelect = tokens.some(({ text, outerClause }) => text === 'select' && outerClause === '');
  }

  sqlFor(unknown: Unknown, position: Position, at: number): string {
    const inSelect = this.tokens[at]?.clause === 'select';
    switch (position) {
      case 'name':
        return nameOf(unknown);
      case 'number':
        return '1';
      case 'statement':
        return this.around.isQuery && !this.hasSelect && at === this.tokens.length - 1 ? this.query(unknown) : '';
      case 'query':
        return this.query(unknown);
      case 'table':
        return this.tablesOf(unknown) ? `(${this.query(unknown)})` : nameOf(unknown);
      case 'list':
        return `(${this.value(unknown)})`;
      case 'item':
        return this.items(unknown, this.tokens[at - 1]?.text !== ',' && this.tokens[at + 1]?.text !== ',');
      case 'leading': {
        const isAlias =
          this.columnsOf(unknown).length > 0 &&
          this.tokens[at]?.item?.last === at + 1 &&
          !this.around.isListed?.(this.tokens[at + 1]?.text ?? '');
        return isAlias ? this.value(unknown) : `${this.items(unknown, false)},`;
      }
      case 'trailing':
        return inSelect && (this.columnsOf(unknown).length > 0 || this.tablesOf(unknown))
          ? `, ${this.items(unknown, false)}`
          : '';
      case 'value':
        return this.value(unknown);
    }
  }

  columnsOf(unknown: Unknown): string[] {
    if (unknown.origin.kind === 'runtime') return [];
    const { dialect, isColumn = (name: string) => !OPTION_WORDS.has(name) } = this.around;
    const known = this.columns.get(unknown);
    if (known) return known;
    const columns = [...argumentsOf(unknown, this.run)].flatMap((value) => {
      if (typeof value !== 'string') return [];
      this.run.budget.step(value.length / 4);
      return columnsIn(value, dialect, (name) => isColumn(name, this.words.has(name)));
    });
    this.columns.set(unknown, unique(columns));
    return unique(columns);
  }

  private tablesOf(unknown: Unknown): string | undefined {
    return unknown.origin.kind === 'runtime' ? undefined : this.around.queryOver?.(argumentsOf(unknown, this.run));
  }

  /** The table function leaves room for the columns that the macro may add. */
  private query(unknown: Unknown): string {
    const [tables, rest] = [this.tablesOf(unknown), `${nameOf(unknown)}() as unknown_rows`];
    return tables ? `select * from (${tables}) as given_rows cross join ${rest}` : `select * from ${rest}`;
  }

  /** What stands for a whole list of columns may be any of them. */
  private items(unknown: Unknown, alone: boolean): string {
    if (this.columnsOf(unknown).length === 0 && (alone || COLUMN_LIST.test(unknown.label) || this.tablesOf(unknown)))
      return '*';
    const name = unknown.origin.name.replace(/[^\p{L}\p{N}_]+/gu, '_');
    return `${this.value(unknown)} as ${unknown.called && !KEYWORDS.has(name) ? name : nameOf(unknown)}`;
  }

  /** The call keeps the macro's own name, so that `pii.masks` can name it. */
  private value(unknown: Unknown): string {
    const [constant, named] = [`'${nameOf(unknown)}'`, this.columnsOf(unknown)];
    const tables = named.length === 0 ? this.tablesOf(unknown) : undefined;
    const columns = tables ? [`(${tables})`] : named;
    const { name } = unknown.origin;
    if (columns.length === 0) return constant;
    return `${/^[\w.]+$/.test(name) && !KEYWORDS.has(name) ? name : nameOf(unknown)}(${[...columns, constant].join(', ')})`;
  }
}
