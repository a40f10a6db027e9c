import { expect, test } from 'vitest';
import { Allowance } from '../../../src/project/jinja/budget.js';
import { parseTemplate } from '../../../src/project/jinja/parse.js';
import { render, startRun } from '../../../src/project/jinja/render.js';
import { outcomeOf } from '../../support/jinja/render.js';

const doubled = (start: string, step: string, use: string) =>
  `{% set n = namespace(v=${start}) %}{% for i in range(60) %}{% set n.v = ${step} %}{% endfor %}{{ ${use} }}`;

test.each([
  '{{ range(10 ** 12) | length }}',
  '{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}',
  '{% set l = [1] %}{% for i in l %}{% do l.append(i) %}{% endfor %}',
  '{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}',
  '{% macro f(n) %}{{ f(n - 1) ~ f(n - 1) if n }}{% endmacro %}{{ f(60) }}',
  "{{ 'a' * 10 ** 10 }}",
  '{{ [0] * 10 ** 10 }}',
  '{{ 9 ** 99999999 }}',
  "{{ '%9999999999d' % 1 }}",
  "{{ '{:>9999999999}'.format(1) }}",
  "{{ 'a'.center(10 ** 10) }}",
  "{{ 'a' | indent(10 ** 10) }}",
  '{{ [1] | batch(10 ** 10, 0) | list }}',
  '{{ [[1]] | tojson(indent=10 ** 10) }}',
  "{{ ('a' * 99999).replace('a', 'b' * 99999) }}",
  "{{ ('b' * 99999).join('a' * 99999) }}",
  "{{ re.sub('a', 'b' * 99999, 'a' * 9999) }}",
  "{{ re.match('(a{999}){999}' * 99, 'a') }}",
  "{{ 'a' * 9000000 }}",
  '{% set l = [] %}{% do l.append(l) %}{{ l }}',
  doubled("'a'", 'n.v ~ n.v', '1'),
  doubled('[1]', 'n.v + n.v', '1'),
  doubled('3', 'n.v * n.v', '1'),
  doubled('[1]', '[n.v, n.v]', 'n.v'),
  doubled('[1]', '[n.v, n.v]', 'n.v | tojson'),
  `{{ 1${' + 1'.repeat(50_000)} }}`,
])('runaway template %# ends at a limit', (template) => {
  expect(outcomeOf(template)).toMatchObject({ kind: 'budget' });
});

test.each([
  `{{ ${'('.repeat(5000)}1${')'.repeat(5000)} }}`,
  '{% if 1 %}'.repeat(5000),
  `{{ ${'-'.repeat(5000)}1 }}`,
  `{{ ${'not '.repeat(5000)}1 }}`,
])('deep nesting is refused: %#', (template) =>
  expect(outcomeOf(template)).toMatchObject({ message: expect.stringContaining('nested more than 100') }),
);

test('a pattern that would make a backtracking engine hang is answered', () => {
  expect(outcomeOf("{{ re.match('(a+)+$', 'a' * 60 ~ '!') }}")).toBe('None');
});

test.each([
  'constructor',
  '__proto__',
  'prototype',
  '__class__',
  'toString',
  'valueOf',
  'length',
  'slots',
  'type',
  'call',
])('no value shows the host through .%s', (name) => {
  const values = ["''", '[]', '{}', '(1,)', '1', 'none', 'range', 'namespace()', 're', "''.upper", 'cycler(1)', 'm'];
  const probes = values.map((value) => `{{ (${value}).${name} is defined or (${value})['${name}'] is defined }}`);
  expect(outcomeOf(`{% macro m() %}{% endmacro %}${probes.join('')}`)).toBe('False'.repeat(values.length));
});

test("the host's globals are not defined, and a key cannot change a prototype", () => {
  expect(outcomeOf('{{ process }}{{ globalThis }}{{ require }}{{ constructor }}{{ __proto__ }}')).toBe('');
  expect(outcomeOf("{% set d = {'__proto__': {'x': 1}} %}{{ d.x }}{{ {}.x }}{{ d }}")).toBe("{'__proto__': {'x': 1}}");
});

test('templates that share an allowance run out together', () => {
  const allowance = Object.assign(new Allowance(), { steps: 1500 });
  const template = parseTemplate('{% for i in range(800) %}{% endfor %}ok', 'a.sql');
  const attempt = () => render(template, startRun('a.sql', { global: () => undefined }, allowance)).text;
  expect(attempt()).toBe('ok');
  expect(attempt).toThrow('too many steps in all');
});
