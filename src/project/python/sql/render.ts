import type { Anchor } from './script-text.js';
import { isLiteral } from '../run/text.js';
import type { Hole, Text } from '../run/values.js';
import type { Column } from '../frames/column.js';

export interface Rendered {
  readonly sql: string;
  readonly anchors: readonly Anchor[];
  readonly gaps: readonly string[];
  /** The labels of the tables that it reads, whose names are only known at run time. */
  readonly unknownTables: readonly string[];
  /** The data behind each `DATA` literal in it. */
  readonly data: readonly Column[];
}

/** What a driver's placeholder stands for: a constant as SQL, or data. A list fills several. */
export type Binder = (key: string | number, wholeRow: boolean) => readonly (string | Column)[];

/** A string literal that stands for data from a frame. */
export const DATA = /\$data(\d+)\$/g;

const HOLE = '\uE000';
const TOKEN =
  /'(?:[^'\\]|\\[^]|'')*'|--.*|\/\*[^]*?\*\/|%\(\w+\)[sd]|%[s%]|\?|(?<![:\w\])]):\w+|(?:`[^`\n]*`|"[^"\n]*"|[\w$.\uE000]|(?<=\uE000)-(?=\w))+|[()]/g;
const CLAUSES = /^(select|from|join|into|update|where|on|having|by|set|values|limit|offset|table|view)$/;
const BEFORE_TABLE =
  /\b(from|join|using|into|update|table|view|exists|truncate|copy|overwrite|use|schema|database)\s*$/i;
const BEFORE_VALUE =
  /([=<>+*/%|-]|\b(like|between|then|else|limit|offset|interval|date|timestamp|top)|\bbetween\s+\S+\s+and)\s*$/i;
const NAMES_A_VALUE = /(^|_)(id|ds|ts|dt|date|day|time|timestamp|now|year|month|version|rate|number)$/i;
const NAMES_COLUMNS = /col|field|expr|select|attr/i;

/** Makes SQL that a parser accepts out of text with unknown parts, going by where each of them stands. */
export function renderSql(text: Text, bind: Binder | undefined, tableFor: (label: string) => string): Rendered {
  return new Rendering(text, bind, tableFor).run();
}

class Rendering {
  private sql = '';
  private source = '';
  private readonly holes: Hole[] = [];
  private readonly starts: Anchor[] = [];
  private readonly gaps = new Set<string>();
  private readonly unknownTables: string[] = [];
  private readonly data: Column[] = [];
  /** The clause at each depth of parentheses. */
  private readonly clauses = [''];
  /** The last few tokens of code, with no comments. */
  private before = '';
  /** The labels of holes that stand for a whole table, and so may qualify its columns. */
  private readonly tableLabels = new Set<string>();
  private usedHoles = 0;
  private position = 0;

  constructor(
    { pieces }: Text,
    private readonly bind: Binder | undefined,
    private readonly tableFor: (label: string) => string,
  ) {
    for (const piece of pieces) {
      if (isLiteral(piece)) this.starts.push([this.source.length, piece.at]);
      else this.holes.push(piece);
      this.source += isLiteral(piece) ? piece.text.replaceAll(HOLE, '_') : HOLE;
    }
    [...this.source.matchAll(/\uE000/g)].forEach(({ index }, number) => {
      const [before, after] = [this.source.slice(Math.max(0, index - 80), index), this.source.charAt(index + 1)];
      const hole = this.holes[number];
      if (hole && !/[\w.]/.test(after) && BEFORE_TABLE.test(before.replace(/[^\s\uE000]*$/, '')))
        this.tableLabels.add(placeholder(hole));
    });
  }

  run(): Rendered {
    const { source, starts } = this;
    const anchors: Anchor[] = [];
    let done = 0;
    const copy = (end: number, replacement = source.slice(done, end), isCode = true): void => {
      for (let next = starts[anchors.length]; next && next[0] < end; next = starts[anchors.length]) {
        anchors.push([this.sql.length + Math.min(next[0] - done, replacement.length), next[1]]);
      }
      this.sql += replacement;
      if (isCode) this.before = (this.before + replacement).replace(/\s+/g, ' ').slice(-80);
      done = end;
    };
    for (const { 0: token, index } of source.matchAll(TOKEN)) {
      copy(index);
      const end = index + token.length;
      copy(end, this.replace(token, source.slice(end, end + 200).trimStart()), !/^(--|\/\*)/.test(token));
    }
    copy(source.length);
    return { sql: this.sql, anchors, gaps: [...this.gaps], unknownTables: this.unknownTables, data: this.data };
  }

  private replace(token: string, after: string): string {
    const { clauses } = this;
    if (/^('|--|\/\*)/.test(token))
      return this.fill(token, (hole) =>
        hole.column ? this.mark(hole.column) : /\b(from|to|location)\s*$/i.test(this.before) ? `{${hole.label}}` : '?',
      );
    if (token.includes(HOLE)) return token === HOLE ? this.alone(after) : this.inName(token);
    if (token === '(') clauses.push(clauses.at(-1) === 'into' ? 'columns' : '');
    else if (token === ')' && clauses.length > 1) clauses.pop();
    else if (CLAUSES.test(token.toLowerCase())) clauses[clauses.length - 1] = token.toLowerCase();
    else if (token === '%%') return '%';
    else if (token.startsWith('%') || (this.bind && /^[?:]/.test(token))) {
      const name = /^(?:%\(|:)(\w+)/.exec(token)?.[1];
      return this.value(this.bind?.(name ?? this.position++, /\bvalues\s*$/i.test(this.before)) ?? []);
    }
    return token;
  }

  private fill(token: string, spell: (hole: Hole) => string): string {
    return token.replaceAll(HOLE, () => spell(this.holes[this.usedHoles++] ?? { label: 'value' }));
  }

  private mark(column: Column): string {
    return `$data${this.data.push(column) - 1}$`;
  }

  private value(parts: readonly (string | Column)[]): string {
    const list = parts.map((part) => (typeof part === 'string' ? part : `'${this.mark(part)}'`)).join(', ') || "'?'";
    return /\b(in|values|top)\s*$/i.test(this.before) ? `(${list})` : list;
  }

  private get atTable(): boolean {
    return BEFORE_TABLE.test(this.before) || (this.clauses.at(-1) === 'from' && /,\s*$/.test(this.before));
  }

  private get atSource(): boolean {
    return /(\b(from|join|using)|,)\s*$/i.test(this.before) && !/\bdelete from\s*$/i.test(this.before);
  }

  private inName(token: string): string {
    if (!this.atTable) {
      const clause = this.clauses.at(-1);
      const [, head] = /^([^\uE000]*[^.\uE000])\uE000$/.exec(token) ?? [];
      const name = this.fill(token, placeholder).replace(/^\w+(?=\.)/, (label) =>
        token.startsWith(HOLE) && this.tableLabels.has(label) ? this.tableFor(label) : label,
      );
      if (BEFORE_VALUE.test(this.before)) return "'?'";
      if (clause !== 'select' || /\bas\s*$/i.test(this.before) || !/\uE000["`]?$/.test(token)) return head ?? name;
      return this.anyColumns(head === undefined ? '*' : `${head}, *`);
    }
    const reads = this.atSource;
    const name = this.fill(token, (hole) => `{${placeholder(hole)}}`);
    const [, quote = '', path = name] = /^(`)([^`]*)`$/.exec(name) ?? [];
    if (/\b(use|schema|database)\s*$/i.test(this.before)) return name.replace(/[{}]/g, '');
    const { name: parts, label } = settleName(path.split('.'), reads, this.tableFor);
    if (reads && label !== undefined) this.unknownTables.push(label);
    return quote + parts.join('.').replace(/[{}]/g, '') + quote;
  }

  private anyColumns(sql: string): string {
    this.gaps.add('columns that are only chosen at run time, which are taken to be all');
    return sql;
  }

  private alone(after: string): string {
    if (/\bcopy \S+ from\s*$/i.test(this.before)) return `'${this.fill(HOLE, ({ label }) => `{${label}}`)}'`;
    if (this.atTable) return this.inName(HOLE);
    const hole = this.holes[this.usedHoles++] ?? { label: 'value' };
    const { before } = this;
    const clause = this.clauses.at(-1);
    if (hole.column) return this.value([hole.column]);
    if (/\bas\s*$/i.test(before) && !/^(;|$)/.test(after)) return placeholder(hole);
    if (clause === 'columns') return '"?"';
    if (clause === 'select' && /(\bselect|\bdistinct|,)\s*$/i.test(before) && !NAMES_A_VALUE.test(hole.label)) {
      if (/^(,|from\b|\uE000|$)/i.test(after)) return this.anyColumns('*');
      if (!/^as\b/i.test(after)) return this.anyColumns('*,');
      if (NAMES_COLUMNS.test(hole.label)) return this.anyColumns('coalesce(*)');
    }
    if (clause === 'set' && /(\bset|,)\s*$/i.test(before))
      return placeholder(hole) + (after.startsWith('=') ? '' : " = '?'");
    if (
      BEFORE_VALUE.test(before) ||
      /([(,]|\b(in|values|select|where|and|or|not|on|having|by|when))\s*$/i.test(before)
    ) {
      if (!(clause === 'select' && /\b(select|distinct)\s+\*\s*$/i.test(before))) return this.value([]);
    }
    if (clause === 'select' && /^(,|from\b)/i.test(after)) return this.anyColumns(', *');
    this.gaps.add('a part of the SQL that is only known at run time');
    return '';
  }
}

export const placeholder = ({ label }: Hole): string => label.replace(/\W+/g, '_').replace(/^(?=\d)/, '_') || 'value';

/** A wildcard comes from the default of an option that picks tables. */
const isUnknownPart = (part = ''): boolean => /^["`]?(\{\w+\}(_*\{\w+\})*|\*)["`]?$/.test(part);

/**
 * The name of a table, from parts that may be unknown. `{schema}.users` is read as `users`, which may
 * be any table of that name. A target keeps its schema, or a copy from one schema to another would seem
 * to go nowhere. Where the table itself is unknown, `label` tells it from the script's others.
 */
export function settleName(
  parts: readonly string[],
  reads: boolean,
  tableFor: (label: string) => string,
): { name: string[]; label?: string } {
  const after = (end: number): number => parts.findLastIndex((part, index) => index < end && isUnknownPart(part)) + 1;
  if (!isUnknownPart(parts.at(-1))) return { name: parts.slice(after(parts.length - (reads ? 1 : 2))) };
  const schema = parts.slice(after(parts.length - 1), -1);
  const label = parts
    .slice(schema.length > 0 ? -1 : -2)
    .map((part) => part.replace(/\W/g, '') || 'any')
    .join('_');
  return { name: [...schema, tableFor(label)], label };
}
