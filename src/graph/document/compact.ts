/** A copy without the keys whose value is `undefined`, so that it equals what JSON makes of it. */
export function compact<const T extends object>(value: T): T {
  const copy: Partial<T> = {};
  for (const key in value) if (value[key] !== undefined) copy[key] = value[key];
  return copy as T;
}
