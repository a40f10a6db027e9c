import fc from 'fast-check';
import { marked, type Token } from 'marked';
import { describe, expect, it } from 'vitest';
import { reviewMarkdown } from '../../src/report/markdown.js';
import { AWKWARD_NAMES } from '../support/awkward-names.js';
import { busyReview, hugeReview, madeFlow, madeReview, reviewFullOf } from '../support/made-reviews.js';

const link = ({ file, line }) => `https://github.test/o/r/blob/abc/${encodeURIComponent(file)}#L${line}`;
const firstLine = (text: string) => text.split('\n')[0];
const withFlows = (...flows) => madeReview({ verdict: 'fail', failedOn: ['pii'], pii: { flows } });

describe('the comment', () => {
  it('lays out a review with something of everything', async () => {
    await expect(reviewMarkdown(busyReview(), { link })).toMatchFileSnapshot('snapshots/busy.md.snap');
  });

  it('is a verdict and a footer when nothing changed', () => {
    expect(reviewMarkdown(madeReview())).toBe(
      '### ✅ No change to lineage\n\n<sub>lineage-guard · 3 files read as postgres</sub>\n',
    );
  });

  it('says so when there is no SQL', () => {
    expect(firstLine(reviewMarkdown(madeReview({ scope: { files: 0, baseFiles: 0 } })))).toBe('### ℹ️ No SQL found');
  });

  it('says that an earlier failure is mended', () => {
    expect(reviewMarkdown(madeReview(), { mended: true })).toContain('What failed earlier is mended.');
  });

  it('names who approved, without a mention, and no longer asks for approval', () => {
    const text = reviewMarkdown(
      busyReview({ verdict: 'pass', approvedBy: [{ login: 'steward', url: 'https://github.test/r/1' }] }),
    );
    expect(firstLine(text)).toMatch(/^### ✅ Lineage check approved/);
    expect(text).toContain('Approved by [`steward`](https://github.test/r/1)');
    expect(text).not.toContain('/lineage approve');
  });

  it('tells the flows into one column as one leak', () => {
    const text = reviewMarkdown(withFlows(madeFlow(['u.first', 'm.name']), madeFlow(['u.last', 'm.name'])));
    expect(firstLine(text)).toContain('1 PII leak');
    expect(text).toContain('Also from `u.last`');
  });

  it('does not offer a mark for a denied column, where it would not help', () => {
    const text = reviewMarkdown(
      withFlows(madeFlow(['u.email', 'public.t.email'], { cause: 'denied', detail: 'public.*' })),
    );
    expect(text).toContain('denied by `public.*`');
    expect(text).not.toContain('[pii: true]');
  });

  it('quotes model names for the shell', () => {
    const review = madeReview({
      tables: { added: ['a', 'b'] },
      facts: { tables: { a: { dbtNode: "x'; y" }, b: { dbtNode: '-z' } } },
    });
    expect(reviewMarkdown(review)).toContain(`dbt build --select 'fqn:-z' 'x'\\''; y'`);
  });

  it('does not tell a break again as an error', () => {
    const issue = {
      id: 'i',
      code: 'unknown-column',
      severity: 'error',
      message: 'No coupon.',
      file: 'mart/promo.sql',
      line: 2,
    } as const;
    expect(reviewMarkdown(busyReview({ issues: { new: [issue] } }))).toBe(reviewMarkdown(busyReview()));
    expect(reviewMarkdown(busyReview({ issues: { new: [{ ...issue, line: 9 }] } }))).toContain('**Error** No coupon');
  });

  it('shows two edits that are far apart, and not what lies between', () => {
    const sql = (edge: string) =>
      [`first ${edge}`, ...Array.from({ length: 40 }, (_, n) => `line ${n}`), `last ${edge}`].join('\n');
    const text = reviewMarkdown(
      madeReview({
        changes: [{ column: 't.c', before: sql('old'), after: sql('new') }],
        columns: { changed: ['t.c'] },
      }),
    );
    for (const line of ['- first old', '+ first new', '- last old', '+ last new']) expect(text).toContain(line);
    expect(text).not.toContain('line 20');
  });

  it('shows the part of a long line that differs', () => {
    const same = 'a + '.repeat(200);
    const changes = [{ column: 't.c', before: `${same}old`, after: `${same}new` }];
    const text = reviewMarkdown(madeReview({ columns: { changed: ['t.c'] }, changes }));
    expect(text).toMatch(/- ….*old\n +\+ ….*new/);
  });
});

describe('a pull request of 5,000 columns', () => {
  it('keeps every leak with its path, a diagram, and a count of what was cut', () => {
    const text = reviewMarkdown(hugeReview(), { link, artifactUrl: 'https://github.test/artifact' });
    expect(text.length).toBeLessThan(64_000);
    expect(firstLine(text)).toContain('5,000 affected downstream');
    for (const index of [0, 1, 2])
      expect(text).toContain(`\`raw.people.secret_${index}\` → \`warehouse.table_1.secret_${index}\``);
    expect(text).toContain('```mermaid');
    expect(text).toMatch(/Left out for length: \d+ affected tables.*\(https:\/\/github.test\/artifact\)/);
  });

  it.each([40_000, 10_000, 3000, 600, 150, 20])(
    'fits in %i characters, and still opens with the verdict',
    (maxLength) => {
      const text = reviewMarkdown(hugeReview(20, 400), { link, maxLength });
      expect(text.length).toBeLessThanOrEqual(maxLength);
      expect(text).toMatch(/^### ❌/);
    },
  );

  it('drops detail before findings', () => {
    const text = reviewMarkdown(hugeReview(100, 40), { link, maxLength: 16_000 });
    expect(text.match(/\*\*Leak\*\*/g)).toHaveLength(40);
  });
});

describe('text from a pull request', () => {
  /** All that GitHub would act on: markup by kind, and the prose in which it finds mentions and references. */
  function activeParts(text: string) {
    const tokens: Token[] = [];
    marked.walkTokens(marked.lexer(reviewMarkdown(reviewFullOf(text), { link })), (token) => void tokens.push(token));
    const markup = tokens.flatMap((token) => {
      if (token.type === 'link') return new URL(token.href).host;
      if (token.type === 'table') return token.rows.map((row) => row.map((cell) => cell.text !== '').join());
      if (token.type === 'html') return token.raw.trim();
      return ['text', 'codespan', 'space'].includes(token.type) ? [] : token.type;
    });
    const prose = tokens.flatMap((token) => (token.type === 'text' && !token.tokens ? token.raw : [])).join(' ');
    return { markup, prose };
  }

  const harmless = activeParts('plain').markup;
  function expectInert(text: string) {
    const { markup, prose } = activeParts(text);
    expect(markup).toEqual(harmless);
    expect(prose).not.toMatch(/@|#\d|GH-\d|:\w+:|\$|www\./);
  }

  it.each(AWKWARD_NAMES)('stays text: %j', (name) => expectInert(name));

  it('stays text, whatever it is made of', () => {
    const piece = fc.constantFrom(...'`\\|*_[]()<>!#@&~-+=:.\n "a1', '```', '<!--', 'http://a.b');
    const text = fc
      .array(piece, { minLength: 1, maxLength: 8 })
      .map((pieces) => pieces.join(''))
      .filter((one) => one.trim() !== '');
    fc.assert(fc.property(text, expectInert), { numRuns: 150, seed: 1 });
  });

  it('cannot spell the marker by which a comment is found', () => {
    expect(reviewMarkdown(reviewFullOf('<!-- lineage-guard -->'))).not.toContain('<!--');
  });
});

describe('declassified columns', () => {
  it('are told once, with those that merely follow', () => {
    const finding = { status: 'leak', cause: 'unmarked', sources: ['raw.u.email'] } as const;
    const declassified = [
      { ...finding, id: '1', column: 'mart.u.email', through: 'raw.u.email' },
      { ...finding, id: '2', column: 'raw.u.email' },
    ];
    const text = reviewMarkdown(madeReview({ verdict: 'fail', failedOn: ['pii'], pii: { declassified } }));
    expect(text.match(/Needs approval/g)).toHaveLength(1);
    expect(text).toContain('it also unmarks `mart.u.email`');
  });
});
