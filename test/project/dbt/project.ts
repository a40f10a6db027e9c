import { expect } from 'vitest';
import { edgesOf, graphOf } from '../../support/graph.js';
import { noiseOf, reviewOf, summaryOf, type Expected } from '../../support/review.js';

export type Files = Record<string, string>;

export const PROJECT = 'name: shop\nprofile: shop\n';
export const USERS = "{{ source('raw', 'users') }}";

/** A project with the source `raw.users`, whose `handle` is PII. */
export const SHOP: Files = {
  'dbt_project.yml': PROJECT,
  'models/sources.yml': `
sources:
  - name: raw
    tables:
      - name: users
        columns: [{ name: id }, { name: plan }, { name: handle, tags: [pii] }]
      - name: events
`,
};

export const shopGraph = (files: Files, dialect = 'postgres') => graphOf({ ...SHOP, ...files }, { dialect });
export const shopEdges = async (files: Files, dialect?: string) => edgesOf(await shopGraph(files, dialect));

/** `base` is laid over the shop, and `head` over that. A file that is null there is deleted. */
export function pull(base: Files, head: Record<string, string | null>) {
  const after = Object.entries({ ...SHOP, ...base, ...head }).filter(([, text]) => text !== null);
  return reviewOf({ base: { ...SHOP, ...base }, head: Object.fromEntries(after) as Files });
}

export async function expectReview(base: Files, head: Record<string, string | null>, expected: Expected) {
  expect(summaryOf(await pull(base, head))).toMatchObject(expected);
}

export async function expectQuiet(base: Files, head: Record<string, string | null>) {
  expect(noiseOf(await pull(base, head))).toEqual({});
}
