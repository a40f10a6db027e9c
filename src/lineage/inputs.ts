import type { EdgeKind, Form, Input } from './model.js';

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

export function throughRole(input: TrackedInput, role: Role): TrackedInput {
  const kind = KIND_RANK[role.kind] > KIND_RANK[input.kind] ? role.kind : input.kind;
  const form = FORM_RANK[role.form] < FORM_RANK[input.form] ? role.form : input.form;
  const addressable = input.addressable && role.keepsShape === true;
  const unchanged = kind === input.kind && form === input.form && addressable === input.addressable;
  return unchanged ? input : { ...input, kind, form, addressable };
}

/** Being part of the value outranks only steering it, and a column that is also transformed is no plain copy. */
function kindOfBoth(a: EdgeKind, b: EdgeKind): EdgeKind {
  const [lower, higher] = KIND_RANK[a] <= KIND_RANK[b] ? [a, b] : [b, a];
  if (KIND_RANK[higher] <= KIND_RANK.aggregate) return higher;
  return lower === 'copy' ? 'transform' : lower;
}

function bothWays(a: TrackedInput, b: TrackedInput): TrackedInput {
  return {
    ...(a.uncertain ? b : a),
    kind: kindOfBoth(a.kind, b.kind),
    form: FORM_RANK[a.form] >= FORM_RANK[b.form] ? a.form : b.form,
    addressable: a.addressable && b.addressable,
  };
}

function keyOf({ table, column, path, except, cleared }: Input): string {
  const name = `${table}\0${column}`;
  return path || except || cleared ? `${name}\0${path?.join('\0')}\x01${except?.join('\0')}\x01${cleared}` : name;
}

/** One input for each column and path, at the strongest form in which it arrives. */
export function mergeInputs(lists: readonly (readonly TrackedInput[])[]): readonly TrackedInput[] {
  const filled = lists.filter((list) => list.length > 0);
  if (filled.length <= 1) return filled[0] ?? [];
  const merged = new Map<string, TrackedInput>();
  for (const list of filled) {
    for (const input of list) {
      const key = keyOf(input);
      const known = merged.get(key);
      merged.set(key, known && known !== input ? bothWays(known, input) : input);
    }
  }
  return [...merged.values()];
}
