import { describe, expect, it } from 'vitest';
import { drawReview, reviewMermaid } from '../../src/report/diagram/review.js';
import { busyReview, hugeReview, madeFlow, madeReview, reviewFullOf } from '../support/made-reviews.js';

const lookOf = (text: string, label: string) => new RegExp(`"${label}[ <"].*:::(\\w+)`).exec(text)?.[1];
const linesOf = (text: string) => text.match(/^n\d+ .* n\d+$/gm) ?? [];

describe('the diagram', () => {
  it('tells leaks, changes and breaks apart', () => {
    const text = reviewMermaid(busyReview());
    expect(['total', 'revenue', 'coupon', 'mart.promo'].map((label) => lookOf(text, label))).toEqual([
      'changed',
      'plain',
      'removed',
      'broken',
    ]);
    expect(text.match(/:::leak/g)).toHaveLength(1);
    expect(text.match(/==>/g)).toHaveLength(2);
  });

  it('is left out when there is no line to draw', () => {
    expect(reviewMermaid(madeReview({ columns: { changed: ['t.a'] } }))).toBe('');
  });

  it('shows tables when only rows may differ', () => {
    const rows = [
      { table: 'a', reason: 'its filter changed', cause: 'own' },
      { table: 'b', reason: 'it reads a', cause: 'upstream', through: 'a' },
    ] as const;
    expect(linesOf(reviewMermaid(madeReview({ impact: { rows } })))).toEqual(['n0 -.-> n1']);
  });

  it('collapses 5,000 columns to tables, and keeps the PII paths by column', () => {
    const { title, text } = drawReview(hugeReview())!;
    expect(title).toContain('by table');
    expect(text.match(/"secret_\d/g)).toHaveLength(9);
    expect(text).not.toContain('column_1');
    expect(lookOf(text, 'warehouse.table_0')).toBe('changed');
  });

  it("stays within Mermaid's limits when the PII paths alone would not", () => {
    const long = (step: number) => `${'é#'.repeat(100)}${step}.c`;
    const flows = Array.from({ length: 2000 }, (_, index) => madeFlow([long(index % 30), long(30 + (index % 37))]));
    for (const review of [hugeReview(10, 3000), madeReview({ pii: { flows } })]) {
      const text = reviewMermaid(review);
      expect(text.length).toBeLessThan(50_000);
      expect(linesOf(text).length).toBeGreaterThan(0);
      expect(linesOf(text).length).toBeLessThan(500);
    }
  });

  it('collapses 5,000 added columns to the tables that they come from and go to', () => {
    const edges = Array.from({ length: 5000 }, (_, n) => ({ from: `raw.c${n}`, to: `new${n % 5}.c${n}` }));
    const text = reviewMermaid(madeReview({ columns: { added: edges.map(({ to }) => to) }, edges: { added: edges } }));
    expect(linesOf(text)).toHaveLength(5);
    expect(text).toContain('(1,000 added)');
  });

  it('keeps both ends of a very long path', () => {
    const text = reviewMermaid(
      madeReview({ pii: { flows: [madeFlow(Array.from({ length: 90 }, (_, step) => `t${step}.c`))] } }),
    );
    for (const part of ['"t0"', '84 more steps', '"t89"']) expect(text).toContain(part);
  });

  it('encodes the space that would make Mermaid drop a line', () => {
    expect(reviewMermaid(reviewFullOf('direction TB'))).not.toContain('direction TB');
  });
});
