import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMark } from '../../src/lineage/marks.js';

test('a full mark', () => {
  expect(parseMark(' Where we write [pii: true, owner: crm team, tags: contact eu, kept: 30 days] ')).toEqual({
    mark: {
      description: 'Where we write',
      pii: true,
      owner: 'crm team',
      tags: ['contact', 'eu'],
      custom: { kept: '30 days' },
    },
  });
});

test.each(['[pii]', '[PII: True]', '[pii: yes]', '[ pii : "true" ]', '[owner: x] [pii]'])('%s means PII', (text) => {
  expect(parseMark(text)).toMatchObject({ mark: { pii: true }, fault: undefined });
});

test.each([
  '[pii: ture]',
  '[pii=true]',
  '[pii true]',
  'pii: true',
  '(pii: true)',
  '[pii: true',
  '[is_pii: true]',
  '[owner: x pii: true]',
])('%s is a near miss that counts as PII', (text) => {
  expect(parseMark(text)).toMatchObject({ mark: { pii: true }, fault: expect.stringContaining('taken to mean PII') });
});

test.each(['[pii: flase]', '[pii=false]', 'pii: false'])('%s is a near miss that clears nothing', (text) => {
  const { mark, fault } = parseMark(text);
  expect(mark?.pii).toBeUndefined();
  expect(fault).toContain('no effect');
});

test.each(['A score in [0, 100]', 'See [https://example.com]', 'No PII is kept here'])('%s is prose', (text) => {
  expect(parseMark(text)).toEqual({ mark: { description: text } });
});

test('a custom key cannot reach the prototype', () => {
  expect(Object.keys(parseMark('[__proto__: x, constructor: y]').mark!.custom!)).toEqual(['__proto__', 'constructor']);
});

test('no text before a mark keeps it from counting', () => {
  const piece = fc.constantFrom('[', ']', 'pii', ':', ',', ' ', 'false', '"', 'owner', '=', '\n', 'é');
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    expect(parseMark(`${pieces.join('')} [pii: true]`).mark?.pii).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('the message about a near miss quotes only its start', () => {
  expect(parseMark(`[pii: ${'x'.repeat(10_000)}]`).fault!.length).toBeLessThan(300);
});
