import type { Flow, Review } from '../../src/review/model.js';

type Parts = { [Key in keyof Review]?: Partial<Review[Key]> };

/** A review that says nothing but what is given. */
export function madeReview(parts: Parts = {}): Review {
  const quiet: Review = {
    formatVersion: 1,
    verdict: 'pass',
    failedOn: [],
    approvedBy: [],
    approvers: [],
    scope: { dialect: 'postgres', dialectDetected: false, files: 3, baseFiles: 3, unchanged: false },
    tables: { added: [], removed: [], renamed: [] },
    columns: { added: [], removed: [], changed: [], renamed: [] },
    changes: [],
    edges: { added: [], removed: [] },
    impact: { columns: [], rows: [], broken: [], exposures: [] },
    pii: { flows: [], ended: [], classified: [], declassified: [] },
    issues: { new: [], fixed: [] },
    facts: { columns: {}, tables: {} },
  };
  const merged = Object.entries(parts).map(([key, part]) => [
    key,
    typeof part === 'object' && !Array.isArray(part) ? { ...(quiet as any)[key], ...part } : part,
  ]);
  return { ...quiet, ...Object.fromEntries(merged) };
}

export function madeFlow(path: string[], more: Partial<Flow> = {}): Flow {
  const [source, column] = [path[0]!, path.at(-1)!];
  return {
    id: `flow:${column}`,
    source,
    column,
    path,
    form: 'raw',
    status: 'leak',
    file: 'mart/crm.sql',
    line: 4,
    ...more,
  };
}

/** A leak, a break, a changed column with its impact, and a changed filter. */
export function busyReview(parts: Parts = {}): Review {
  return madeReview({
    verdict: 'fail',
    failedOn: ['pii', 'breaking'],
    columns: { added: ['mart.crm.email'], removed: ['stg.orders.coupon'], changed: ['stg.orders.total'] },
    changes: [{ column: 'stg.orders.total', before: 'price', after: 'price * qty', file: 'stg/orders.sql', line: 3 }],
    edges: { added: [{ from: 'raw.orders.qty', to: 'stg.orders.total' }] },
    impact: {
      columns: [{ column: 'mart.sales.revenue', path: ['stg.orders.total', 'mart.sales.revenue'] }],
      rows: [
        {
          table: 'stg.orders',
          reason: 'its filter changed',
          cause: 'own',
          clauses: [{ kind: 'filter', before: 'paid', after: 'paid AND NOT test', file: 'stg/orders.sql', line: 6 }],
        },
      ],
      broken: [
        {
          id: 'broken:mart.promo',
          table: 'mart.promo',
          reason: 'it reads `stg.orders.coupon`, which was removed',
          missing: 'stg.orders.coupon',
          file: 'mart/promo.sql',
          line: 2,
          causedAt: { file: 'stg/orders.sql', line: 4 },
        },
      ],
      exposures: [{ name: 'weekly', type: 'dashboard', owner: 'bi', tables: ['mart.sales'], file: 'e.yml', line: 2 }],
    },
    pii: { flows: [madeFlow(['raw.users.email', 'stg.users.email', 'mart.crm.email'])] },
    facts: {
      tables: { 'mart.sales': { owner: '@acme/finance', dbtNode: 'sales' }, 'stg.orders': { dbtNode: 'orders' } },
    },
    ...parts,
  });
}

/** `tables` tables of 50 columns, each made from the one before; the first changed, and `leaks` PII flows. */
export function hugeReview(tables = 100, leaks = 3): Review {
  const names = Array.from({ length: 50 }, (_, index) => `column_${index}`);
  const id = (table: number, name: string) => `warehouse.table_${table}.${name}`;
  const lineage = (table: number): number[] => (table === 0 ? [0] : [...lineage(Math.floor((table - 1) / 4)), table]);
  const changed = names.map((name) => id(0, name));
  return madeReview({
    verdict: 'fail',
    failedOn: ['pii'],
    columns: { changed },
    changes: changed.map((column) => ({ column, before: column, after: `${column} + 1`, file: 'a.sql', line: 1 })),
    impact: {
      columns: Array.from({ length: tables }, (_, index) => index + 1).flatMap((table) =>
        names.map((name) => ({ column: id(table, name), path: lineage(table).map((step) => id(step, name)) })),
      ),
    },
    pii: {
      flows: Array.from({ length: leaks }, (_, index) =>
        madeFlow([`raw.people.secret_${index}`, id(1, `secret_${index}`), id(5, `secret_${index}`)]),
      ),
    },
  });
}

/** A review in which every name, path and message is `text`. */
export function reviewFullOf(text: string): Review {
  const [source, column, changed, affected, gone] = ['s', 'c', 'x', 'y', 'g'].map(
    (table) => `${table}${text}.${text}`,
  ) as [string, string, string, string, string];
  const place = { file: `${text}.sql`, line: 1 };
  const ids = [source, column, changed, affected, gone];
  const tableOf = (id: string) => id.slice(0, text.length + 1);
  return madeReview({
    verdict: 'fail',
    failedOn: ['pii'],
    approvers: [text],
    scope: { base: text, head: text },
    columns: { added: [column], removed: [gone], changed: [changed], renamed: [{ from: gone, to: column }] },
    changes: [
      {
        column: changed,
        before: text,
        after: `${text}\n${text}!`,
        type: { before: text, after: text, narrowed: true },
        ...place,
      },
    ],
    impact: {
      columns: [{ column: affected, path: [changed, affected] }],
      rows: [{ table: text, reason: text, cause: 'own', clauses: [{ kind: 'filter', after: text, ...place }] }],
      broken: [{ id: text, table: text, reason: text, missing: gone, ...place, causedAt: place }],
      exposures: [{ name: text, type: text, owner: text, url: text, tables: [text], ...place }],
    },
    pii: {
      flows: [
        madeFlow([source, column], place),
        madeFlow([source, affected], { status: 'waived', cause: 'waiver', detail: text }),
      ],
      declassified: [{ id: text, column, status: 'leak', cause: 'unmarked', sources: [source], ...place }],
    },
    issues: { new: [{ id: text, code: 'unknown-column', severity: 'error', message: text, ...place }] },
    facts: {
      columns: Object.fromEntries(ids.map((id) => [id, { table: tableOf(id), name: text, pii: false, owner: text }])),
      tables: Object.fromEntries(ids.map((id) => [tableOf(id), { owner: text, dbtNode: text, ...place }])),
    },
  });
}
