import type { ColumnName, EdgeKind, Form, Input } from './model.js';

export interface TrackedInput extends Input {
  /** The value has this input's own structure, so a field of the value is that field of the input. */
  readonly addressable: boolean;
}

/** What an operation does to one of its arguments. */
export interface Role {
  readonly kind: EdgeKind;
  readonly form: Form;
  /** The result is the argument itself, or holds it as an element: `coalesce(s)`, `array_agg(s)`. */
  readonly keepsShape?: boolean;
}

export const ROLES = {
  copy: { kind: 'copy', form: 'raw', keepsShape: true },
  same: { kind: 'transform', form: 'raw', keepsShape: true },
  readable: { kind: 'transform', form: 'raw' },
  derived: { kind: 'transform', form: 'derived' },
  hashed: { kind: 'transform', form: 'hashed' },
  hidden: { kind: 'transform', form: 'none' },
  condition: { kind: 'condition', form: 'derived' },
  nullTest: { kind: 'condition', form: 'none' },
  key: { kind: 'window', form: 'none' },
} as const satisfies Record<string, Role>;

const FORM_RANK: Record<Form, number> = { none: 0, hashed: 1, derived: 2, raw: 3 };
const KIND_RANK: Record<EdgeKind, number> = { copy: 0, transform: 1, aggregate: 2, condition: 3, window: 4, unread: 5 };

/** Every input is made here, with the same keys in the same order, which keeps the hottest code of all monomorphic. */
function restated(input: Input, kind: EdgeKind, form: Form, addressable: boolean): TrackedInput {
  const { table, column, path, except, uncertain, cleared } = input;
  return { table, column, kind, form, addressable, path, except, uncertain, cleared };
}

export function copyOf(name: ColumnName): TrackedInput {
  return restated(name as Input, 'copy', 'raw', true);
}

function throughRole(input: TrackedInput, role: Role): TrackedInput {
  const kind = KIND_RANK[role.kind] > KIND_RANK[input.kind] ? role.kind : input.kind;
  const form = FORM_RANK[role.form] < FORM_RANK[input.form] ? role.form : input.form;
  const addressable = input.addressable && role.keepsShape === true;
  const unchanged = kind === input.kind && form === input.form && addressable === input.addressable;
  return unchanged ? input : restated(input, kind, form, addressable);
}

/** Being part of the value outranks only steering it, and a column that is also transformed is no plain copy. */
function kindOfBoth(a: EdgeKind, b: EdgeKind): EdgeKind {
  const lower = KIND_RANK[a] <= KIND_RANK[b] ? a : b;
  const higher = lower === a ? b : a;
  if (KIND_RANK[higher] <= KIND_RANK.aggregate) return higher;
  return lower === 'copy' ? 'transform' : lower;
}

function bothWays(a: TrackedInput, b: TrackedInput): TrackedInput {
  const surer = a.uncertain ? b : a;
  const kind = kindOfBoth(a.kind, b.kind);
  const form = FORM_RANK[a.form] >= FORM_RANK[b.form] ? a.form : b.form;
  const addressable = a.addressable && b.addressable;
  const unchanged = kind === surer.kind && form === surer.form && addressable === surer.addressable;
  return unchanged ? surer : restated(surer, kind, form, addressable);
}

function sameNames(a: readonly string[] | undefined, b: readonly string[] | undefined): boolean {
  return a === b || (a !== undefined && a.length === b?.length && a.every((name, index) => name === b[index]));
}

function sameSource(a: Input, b: Input): boolean {
  return (
    a.column === b.column &&
    a.table === b.table &&
    a.cleared === b.cleared &&
    sameNames(a.path, b.path) &&
    sameNames(a.except, b.except)
  );
}

function keyOf({ table, column, path, except, cleared }: Input): string {
  const name = `${table}\0${column}`;
  return path || except || cleared ? `${name}\0${path?.join('\0')}\x01${except?.join('\0')}\x01${cleared}` : name;
}

/** Up to here, looking through a list is faster than making keys. */
const FEW = 24;

/** Gathers one input for each column and path, at the strongest form in which it arrives. */
export class InputSet {
  readonly list: TrackedInput[] = [];
  private positions?: Map<string, number>;

  addAll(inputs: readonly TrackedInput[], role: Role): void {
    const { list } = this;
    const first = list.length === 0;
    for (let index = 0; index < inputs.length; index++) {
      const input = throughRole(inputs[index] as TrackedInput, role);
      const position = first ? list.length : this.positionOf(input);
      const known = list[position];
      list[position] = known ? bothWays(known, input) : input;
    }
  }

  private positionOf(input: TrackedInput): number {
    const { list } = this;
    if (list.length <= FEW) {
      let position = 0;
      while (position < list.length && !sameSource(list[position] as TrackedInput, input)) position++;
      return position;
    }
    this.positions ??= new Map(list.map((each, position) => [keyOf(each), position]));
    const key = keyOf(input);
    const position = this.positions.get(key) ?? list.length;
    this.positions.set(key, position);
    return position;
  }
}
