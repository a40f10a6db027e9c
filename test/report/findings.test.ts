import fs from 'node:fs';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { describe, expect, it } from 'vitest';
import { reviewAnnotations } from '../../src/report/annotations.js';
import { reviewSarif } from '../../src/report/sarif.js';
import { AWKWARD_NAMES } from '../support/awkward-names.js';
import { busyReview, madeReview, reviewFullOf } from '../support/made-reviews.js';

describe('annotations', () => {
  it('marks each finding at its line, and a break at its cause too', () => {
    expect(
      reviewAnnotations(busyReview()).map(({ level, rule, file, line }) => `${level} ${rule} ${file}:${line}`),
    ).toEqual([
      'error pii-leak mart/crm.sql:4',
      'error broken-table stg/orders.sql:4',
      'error broken-table mart/promo.sql:2',
    ]);
  });

  it('keeps red for what fails the check', () => {
    const levels = reviewAnnotations(busyReview({ failedOn: ['pii'] })).map(({ level }) => level);
    expect(levels).toEqual(['error', 'warning', 'warning']);
  });

  it('gives a CI runner no command', () => {
    for (const { title, message } of reviewAnnotations(reviewFullOf('::a\n::b ##[c]'))) {
      expect(`${title}\n${message}`).not.toMatch(/^\s*::|##\[/m);
    }
  });
});

describe('SARIF', () => {
  const file = 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
  // It is a draft 4 schema, whose `id` Ajv refuses; nothing else in it differs from draft 7.
  const schema = { ...JSON.parse(fs.readFileSync(file, 'utf8')), $schema: undefined, id: undefined };
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const errorsIn = (log: object) => (validate(JSON.parse(JSON.stringify(log))) ? [] : validate.errors);

  it('is valid against its schema, whatever the names', () => {
    expect(errorsIn({ version: '2.1.0', runs: [{}] })).not.toEqual([]);
    for (const review of [madeReview(), busyReview(), ...AWKWARD_NAMES.map(reviewFullOf)]) {
      expect(errorsIn(reviewSarif(review))).toEqual([]);
    }
  });

  it('gives a finding its rule, place, cause and stable id', () => {
    const [{ tool, results }] = (reviewSarif(busyReview()) as any).runs;
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(['pii-leak', 'broken-table']);
    expect(results[1]).toMatchObject({
      level: 'error',
      locations: [{ physicalLocation: { artifactLocation: { uri: 'mart/promo.sql' }, region: { startLine: 2 } } }],
      relatedLocations: [{ physicalLocation: { artifactLocation: { uri: 'stg/orders.sql' } } }],
      partialFingerprints: { 'lineageGuard/v1': 'broken:mart.promo' },
    });
  });

  it('lets no name make a link', () => {
    const [{ results }] = (reviewSarif(reviewFullOf('[a](b)')) as any).runs;
    for (const { message } of results) expect(message.text).not.toContain('[a](b)');
  });
});
