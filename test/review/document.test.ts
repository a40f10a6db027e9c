import fs from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { analyseTree, lineageDocument } from '../../src/api/analyse.js';
import { renderReview } from '../../src/api/render.js';
import { reviewTrees } from '../../src/api/review-trees.js';
import type { FileTree } from '../../src/project/file-tree.js';
import { noiseOf, type PullRequest, reviewOf, treesOf } from '../support/review.js';
import { reviewSchema } from './review-schema.js';

const readJson = (file: string) => JSON.parse(fs.readFileSync(file, 'utf8'));

/** Fills every list of the document. */
const VARIED: PullRequest = {
  config: 'pii: { deny: ["open.*"], waivers: [{ column: crm.cards.nick, reason: contract }] }',
  both: {
    'feed.sql': 'CREATE VIEW open.feed AS SELECT * FROM core.people;',
    'totals.sql': 'CREATE TABLE mart.totals AS SELECT sum(worth) AS worth /* [owner: finance] */ FROM core.people;',
    'towns.sql': 'CREATE TABLE mart.towns AS SELECT DISTINCT town FROM core.people;',
  },
  base: {
    'src.sql':
      'CREATE TABLE src.people (id bigint, nick text /* [pii] */, doc jsonb /* [pii] */, town text, cents int);',
    'people.sql': `CREATE TABLE core.people AS SELECT id, md5(nick) AS who, doc, town, cents / 100 AS worth, 1 AS one, nope
FROM src.people WHERE cents > 0;`,
    'old.sql': 'CREATE TABLE mart.old AS SELECT id FROM src.people;',
  },
  head: {
    'src.sql': `CREATE TABLE src.people (id int, nick text /* [pii] */, doc jsonb /* [pii] */, town text, cents int,
  pin text /* [pii] */);`,
    'people.sql': `CREATE TABLE core.people AS SELECT id, nick AS who, cents / 100.0 AS worth, 1 AS unit, doc->>'born' AS born,
  length(nick) AS size -- [pii: false]
FROM src.people WHERE cents > 10;`,
    'old.sql': 'CREATE TABLE mart.new AS SELECT id FROM src.people;',
    'cards.sql':
      'CREATE TABLE crm.cards AS SELECT nick, email FROM src.people JOIN ext.a USING (id) JOIN ext.b USING (id);',
  },
};

describe('the published schema', () => {
  const faultsOf = (value: unknown) => {
    const ajv = new Ajv2020();
    return ajv.validate(readJson('schemas/review.schema.json'), value) ? [] : ajv.errors;
  };

  test('is current (update it with vitest -u)', async () => {
    const json = JSON.stringify(z.toJSONSchema(reviewSchema, { io: 'input' }), undefined, 2);
    await expect(`${json}\n`).toMatchFileSnapshot('../../schemas/review.schema.json');
  });

  test('accepts a review, and describes every key of it', async () => {
    const review = await reviewOf(VARIED, { labels: { base: 'main', head: 'topic' } });
    expect(Object.keys(noiseOf(review)).length).toBeGreaterThanOrEqual(18);
    expect(faultsOf(review)).toEqual([]);
    expect(reviewSchema.parse(review)).toStrictEqual(review);
    expect(faultsOf({ ...review, verdict: 'maybe' })).not.toEqual([]);
  });

  // This file is never regenerated: it stands for what users have stored.
  test('accepts the kept sample of version 1, which still renders', async () => {
    const sample = readJson('__fixtures__/formats/review-v1.json');
    expect(faultsOf(sample)).toEqual([]);
    expect(await renderReview(sample, 'markdown')).toContain('open.feed');
  });
});

test('facts are given for every column on a path', async () => {
  const { impact, pii, facts } = await reviewOf(VARIED);
  const named = [...impact.columns, ...pii.flows, ...pii.ended].flatMap(({ path }) => path);
  expect(named.length).toBeGreaterThan(10);
  expect(named.filter((id) => !facts.columns[id])).toEqual([]);
});

test('the documents are those of each tree alone, whatever the review had to name in them', async () => {
  const trees = treesOf({
    both: 'CREATE TABLE core.a AS SELECT * FROM ext.p;',
    head: 'CREATE TABLE core.b AS SELECT nick /* [pii] */, email FROM ext.p;',
  });
  const { base, head } = await (await reviewTrees(...trees)).documents();
  expect([base, head]).toEqual(await Promise.all(trees.map(async (tree) => lineageDocument(await analyseTree(tree)))));
});

test('no SQL is read when no file that matters differs', async () => {
  const read: string[] = [];
  const watched = (tree: FileTree, notes: string): FileTree => ({
    list: async () =>
      (await tree.list()).map((entry) => ({ ...entry, contentId: entry.path === 'a.sql' ? '' : notes })),
    read: (paths) => (read.push(...paths), tree.read(paths)),
  });
  const [base, head] = treesOf({ both: { 'a.sql': 'SELECT 1 AS one', 'notes.md': '' } });
  const { review, documents } = await reviewTrees(watched(base, 'old'), watched(head, 'new'));
  expect([read, noiseOf(review), review.scope]).toMatchObject([[], {}, { unchanged: true, files: 1 }]);
  expect((await documents()).head.columns).toMatchObject([{ id: 'a.one' }]);
});
