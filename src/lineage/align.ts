import { either, opaque, uncertain, type Field, type Value } from './value.js';

export interface Alignment {
  /** For each slot, the fields that may land in it. */
  readonly slots: readonly (readonly Field[])[];
  /** Fields with no slot left for them. */
  readonly extra: readonly Field[];
  /** Both widths are known, and differ. */
  readonly mismatch: boolean;
}

function leading(open: readonly boolean[]): number {
  const first = open.indexOf(true);
  return first < 0 ? open.length : first;
}

/**
 * Pairs fields with slots by position. Around a `*` of unknown width only the ends can be paired,
 * and whatever lies between may land in any slot between.
 */
export function alignByPosition(slotIsOpen: readonly boolean[], fields: readonly Field[]): Alignment {
  const fieldIsOpen = fields.map((field) => field.rest !== undefined);
  const width = slotIsOpen.length;
  const closed = !slotIsOpen.includes(true) && !fieldIsOpen.includes(true);
  const alike = width === fields.length && slotIsOpen.every((open, index) => open === fieldIsOpen[index]);
  if (closed || alike) {
    const slots = slotIsOpen.map((_, index) => fields.slice(index, index + 1));
    return { slots, extra: fields.slice(width), mismatch: width !== fields.length };
  }
  const head = Math.min(leading(slotIsOpen), leading(fieldIsOpen));
  const tail = Math.min(leading(slotIsOpen.slice(head).reverse()), leading(fieldIsOpen.slice(head).reverse()));
  const middle = fields.slice(head, fields.length - tail);
  const slots = slotIsOpen.map((_, index) => {
    if (index >= head && index < width - tail) return middle;
    const position = index < head ? index : fields.length - (width - index);
    return fields.slice(position, position + 1);
  });
  return { slots, extra: head + tail < width ? [] : middle, mismatch: false };
}

/** The value of a listed column that any of these fields may fill. */
export function valueOfSlot(candidates: readonly Field[]): Value {
  return either(candidates.map((field) => (field.rest ? uncertain(opaque(field.value)) : field.value)));
}

/** Gives the first fields new names, as `t (a, b)` does. */
export function renameByPosition(fields: readonly Field[], names: readonly string[] | undefined): readonly Field[] {
  if (!names?.length) return fields;
  const visible = fields.filter((field) => !field.hidden);
  const { slots, extra } = alignByPosition(
    names.map(() => false),
    visible,
  );
  const renamed = names.map((name, index): Field => {
    const candidates = slots[index] ?? [];
    return { name, value: valueOfSlot(candidates), span: candidates[0]?.span, real: candidates[0]?.real };
  });
  return [...renamed, ...extra];
}
