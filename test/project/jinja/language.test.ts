import { expect, test } from 'vitest';
import { CASES } from '../../support/jinja/cases.js';
import { mapped, outcomeOf } from '../../support/jinja/render.js';

test.each(CASES)('%s', (template, text) => {
  const outcome = outcomeOf(template);
  if (text === null) expect(outcome).toMatchObject({ kind: expect.stringMatching(/syntax|runtime/) });
  else expect(outcome).toBe(text);
});

test('each word of the output is mapped to the line that it came from', () => {
  const { text, lineAt } = mapped(
    [
      '{% set list %}',
      'second,',
      'third',
      '{% endset %}{# a comment',
      'that goes on #}',
      '{% for i in [1, 2] -%}',
      '  seventh',
      '{%- endfor %}',
      '{{ "ninth\\nstill" }} {{ list }}',
      '{% include "part.j2" %} tenth',
    ].join('\n'),
  );
  const lines = (word: string) => [...text.matchAll(new RegExp(word, 'g'))].map(({ index }) => lineAt(index));
  expect(['second', 'third', 'seventh', 'ninth', 'still', '<>', 'tenth'].map(lines)).toEqual([
    [2],
    [3],
    [7, 7],
    [9],
    [9],
    [10],
    [10],
  ]);
});

test.each([
  ['a\n{% if x %}\nb', 2, '{% endif %} is missing'],
  ['\n\n{{ 1 +\n }}', 4, 'expected a value'],
  ['\n{{ "a }}', 2, 'a string is not closed'],
  ['{% macro m() %}\n{{ gone.x }}{% endmacro %}\n{{ m() }}', 2, 'gone is undefined'],
])('the fault in %j names its line and cause', (template, line, cause) => {
  expect(outcomeOf(template)).toMatchObject({ place: { line }, message: expect.stringContaining(cause) });
});
