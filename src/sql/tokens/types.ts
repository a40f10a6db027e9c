import type { Cursor } from './cursor.js';
import { readParts } from './names.js';
import { canonical, endOfAngles } from './token.js';

const UNITS = 'year|month|day|hour|minute|second';

const CONTINUATIONS = [
  '(',
  '[',
  'precision|varying|unsigned|signed|zerofill',
  'with|without local? time zone',
  'large object',
  'for bit data',
  '% type|rowtype',
];

/** Reads a type, and gives it in lower case without spare spaces. */
export function readType(cursor: Cursor): string {
  const from = cursor.at;
  cursor.take('national|setof');
  if (cursor.take('interval')) cursor.take(`${UNITS} (? to? ${UNITS}?`);
  else if (!cursor.takeAny(['long varchar|raw|varbinary', 'signed|unsigned integer|int'])) readParts(cursor);
  cursor.at = endOfAngles(cursor.tokens, cursor.at);
  while (cursor.takeAny(CONTINUATIONS) || cursor.take('array|multiset'));
  return canonical(cursor.since(from));
}
