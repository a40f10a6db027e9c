import { reviewTrees, type ReviewTreesOptions } from '../../src/api/review-trees.js';
import { memoryTree } from '../../src/project/memory-tree.js';
import type { Review } from '../../src/review/model.js';

type Files = Record<string, string | Uint8Array>;

/** A text stands for the one file `a.sql`; under `both`, for `shared.sql`. */
export interface PullRequest {
  both?: string | Files;
  base?: string | Files;
  head?: string | Files;
  /** `lineage-guard.yml` on both sides. */
  config?: string;
}

export function treesOf({ both = {}, base = {}, head = {}, config }: PullRequest) {
  const shared = {
    ...(typeof both === 'string' ? { 'shared.sql': both } : both),
    ...(config !== undefined && { 'lineage-guard.yml': config }),
  };
  const tree = (own: string | Files) =>
    memoryTree({ ...shared, ...(typeof own === 'string' ? { 'a.sql': own } : own) });
  return [tree(base), tree(head)] as const;
}

export async function reviewOf(pull: PullRequest, options: ReviewTreesOptions = {}) {
  return (await reviewTrees(...treesOf(pull), { dialect: 'postgres', today: '2030-06-15', ...options })).review;
}

/** Each list of a review as sorted names. */
export function listsOf({ columns, tables, edges, impact, pii, issues }: Review) {
  const flows = (status: string) => pii.flows.filter((flow) => flow.status === status).map((flow) => flow.column);
  const arrows = (pairs: readonly { from: string; to: string }[]) => pairs.map(({ from, to }) => `${from} > ${to}`);
  const lists = {
    added: columns.added,
    removed: columns.removed,
    changed: columns.changed,
    renamed: arrows(columns.renamed),
    renamedTables: arrows(tables.renamed),
    edgesAdded: arrows(edges.added),
    edgesRemoved: arrows(edges.removed),
    impacted: impact.columns.map(({ column }) => column),
    rows: impact.rows.map(({ table }) => table),
    broken: impact.broken.map(({ table }) => table),
    leaks: flows('leak'),
    declared: flows('declared'),
    allowed: flows('allowed'),
    waived: flows('waived'),
    suspected: flows('suspected'),
    ended: pii.ended.map(({ column }) => column),
    classified: pii.classified,
    declassified: pii.declassified.map(({ column, status }) => `${column} ${status}`),
    issues: issues.new.map(({ code }) => code),
    fixed: issues.fixed.map(({ code }) => code),
  };
  const sorted = Object.entries(lists).map(([name, items]) => [name, [...new Set(items)].sort()]);
  return Object.fromEntries(sorted) as Record<keyof typeof lists, string[]>;
}

export type Expected = Partial<ReturnType<typeof listsOf>> & { verdict?: Review['verdict'] };

export function summaryOf(review: Review): Expected {
  return { verdict: review.verdict, ...listsOf(review) };
}

/** The lists that hold anything. */
export function noiseOf(review: Review) {
  return Object.fromEntries(Object.entries(listsOf(review)).filter(([, items]) => items.length > 0));
}
