import { expect, test } from 'vitest';
import { CASES } from '../support/jinja/cases.js';
import { realOutcomes } from '../support/jinja/real.js';

test('the expected texts of the template tests are what Jinja2 gives', () => {
  const outcomes = realOutcomes(
    '.venv/bin/python',
    CASES.map(([template]) => template),
  );
  expect(CASES.map(([template], at) => [template, outcomes[at]])).toEqual(CASES);
});
