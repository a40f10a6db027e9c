import type { Holding } from '../../graph/pii/trace.js';

/** Finds the step nearest to the source that passes a test. Each step is tested once, however many paths share it. */
export function firstOnPath(test: (holding: Holding) => boolean): (end: Holding) => Holding | undefined {
  const known = new Map<Holding, Holding | undefined>();
  return (end) => {
    const pending: Holding[] = [];
    let step: Holding | undefined = end;
    for (; step && !known.has(step); step = step.previous) pending.push(step);
    let first = step && known.get(step);
    for (const next of pending.reverse()) known.set(next, (first ??= test(next) ? next : undefined));
    return first;
  };
}
