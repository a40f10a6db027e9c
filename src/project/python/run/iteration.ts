import { compute } from '../frames/column.js';
import { columnNames, rowOf } from '../frames/rows.js';
import { distinct } from './choices.js';
import { eachColumnBut, known, textOf } from './text.js';
import { isNone, type Site, unknown, type Value } from './values.js';

/** In steps. */
const COSTLY_TURN = 200;
const COSTLY_LOOP = 3000;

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
 * and then each name that they were compared with is visited by itself. In a long and costly loop over
 * constants whose turns name no new table, file or SQL, one unknown item stands for the rest.
 */
export function forEach(value: Value, site: Site, visit: (item: Value) => boolean): void {
  const { machine } = site;
  const items = itemsOf(value, site);
  const isPlain = items.every((item) => item.kind === 'constant' || known(item) !== undefined);
  let since = { steps: machine.steps, places: machine.ledger.places.size, index: 0 };
  for (const [index, item] of items.entries()) {
    machine.step();
    const { steps, ledger } = machine;
    if (ledger.places.size !== since.places) since = { steps, places: ledger.places.size, index };
    const [turns, spent] = [index - since.index, steps - since.steps];
    if (isPlain && turns > 1 && spent > turns * COSTLY_TURN && spent * (items.length - index) > turns * COSTLY_LOOP)
      return void visit(unknown('value'));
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
