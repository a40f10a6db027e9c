type Variables = Readonly<Record<string, unknown>>;

/** Lays `over` on `under`, key by key at every level, so that `--var db.env=dev` keeps `db`'s other keys. */
export function mergeVariables(under: Variables, over: Variables): Variables {
  const merged = new Map(Object.entries(under));
  for (const [key, value] of Object.entries(over)) {
    const earlier = merged.get(key);
    merged.set(key, isMapping(earlier) && isMapping(value) ? mergeVariables(earlier, value) : value);
  }
  return Object.fromEntries(merged);
}

export function isMapping(value: unknown): value is Variables {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
