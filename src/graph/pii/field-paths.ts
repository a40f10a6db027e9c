/** A struct or JSON field of a column, outermost name first. Empty for the whole column. */
export type FieldPath = readonly string[];

export const WHOLE: FieldPath = [];

/** Whether the field at `outer` is, or contains, the one at `inner`. */
export function contains(outer: FieldPath, inner: FieldPath): boolean {
  return outer.length <= inner.length && outer.every((name, index) => name === inner[index]);
}

export function overlap(a: FieldPath, b: FieldPath): boolean {
  return contains(a, b) || contains(b, a);
}
