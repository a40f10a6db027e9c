import { describe, expect, it } from 'vitest';
import { reviewTrees } from '../../src/api/review-trees.js';
import { memoryTree } from '../../src/project/memory-tree.js';
import { reviewMarkdown } from '../../src/report/markdown.js';

const RAW = { 'raw.sql': 'CREATE TABLE raw.users (\n  id int,\n  email text -- [pii: true]\n);' };
const DBT = {
  'dbt_project.yml': 'name: shop\n',
  'models/sources.yml':
    'sources: [{ name: raw, tables: [{ name: users, columns: [{ name: email, meta: { pii: true } }] }] }]',
};

async function reviewOf(base: object, head: object) {
  return (await reviewTrees(memoryTree({ ...base }), memoryTree({ ...base, ...head }), { dialect: 'postgres' })).review;
}

/** The first code span of the first fix in the comment on a failing change. */
async function offeredFix(base: object, head: object) {
  const review = await reviewOf(base, head);
  expect(review.verdict).toBe('fail');
  return /Fix: [^`]*`([^`]+)`/.exec(reviewMarkdown(review))![1];
}

describe('a fix, pasted as the comment says, turns the check green', () => {
  it.each([
    (fix: string) => `CREATE TABLE crm AS SELECT email ${fix}, id FROM raw.users`,
    (fix: string) =>
      `CREATE TABLE crm AS SELECT\n  lower(email) AS contact ${fix}, -- Where to write\n  id\nFROM raw.users`,
  ])('in SQL (%#)', async (sql) => {
    const fix = await offeredFix(RAW, { 'crm.sql': sql('') });
    expect((await reviewOf(RAW, { 'crm.sql': sql(fix) })).verdict).toBe('pass');
  });

  it('in the config, for a column that a star gives', async () => {
    const head = { 'crm.sql': 'CREATE TABLE crm AS SELECT * FROM raw.users' };
    expect((await reviewOf(RAW, { ...head, 'lineage-guard.yml': await offeredFix(RAW, head) })).verdict).toBe('pass');
  });

  it("in dbt's YAML", async () => {
    const head = { 'models/crm.sql': "select email from {{ source('raw', 'users') }}" };
    const yaml = `models:\n  - name: crm\n    columns:\n      ${await offeredFix(DBT, head)}\n`;
    expect((await reviewOf(DBT, { ...head, 'models/crm.yml': yaml })).verdict).toBe('pass');
  });

  it('for a mark that was removed', async () => {
    const head = { 'raw.sql': 'CREATE TABLE raw.users (id int, email text);' };
    expect((await reviewOf(RAW, { ...head, 'lineage-guard.yml': await offeredFix(RAW, head) })).verdict).toBe('pass');
  });
});
