import type { Span } from '../../../sql/tree.js';
import type { Column } from '../frames/column.js';
import type { Frame } from '../frames/frame.js';
import type { WindowSpec } from '../frames/window.js';
import type { ExprOf } from '../syntax/ast.js';
import type { Cell } from './journal.js';
import type { Machine } from './machine.js';
import type { Scope } from './scope.js';

/** What is known of a Python value without running anything. */
export type Value =
  Text | Constant | List | Dict | Closure | Class | Instance | Native | Unknown | Choice | FrameValue | Column;

/** Known characters. `at` is where they were written, in the script's text. */
export interface Literal {
  readonly text: string;
  readonly at: number;
  /** The SQL file that they were read from. */
  readonly file?: string;
}

/** Characters that only running the script would tell. */
export interface Hole {
  readonly label: string;
  /** The data that fills it. */
  readonly column?: Column;
  /** It is the name of each unlisted column of a frame, but for these. */
  readonly eachColumnBut?: Set<string>;
}

export type Piece = Literal | Hole;

export interface Text {
  readonly kind: 'text';
  readonly pieces: readonly Piece[];
  readonly span?: Span;
  /** It is this SQL file, or a statement of it, unchanged. */
  readonly verbatim?: string;
  /** It is a `pathlib` path or an open file. */
  readonly path?: boolean;
}

export interface Constant {
  readonly kind: 'constant';
  readonly value: number | boolean | null;
}

/** Also a tuple or set. An `inexact` one has some unknown number of items like these. */
export interface List {
  readonly kind: 'list';
  readonly items: Cell<readonly Value[]>;
  inexact?: boolean;
}

export interface Dict {
  readonly kind: 'dict';
  readonly entries: Cell<ReadonlyMap<string, Value>>;
  inexact?: boolean;
}

export interface Closure {
  readonly kind: 'closure';
  readonly name: string;
  readonly node: ExprOf<'function'>;
  readonly scope: Scope;
  readonly defaults: ReadonlyMap<string, Value>;
  readonly decorators: readonly string[];
  readonly owner?: Class;
  readonly self?: Value;
}

export interface Class {
  readonly kind: 'class';
  readonly name: string;
  readonly node: Span;
  readonly bases: readonly Value[];
  readonly scope: Scope;
  /** Annotated names, which a data class takes as arguments. */
  readonly fields: readonly string[];
}

export interface Instance {
  readonly kind: 'instance';
  readonly of: Class;
  readonly scope: Scope;
}

/** An object of a library that we model. */
export interface Native {
  readonly kind: 'native';
  attribute?(name: string): Value | undefined;
  method?(name: string, call: Call): Value | undefined;
  call?(call: Call): Value;
  index?(key: Value, site: Site): Value;
  store?(key: Value, value: Value, site: Site): void;
  items?(): readonly Value[] | undefined;
  /** It is one row of this frame. */
  readonly row?: Frame;
  readonly window?: WindowSpec;
  readonly relation?: Relation;
}

/** A table or statement that is built of objects, not written as SQL. */
export interface Relation {
  /** A table's name, in parts. */
  readonly name?: readonly (Value | undefined)[];
  frame(): Frame | undefined;
  /** Executes a statement, and gives its result. */
  run?(parameters: Value | undefined, call: Call): Frame | undefined;
}

export interface Unknown {
  readonly kind: 'unknown';
  /** A name for it that lasts from one commit to the next: a parameter, key or attribute. */
  readonly label: string;
  /** How it was reached from an import or a free name, such as `psycopg2.connect().cursor`. */
  readonly path: string;
  /** The object that it is an attribute of. */
  readonly owner?: Unknown;
  /** It is analysed elsewhere: a parameter of a function that nothing calls, or the text of some file. */
  readonly excused?: boolean;
  /** The SQL that went into the call that it came from. */
  readonly sql?: Text;
  /** It is a slice with these bounds. */
  readonly bounds?: readonly Value[];
}

export interface Choice {
  readonly kind: 'choice';
  readonly options: readonly Value[];
}

/** `rows` is a query's result as a database driver gives it, and `series` one column of pandas with its index. */
export type Flavour = 'pandas' | 'series' | 'spark' | 'rows';

export interface FrameValue {
  readonly kind: 'frame';
  readonly flavour: Flavour;
  readonly state: Cell<Frame>;
}

export interface Site {
  readonly machine: Machine;
  readonly scope: Scope;
  readonly span: Span;
}

export interface Call extends Site {
  readonly args: readonly Value[];
  readonly named: ReadonlyMap<string, Value>;
}

export const constant = (value: Constant['value']): Constant => ({ kind: 'constant', value });

export const NONE = constant(null);

export const unknown = (label: string, excused?: boolean): Unknown => ({
  kind: 'unknown',
  label,
  path: label,
  excused,
});

export const isNone = (value: Value | undefined): boolean => value?.kind === 'constant' && value.value === null;

export const isTrue = (value: Value | undefined): boolean => value?.kind === 'constant' && value.value === true;

export const isFalse = (value: Value | undefined): boolean => value?.kind === 'constant' && value.value === false;

export const numberOf = (value: Value | undefined): number | undefined =>
  value?.kind === 'constant' && typeof value.value === 'number' ? value.value : undefined;

export const optionsOf = (value: Value): readonly Value[] => (value.kind === 'choice' ? value.options : [value]);

export const frameOf = (value: Value | undefined): Frame | undefined =>
  value?.kind === 'frame' ? value.state.value : undefined;

/** A list's items, or the value alone. */
export const listed = (value: Value | undefined): readonly Value[] =>
  value === undefined ? [] : value.kind === 'list' ? value.items.value : [value];

export const entriesOf = (value: Value | undefined): ReadonlyMap<string, Value> =>
  value?.kind === 'dict' ? value.entries.value : new Map();

/** The argument at a position or under one of the names. `None` counts as absent. */
export function argument(call: Call, position: number | undefined, ...names: string[]): Value | undefined {
  const given = [
    ...names.map((name) => call.named.get(name)),
    position === undefined ? undefined : call.args[position],
  ];
  return given.find((value) => value && !isNone(value));
}

export const callWith = (site: Site, ...args: Value[]): Call => ({
  machine: site.machine,
  scope: site.scope,
  span: site.span,
  args,
  named: new Map(),
});

/** The set of the words in a text. */
export const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));
