import { PastLimit } from '../sql/limits.js';
import type { Span } from '../sql/tree.js';
import { copyOf, InputSet, ROLES, type Role, type TrackedInput } from './inputs.js';
import { LINEAGE_LIMITS } from './limits.js';
import { node, type Logic } from './logic.js';
import { REST, type ColumnName, type Hop, type PlacedMark } from './model.js';
import type { Rows } from './rows.js';

/** What is known of an expression or of a column inside a statement. An array counts as its elements. */
export interface Value {
  readonly inputs: readonly TrackedInput[];
  readonly logic: Logic;
  readonly via: readonly (Hop | ColumnName)[];
  /** The rows of the subqueries that it is computed from. */
  readonly subqueries?: readonly Rows[];
  /** For a struct that the statement itself builds. Worked out when asked for, as most never are. */
  readonly fields?: () => readonly Field[];
  /** How many structs those fields are gathered from, when it is more than one. */
  readonly merged?: number;
  readonly mark?: PlacedMark;
  readonly holdsPii?: number;
  readonly definition?: Span;
}

/** A column of a relation, or a field of a struct. */
export interface Field {
  readonly name: string;
  readonly value: Value;
  readonly unnamed?: boolean;
  /** It can be named, but `*` leaves it out. */
  readonly hidden?: boolean;
  readonly span?: Span;
  /** The real column that naming this field refers to. */
  readonly real?: ColumnName;
  /** Set on a field called `REST`. */
  readonly rest?: Rest;
}

/** Columns that nobody has listed. */
export interface Rest {
  readonly except: ReadonlySet<string>;
  /** `guess` is the possible fields of an unknown value; `aliased` is such a value with a name of its own. */
  readonly certainty: 'table' | 'guess' | 'aliased';
  /** The columns named so far, which therefore exist. */
  readonly named: Map<string, Value>;
  valueOf(name: string): Value;
}

export interface Part {
  readonly value: Value;
  readonly role: Role;
}

const NOTHING: readonly never[] = [];

export function once<T>(compute: () => T): () => T {
  let result: T | undefined;
  return () => (result ??= compute());
}

export function constant(text: string): Value {
  return { inputs: NOTHING, logic: node(text, NOTHING), via: NOTHING };
}

export function realColumn(name: ColumnName): Value {
  return { inputs: [copyOf(name)], logic: name, via: [name] };
}

export function restField(value: Value, certainty: Rest['certainty'], valueOf: (name: string) => Value): Field {
  return { name: REST, value, rest: { except: new Set(), certainty, named: new Map(), valueOf } };
}

export function valueInRest(rest: Rest, name: string): Value {
  const value = rest.named.get(name) ?? rest.valueOf(name);
  rest.named.set(name, value);
  return value;
}

/** The same field with its value, and those of any unlisted columns, changed. */
export function mapField(field: Field, change: (value: Value) => Value): Field {
  const { rest } = field;
  const changed = rest && { ...rest, named: new Map(), valueOf: (name: string) => change(valueInRest(rest, name)) };
  return { ...field, value: change(field.value), rest: changed };
}

export function withRole(role: Role, values: readonly Value[]): Part[] {
  return values.map((value) => ({ value, role }));
}

/** Unites lists, and makes no copy while at most one has anything in it. */
class Union<T> {
  private only: readonly T[] = NOTHING;
  private all?: Set<T>;

  add(items: readonly T[] | undefined): void {
    if (items === undefined || items.length === 0 || items === this.only) return;
    if (this.only.length === 0) this.only = items;
    else {
      this.all ??= new Set(this.only);
      for (const item of items) this.all.add(item);
    }
  }

  get items(): readonly T[] {
    return this.all ? Array.from(this.all) : this.only;
  }
}

/** The result of an operation over its arguments. `shape` builds its logic from theirs. */
export function combine(shape: string | ((args: Logic[]) => Logic), parts: readonly Part[]): Value {
  // The graph keeps these, and an array that grows by `push` keeps room for seventeen.
  const args = new Array<Logic>(parts.length);
  const inputs = new InputSet();
  const via = new Union<Hop | ColumnName>();
  const subqueries = new Union<Rows>();
  let struct: Value['fields'];
  let merged = 0;
  let holdsPii: number | undefined;
  for (let index = 0; index < parts.length; index++) {
    const { value, role } = parts[index] as Part;
    args[index] = value.logic;
    inputs.addAll(value.inputs, role);
    via.add(value.via);
    subqueries.add(value.subqueries);
    if (role.keepsShape && value.fields) {
      struct ??= value.fields;
      merged += value.merged ?? 1;
    }
    if (role.form !== 'none') holdsPii ??= value.holdsPii;
  }
  const model = struct;
  return {
    inputs: inputs.list,
    logic: typeof shape === 'string' ? node(shape, args) : shape(args),
    via: via.items,
    subqueries: subqueries.items,
    fields: model && once(() => combinedFields(shape, parts, model())),
    merged: merged > 1 ? merged : undefined,
    holdsPii,
  };
}

/** `coalesce(s, t).a` is `coalesce(s.a, t.a)`, so one field never taints its neighbours. */
function combinedFields(
  shape: Parameters<typeof combine>[0],
  parts: readonly Part[],
  model: readonly Field[],
): Field[] {
  const over = (pick: (value: Value) => Value): Value =>
    combine(
      shape,
      parts.map((part) => (part.role.keepsShape ? { ...part, value: pick(part.value) } : part)),
    );
  return model.map((field, index) => {
    const { name: own, unnamed } = field;
    if (!field.rest) return { name: own, unnamed, value: over((value) => counterpart(value, own, index, model)) };
    const unlisted = over((value) => value.fields?.().find((other) => other.rest)?.value ?? opaque(value));
    return restField(unlisted, field.rest.certainty, (name) => over((value) => fieldOf(value, name)));
  });
}

/** Some dialects pair the fields of two structs by name and others by position, so both count. */
function counterpart(value: Value, name: string, index: number, model: readonly Field[]): Value {
  const own = value.fields?.();
  const placed = own?.length === model.length ? own[index] : undefined;
  if (!own || !placed || placed.rest) return fieldOf(value, name);
  const named = placed.name === name ? undefined : own.find((field) => field.name === name);
  return named ? either([placed.value, named.value]) : placed.value;
}

/** The value with nothing known of its structure. */
export function opaque(value: Value): Value {
  return combine(() => value.logic, [{ value, role: ROLES.readable }]);
}

export function fieldOf(value: Value, name: string): Value {
  const key = name.toLowerCase();
  if ((value.merged ?? 0) > LINEAGE_LIMITS.mergedStructs)
    throw PastLimit.tooMany(LINEAGE_LIMITS.mergedStructs, 'structs merged into one value');
  const fields = value.fields?.();
  const listed = fields?.find((field) => !field.rest && field.name.toLowerCase() === key);
  if (listed) return listed.value;
  const rests = fields?.flatMap(({ rest }) => (rest && !rest.except.has(name) ? [valueInRest(rest, name)] : []));
  if (rests?.length) return either(rests);
  const whole = fields ? opaque(value) : value;
  return {
    inputs: whole.inputs.map((input) => (input.addressable ? { ...input, path: [...(input.path ?? []), key] } : input)),
    logic: node(`.${name}`, [value.logic]),
    via: value.via,
    subqueries: value.subqueries,
    holdsPii: value.holdsPii,
  };
}

export function struct(fields: readonly Field[]): Value {
  const parts = fields.map(({ value }) => ({ value, role: ROLES.readable }));
  return { ...combine(`struct(${fields.map((field) => field.name).join()})`, parts), fields: () => fields };
}

/** The fields that `value.*` gives. Where one has no name, a type that is out of sight may name them all. */
export function spread(value: Value, certainty: Rest['certainty'] = 'guess'): readonly Field[] {
  const fields = value.fields?.();
  if (fields && !fields.some((field) => field.unnamed)) return fields;
  return [restField(opaque(value), certainty, (name) => fieldOf(value, name))];
}

export function uncertain(value: Value): Value {
  return { ...value, inputs: value.inputs.map((input) => ({ ...input, uncertain: true })) };
}

/** One of several candidates, where nothing tells which. */
export function either(candidates: readonly Value[]): Value {
  const [only] = candidates;
  if (only && candidates.length === 1) return only;
  return uncertain(
    combine((args) => ({ op: 'either', args, unordered: true, choice: true }), withRole(ROLES.copy, candidates)),
  );
}

/** A column that takes its rows from several values, as in a `UNION`. It keeps their marks. */
export function unite(op: string, values: readonly Value[]): Value {
  const [only] = values;
  if (only && values.length === 1) return only;
  const marks = values.flatMap(({ mark }) => mark ?? []);
  const decisive = marks.find((mark) => mark.pii) ?? marks.find((mark) => mark.pii === false) ?? marks[0];
  const mark = decisive && {
    ...marks.reduceRight((all, one) => ({ ...all, ...one })),
    pii: decisive.pii,
    start: decisive.start,
  };
  return { ...combine(op, withRole(ROLES.copy, values)), mark, definition: only?.definition };
}
