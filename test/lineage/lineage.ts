import { expect, test } from 'vitest';
import { Pipeline } from '../../src/index.js';

export async function lineageOf(dialect: string, sql: string) {
  return (await Pipeline.fromSqlString(sql, { dialect })).toJSON();
}

/** `to <- from from; to <- from`, as sorted pairs. */
function pairs(text: string): string[] {
  return text
    .split(';')
    .flatMap((group) => {
      const [to = '', from = ''] = group.split('<-').map((side) => side.trim());
      return from ? from.split(/\s+/).map((source) => `${to} <- ${source}`) : [];
    })
    .sort();
}

export type Case = [name: string, dialect: string, sql: string, expected: string];

/** Each script is read exactly, raises no error, and has just these edges. */
export function testEdges(cases: Case[], kind: 'edges' | 'rowEdges' = 'edges'): void {
  test.each(cases)('%s (%s)', async (_, dialect, sql, expected) => {
    const lineage = await lineageOf(dialect, sql);
    expect(lineage.issues.filter(({ severity }) => severity !== 'info')).toEqual([]);
    expect(lineage.statements.filter(({ status }) => status === 'partial')).toEqual([]);
    expect([...new Set(lineage[kind].map(({ from, to }) => `${to} <- ${from}`))].sort()).toEqual(pairs(expected));
  });
}
