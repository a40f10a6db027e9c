import { expect, test } from 'vitest';
import { jsonPieces, jsonText } from '../../src/export/json.js';

test.each([
  {},
  { version: 1, absent: undefined, none: [], nested: { a: [1] } },
  { long: Array.from({ length: 2001 }, (_, id) => ({ id, text: '##[error]\n', list: [[id]] })), after: ['x'] },
])('JSON in pieces is the same text as JSON in one (%#)', (document) => {
  const text = [...jsonPieces(document)].join('');
  expect(text).toBe(jsonText(document));
  expect(JSON.parse(text)).toEqual(document);
});
