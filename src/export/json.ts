import { spelled } from '../report/safe-text.js';

const ITEMS_IN_A_PIECE = 1000;

/** What JSON leaves as it is, though it would start a command in a CI log, steer a terminal or reorder text. */
const ACTIVE = /##\[|[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

const print = (value: unknown): string =>
  JSON.stringify(value, undefined, 2).replace(ACTIVE, (found) => found.slice(0, -1) + spelled(found.slice(-1)));

export const jsonText = (value: unknown): string => `${print(value)}\n`;

/** `jsonText` in pieces, for a document of long lists that may not fit in one string. */
export function* jsonPieces(document: object): Iterable<string> {
  const entries = Object.entries(document).filter(([, value]) => value !== undefined);
  for (const [index, [key, value]] of entries.entries()) {
    yield index === 0 ? '{\n' : ',\n';
    if (!Array.isArray(value) || value.length === 0) {
      yield print({ [key]: value }).slice('{\n'.length, -'\n}'.length);
      continue;
    }
    for (let start = 0; start < value.length; start += ITEMS_IN_A_PIECE) {
      // Nested once more, the items have the indentation that they have in the whole.
      const items = print([value.slice(start, start + ITEMS_IN_A_PIECE)]).slice('[\n  [\n'.length, -'\n  ]\n]'.length);
      yield `${start === 0 ? `  ${print(key)}: [` : ','}\n${items}`;
    }
    yield '\n  ]';
  }
  yield entries.length > 0 ? '\n}\n' : '{}\n';
}
