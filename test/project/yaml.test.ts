import { expect, test } from 'vitest';
import { readYaml } from '../../src/project/yaml.js';

test('aliases and merges are resolved, and own keys win', () => {
  const yaml = readYaml('base: &b { x: 1, y: 2 }\nuse:\n  y: 3\n  <<: *b\nlist: [*b]');
  expect(yaml.value).toEqual({ base: { x: 1, y: 2 }, use: { x: 1, y: 3 }, list: [{ x: 1, y: 2 }] });
  expect([yaml.lineOf(['use', 'y']), yaml.lineOf(['use', 'x']), yaml.lineOf(['list', 9])]).toEqual([3, 1, 5]);
});

test('__proto__ is a key like any other', () => {
  const value = readYaml('__proto__: { polluted: true }').value as any;
  expect(Object.keys(value)).toEqual(['__proto__']);
  expect(value.polluted).toBeUndefined();
});

test('a repeated key is noted, and the last counts', () => {
  expect(readYaml('a: 1\na: 2')).toMatchObject({ value: { a: 2 }, repeatedKeys: [{ key: 'a', line: 2 }] });
});

test('thousands of aliases of a small block are fine', () => {
  expect((readYaml(`a: &a { pii: true }\nb:\n${'  - *a\n'.repeat(5000)}`).value as any).b).toHaveLength(5000);
});

const levels = (count: number, width: number) =>
  Array.from({ length: count }, (_, at) => `k${at + 1}: &k${at + 1} [${Array(width).fill(`*k${at}`).join(',')}]`);

test.each([
  ['aliases of aliases', ['k0: &k0 x', ...levels(30, 9)].join('\n'), 'aliases stand for more than 1 million'],
  ['aliases of long text', `a: &a ${'x'.repeat(100_000)}\nb: [${'*a,'.repeat(2000)}]`, 'aliases stand for more'],
  ['an alias of itself', 'a: &a [*a]', 'no anchor before it'],
  ['depth through aliases', ['k0: &k0 x', ...levels(150, 1)].join('\n'), 'nested more than 100'],
  ['deep brackets', '['.repeat(200_000), 'nested more than 100'],
  ['deep dashes', `${'- '.repeat(200_000)}x`, 'nested more than 100'],
  ['too many tokens', `[${'a,'.repeat(1_100_000)}]`, 'more than 2 million tokens'],
])('%s: refused, with no value', (_, text, message) => {
  const { value, fault } = readYaml(text);
  expect(value).toBeUndefined();
  expect(fault?.message).toContain(message);
});
