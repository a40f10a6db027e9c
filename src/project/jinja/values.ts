import type { Arithmetic, Constant } from './ast.js';
import { fail } from './error.js';
import type { Run } from './run.js';

/**
 * Python's values: an int is a bigint, a float a number, `None` null, a list an array. A template
 * reaches their members only through tables of names, never through JavaScript's properties.
 */
export type Value = Constant | Value[] | Tuple | Dict | Instance;

export interface Arguments {
  readonly positional: readonly Value[];
  readonly named: ReadonlyMap<string, Value>;
}

/** Any object that is not one of the built-in containers. It can do only what it implements. */
export abstract class Instance {
  abstract readonly type: string;
  /** It passes the test `is mapping`. */
  readonly mapping?: boolean;
  attribute?(name: string, run: Run): Value | undefined;
  item?(key: Value, run: Run): Value | undefined;
  items?(run: Run): readonly Value[];
  call?(args: Arguments, run: Run): Value;
  truthy?(run: Run): boolean;
  text?(run: Run): string;
  /** Equal for equal instances. Without it, an instance equals only itself and is no key. */
  identity?(): string;
  /** Orders instances of one type. */
  rank?(): number;
  /** `reversed` when this is the right operand. */
  operate?(operator: Arithmetic, other: Value, reversed: boolean, run: Run): Value | undefined;
}

export class Undefined extends Instance {
  readonly type = 'Undefined';

  constructor(readonly what: string) {
    super();
  }

  refuse(): never {
    return fail(`${this.what} is undefined`);
  }

  override items(): Value[] {
    return [];
  }

  override truthy(): boolean {
    return false;
  }

  override text(): string {
    return '';
  }

  override identity(): string {
    return '';
  }
}

export class Tuple {
  constructor(
    readonly items: readonly Value[],
    /** The names of a named tuple's items. */
    readonly fields: readonly string[] = [],
  ) {}
}

export class Dict {
  private readonly slots = new Map<string, readonly [Value, Value]>();

  constructor(entries: Iterable<readonly [Value, Value]> = []) {
    for (const [key, value] of entries) this.set(key, value);
  }

  static of(members: Readonly<Record<string, Value>>): Dict {
    return new Dict(Object.entries(members));
  }

  get size(): number {
    return this.slots.size;
  }

  get(key: Value): Value | undefined {
    return this.slots.get(keyOf(key))?.[1];
  }

  set(key: Value, value: Value): void {
    const slot = keyOf(key);
    this.slots.set(slot, [this.slots.get(slot)?.[0] ?? key, value]);
  }

  delete(key: Value): void {
    this.slots.delete(keyOf(key));
  }

  clear(): void {
    this.slots.clear();
  }

  entries(): (readonly [Value, Value])[] {
    return [...this.slots.values()];
  }

  keys(): Value[] {
    return Array.from(this.slots.values(), ([key]) => key);
  }
}

/** A key is hashed outside the budget, so its size is bounded instead. */
const LONGEST_KEY = 4096;

function keyOf(value: Value, depth = 0): string {
  const key = typeof value === 'string' && depth === 0 && value[0] !== '\0' ? value : `\0${spelling(value, depth)}`;
  return key.length > LONGEST_KEY ? fail('a key is too long') : key;
}

function spelling(value: Value, depth: number): string {
  if (typeof value === 'string') return `s${value.length}:${value}`;
  if (typeof value === 'boolean') return String(Number(value));
  if (value === null || typeof value !== 'object') return String(value);
  if (value instanceof Instance && value.identity) return `${value.type}:${value.identity()}`;
  if (!(value instanceof Tuple) || depth > 8) return fail(`a ${typeName(value)} cannot be a key`);
  let key = '(';
  for (const item of value.items) if (key.length <= LONGEST_KEY) key += keyOf(item, depth + 1);
  return `${key})`;
}

export function typeName(value: Value): string {
  if (value === null) return 'NoneType';
  if (value instanceof Instance) return value.type;
  if (typeof value === 'object') return Array.isArray(value) ? 'list' : value instanceof Dict ? 'dict' : 'tuple';
  return typeof value === 'string'
    ? 'str'
    : typeof value === 'bigint'
      ? 'int'
      : typeof value === 'number'
        ? 'float'
        : 'bool';
}

export function isNumeric(value: Value | undefined): value is bigint | number | boolean {
  return typeof value === 'bigint' || typeof value === 'number' || typeof value === 'boolean';
}

/** The items of a list or tuple. */
export function sequenceOf(value: Value | undefined): readonly Value[] | undefined {
  return Array.isArray(value) ? value : value instanceof Tuple ? value.items : undefined;
}

export function integerOf(value: Value): number {
  if (typeof value === 'bigint' || typeof value === 'boolean') return Number(value);
  return fail(`expected an integer, found a ${typeName(value)}`);
}

export function isTruthy(value: Value, run: Run): boolean {
  if (value === '') run.choices.compared(value, '');
  if (value === null || typeof value !== 'object') return Boolean(value) || Number.isNaN(value);
  if (value instanceof Instance) return value.truthy?.(run) ?? true;
  return (value instanceof Dict ? value.size : (sequenceOf(value)?.length ?? 0)) > 0;
}

/** Data from YAML or JSON. */
export function fromData(data: unknown): Value {
  if (typeof data === 'number') return Number.isInteger(data) ? BigInt(data) : data;
  if (typeof data === 'string' || typeof data === 'boolean' || typeof data === 'bigint') return data;
  if (typeof data !== 'object' || data === null) return null;
  if (Array.isArray(data)) return data.map(fromData);
  return new Dict(Object.entries(data).map(([key, value]) => [key.slice(0, LONGEST_KEY), fromData(value)]));
}
