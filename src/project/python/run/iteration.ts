import { compute } from '../frames/column.js';
import { columnNames, rowOf } from '../frames/rows.js';
import { distinct } from './choices.js';
import { eachColumnBut, textOf } from './text.js';
import { isNone, type Site, unknown, type Value } from './values.js';

/** Whether `itemsOf` gives every item, and only items that are surely there. */
export function isExact(value: Value): boolean {
  return (value.kind === 'list' || value.kind === 'dict') && !value.inexact;
}

/** The items that a loop meets. Where they are not known, one stands for them all. */
export function itemsOf(value: Value, site: Site): readonly Value[] {
  switch (value.kind) {
    case 'list':
      return value.items.value;
    case 'dict':
      return [...value.entries.value.keys()].map((key) =>
        key === '*' ? unknown('key') : textOf(key, site.span.start),
      );
    case 'choice':
      return distinct(value.options.filter((option) => !isNone(option)).flatMap((option) => itemsOf(option, site)));
    case 'frame': {
      const frame = value.state.value;
      // Unless a frame was read in chunks, a loop over it meets its column names.
      if (value.flavour === 'pandas') return frame.chunked ? [value] : columnNames(frame, site);
      return [rowOf(frame, site)];
    }
    case 'native':
      return value.items?.() ?? [value.row ? compute('element', [value]) : unknown('value')];
    case 'column':
      return [value];
    case 'unknown': {
      const result = site.machine.results.get(value);
      return [result ? rowOf(result, site) : unknown('value', value.excused)];
    }
    default:
      return [unknown('value')];
  }
}

/**
 * Visits the items until `visit` gives false. The unlisted columns of a frame are visited as one,
 * and then each name that they were compared with is visited by itself.
 */
export function forEach(value: Value, site: Site, visit: (item: Value) => boolean): void {
  for (const item of itemsOf(value, site)) {
    site.machine.step();
    const before = eachColumnBut(item);
    if (!before) {
      if (visit(item)) continue;
      return;
    }
    const compared = new Set(before);
    visit({ kind: 'text', pieces: [{ label: 'column', eachColumnBut: compared }] });
    for (const name of [...compared]) if (!before.has(name)) visit(textOf(name, site.span.start));
  }
}
