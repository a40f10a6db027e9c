export type Side = 'base' | 'head';

export type Sides<T> = Readonly<Record<Side, T>>;

export function onBothSides<T>(compute: (side: Side) => T): Sides<T> {
  return { base: compute('base'), head: compute('head') };
}
