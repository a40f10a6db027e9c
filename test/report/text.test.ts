import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it } from 'vitest';
import { reviewText } from '../../src/report/text.js';
import { busyReview, hugeReview, reviewFullOf } from '../support/made-reviews.js';

describe('the review on a terminal', () => {
  it('lays out a review with something of everything', async () => {
    await expect(reviewText(busyReview())).toMatchFileSnapshot('snapshots/busy.txt.snap');
  });

  it('differs in colour only by its escape codes', () => {
    const coloured = reviewText(busyReview(), { colour: true });
    expect(coloured).toContain('\u001b[31m');
    expect(stripVTControlCharacters(coloured)).toBe(reviewText(busyReview()));
  });

  it('never cuts a finding', () => {
    expect(reviewText(hugeReview(1, 300)).match(/• Leak /g)).toHaveLength(300);
  });

  it('spells out what would steer a terminal', () => {
    const text = reviewText(reviewFullOf('\u001b[2J\r\u202e'));
    expect(text).toContain('\\u001b[2J\\u000d\\u202e');
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  it('gives a CI runner no command', () => {
    expect(reviewText(reviewFullOf('a\n::error::b ##[error]c'))).not.toMatch(/^\s*::|##\[/m);
  });
});
