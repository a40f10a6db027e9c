import type { GraphColumn } from '../graph/model.js';

/** How many columns are kept at each end of a path. Whole paths would make a deep pipeline's review quadratic. */
const KEPT = 32;

interface Step<T> {
  readonly column: GraphColumn;
  readonly previous?: T;
}

/** Spells out the paths of steps that each point at the one before. */
export class Paths<T extends Step<T>> {
  /** `opening` is the last step of the part that is kept at the start. */
  private readonly known = new Map<T, { readonly length: number; readonly opening: T }>();

  of(end: T): { path: string[]; pathOmits?: number } {
    const { length, opening } = this.measure(end);
    if (length <= 2 * KEPT) return { path: lastIds(end, length) };
    return { path: [...lastIds(opening, KEPT), ...lastIds(end, KEPT)], pathOmits: length - 2 * KEPT };
  }

  private measure(end: T): { readonly length: number; readonly opening: T } {
    const pending: T[] = [];
    let step: T | undefined = end;
    for (; step && !this.known.has(step); step = step.previous) pending.push(step);
    let last = (step && this.known.get(step)) ?? { length: 0, opening: end };
    for (const next of pending.reverse()) {
      last = { length: last.length + 1, opening: last.length < KEPT ? next : last.opening };
      this.known.set(next, last);
    }
    return last;
  }
}

function lastIds<T extends Step<T>>(end: T, count: number): string[] {
  const ids: string[] = [];
  for (let step: T | undefined = end; step && ids.length < count; step = step.previous) ids.push(step.column.id);
  return ids.reverse();
}
