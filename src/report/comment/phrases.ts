import type { Place } from '../../graph/model.js';
import type { Flow } from '../../review/model.js';
import { code, type Inline, joined } from '../blocks.js';
import { placeOf, sourceOf } from '../facts.js';

const LONGEST_PATH = 5;

/** `a → b → c`, with the middle of a long path counted. */
export function pathOf(ids: readonly string[], omitted = 0): Inline {
  const steps = ids.map((id) => code(id));
  if (steps.length > LONGEST_PATH) steps.splice(2, ids.length - 4, `${ids.length + omitted - 4} more`);
  return joined(steps, ' → ');
}

export function flowPath(flow: Flow): Inline {
  return pathOf([sourceOf(flow), ...flow.path.slice(1)], flow.pathOmits);
}

/** Ends a line with where its subject stands, if that is known. */
export function at(subject: Partial<Place>): Inline {
  const place = placeOf(subject);
  return place && [' · ', { place }];
}
